// Turns stored runs into tables, plots and a page. It is bundled apart, because its libraries are large.

import type { Drawing } from '../drawing/drawing';
import { unprintableIn } from '../drawing/text';
import { TABLE_FILES } from '../store';
import { judgeClaims } from './claims';
import { claimLines, claimsTable } from './claims-page';
import type { StoredRun, Study } from '../store';
import { curvesOf } from './curves';
import { displaysOf } from './display';
import { setupLatex, summaryLatex } from './latex';
import { renderPage } from './page';
import type { Report } from './page';
import { plotsOf } from './plots';
import type { Figure } from './plots';
import { shortfallsOf, unmetGoals } from './shortfalls';
import { analyse } from './statistics';
import { curvesTable, differencesTable, runsTable, summaryTable, valuesTable } from './tables';

export { effectsPage } from './effects-page';
export { effectsDrawing, effectsPlot } from './effects-plot';
export { unprintableIn };
export { estimate, figureOf } from './statistics';

function reportOf(study: Study, runs: (StoredRun | undefined)[]): Report {
  const { summaries, differences } = analyse(study, runs);
  const [curves, displays] = [curvesOf(study, runs), displaysOf(study, runs)];
  return {
    study,
    runs,
    summaries,
    differences,
    judgements: judgeClaims(study, runs),
    curves,
    displays,
    figures: plotsOf(study, displays, summaries, curves),
  };
}

function unprintable(figures: Figure[]): string[] {
  const lacking = figures.filter(({ drawing }) => unprintableIn(drawing).length > 0);
  if (lacking.length === 0) return [];
  const characters = [...new Set(lacking.flatMap(({ drawing }) => unprintableIn(drawing)))]
    .slice(0, 10)
    .join(' ');
  const measures = [...new Set(lacking.map(({ measure }) => measure))].join(', ');
  return [
    `Some plots of ${measures} have no PDF or PNG, because the font for those lacks ${characters}. The SVG files are whole.`,
  ];
}

export interface ReportFiles {
  /** The tables and the SVG plots, by path within the folder of results. */
  files: Map<string, string>;
  /** The plots that can be made as PDF and PNG, by path without the ending. */
  drawings: Map<string, Drawing>;
  /** Takes the files that could not be written. */
  page(stale: string[]): string;
  verdicts: string[];
  shortfalls: string[];
}

export function filesOf(study: Study, runs: (StoredRun | undefined)[]): ReportFiles {
  const report = reportOf(study, runs);
  const files = new Map([
    [TABLE_FILES.runs, runsTable(study, runs)],
    [TABLE_FILES.summary, summaryTable(study, report.summaries)],
    [TABLE_FILES.differences, differencesTable(study, report.differences)],
    ...(study.definitions?.some(({ text }) => text)
      ? ([
          [TABLE_FILES.values, valuesTable(study, runs)],
          [TABLE_FILES.curves, curvesTable(study, report.curves)],
        ] as const)
      : []),
    [TABLE_FILES.summaryLatex, summaryLatex(report)],
    [TABLE_FILES.setupLatex, setupLatex(report)],
    ...report.figures.map(({ name, svg }): [string, string] => [`plots/${name}.svg`, svg]),
  ]);
  if (study.claims) files.set(TABLE_FILES.claims, claimsTable(study, report.judgements));
  const warningOf = (name: string): string => `${name} could not be written, and is not up to date.`;
  const shortfalls = [...shortfallsOf(study, runs), ...unprintable(report.figures)];
  const printable = report.figures.filter(({ drawing }) => unprintableIn(drawing).length === 0);
  return {
    files,
    drawings: new Map(printable.map(({ name, drawing }) => [`plots/${name}`, drawing])),
    shortfalls,
    verdicts: claimLines(study, report.judgements),
    page: stale => renderPage({ ...report, warnings: [...stale.map(warningOf), ...shortfalls] }),
  };
}

export function pageOf(
  study: Study,
  runs: (StoredRun | undefined)[],
  linkOf: Report['linkOf'],
  warnings: string[] = [],
): string {
  const report = reportOf(study, runs);
  return renderPage({
    ...report,
    linkOf,
    warnings: [...warnings, ...shortfallsOf(study, runs), ...unprintable(report.figures)],
  });
}

export { shortfallsOf, unmetGoals };
