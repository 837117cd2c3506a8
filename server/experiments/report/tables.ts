import { stringify } from 'csv-stringify/sync';
import { FIGURES } from '../../../language/scenario/figures';
import type { FigureName } from '../../../language/scenario/figures';
import type { StoredRun, Study } from '../store';
import { figureOf, relative } from './statistics';
import type { Difference, Estimate, Summary } from './statistics';
import { axisLabel, axisValue } from './units';

type Cell = string | number | boolean | undefined;

/** Text that a spreadsheet would take for a formula gets an apostrophe, and the mark tells it that this is UTF-8. */
export function csv(rows: Cell[][]): string {
  const safe = (cell: Cell): Cell =>
    typeof cell === 'string' && /^[=+\-@\t\r＝＋－＠]/.test(cell) ? `'${cell}` : cell;
  return stringify(
    rows.map(row => row.map(safe)),
    { bom: rows.flat().some(cell => /[^\0-~]/.test(String(cell))) },
  );
}

const settings = ({ axes }: Study, point: number[]): Cell[] =>
  axes.map((axis, index) => axisValue(axis, point[index]));
const interval = ({ mean, low, high }: Estimate): Cell[] => [mean, low, high];

export function runsTable(study: Study, runs: (StoredRun | undefined)[]): string {
  const figures = Object.keys(FIGURES) as FigureName[];
  const keysOf = (group: 'drops' | 'counters'): string[] =>
    [...new Set(runs.flatMap(run => Object.keys(run?.results?.[group] ?? {})))].sort();
  const counts = (['drops', 'counters'] as const).flatMap(group =>
    keysOf(group).map(key => ({ group, key })),
  );
  const head = [
    'experiment',
    'scenario',
    'protocol',
    ...study.axes.map(axisLabel),
    'seed',
    ...figures,
    ...counts.map(({ group, key }) => `${group}: ${key}`),
  ];
  const rows = study.jobs.map(({ contender, point, seed }, index): Cell[] => {
    const run = runs[index];
    const results = run?.results;
    return [
      ...[study.name, study.scenario, study.labels[contender], ...settings(study, point), seed],
      ...figures.map(name => figureOf(run, name)),
      ...counts.map(
        ({ group, key }) => results && (Object.hasOwn(results[group], key) ? results[group][key] : 0),
      ),
      // The prefix keeps a spreadsheet from reading 123e45… as a number.
      ...[
        study.format,
        study.version,
        results && `x${results.fingerprint}`,
        results ? undefined : (run?.error ?? 'not run'),
      ],
    ];
  });
  return csv([[...head, 'format', 'version', 'fingerprint', 'error'], ...rows]);
}

export function summaryTable(study: Study, summaries: Summary[]): string {
  const rows = summaries.map(each => [
    each.measure,
    study.labels[each.contender],
    ...settings(study, each.point),
    each.n,
    ...interval(each),
  ]);
  return csv([['measure', 'protocol', ...study.axes.map(axisLabel), 'n', 'mean', 'low', 'high'], ...rows]);
}

export function differencesTable(study: Study, differences: Difference[]): string {
  const { labels, axes } = study;
  const rows = differences.map(each => [
    each.measure,
    labels[each.contender],
    labels[each.against],
    ...settings(study, each.point),
    each.n,
    ...interval(each),
    ...interval(relative(each)),
  ]);
  return csv([
    [
      'measure',
      'protocol',
      'against',
      ...axes.map(axisLabel),
      'n',
      'difference',
      'low',
      'high',
      'relative',
      'relativeLow',
      'relativeHigh',
    ],
    ...rows,
  ]);
}
