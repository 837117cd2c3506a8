// The summary and the set-up for \input in a paper. They need no package.

import { pointsOf } from '../../../language/scenario/experiment';
import { plain } from '../drawing/text';
import { axisDisplay, meanText } from './display';
import type { Report } from './page';
import { seedCounts, seedsText, setupLines, setupParagraph } from './setup-text';
import type { Summary } from './statistics';

const MOST_ROWS = 40;
/** About as many characters fit in one column, at the tables' size of type. */
const COLUMN_CHARACTERS = 58;
/** LaTeX keeps only so many tables waiting for a page. */
const MOST_WAITING = 16;

const ESCAPES: Record<string, string | undefined> = {
  ...Object.fromEntries([...'#$%&_{}'].map(character => [character, `\\${character}`])),
  // After the end of a row, these would be read as part of it.
  ...Object.fromEntries([...'[]*'].map(character => [character, `{${character}}`])),
  '\\': '\\textbackslash{}',
  '^': '\\textasciicircum{}',
  '~': '\\textasciitilde{}',
  '<': '\\textless{}',
  '>': '\\textgreater{}',
  '|': '\\textbar{}',
  '"': "''",
  '`': '\\`{}',
  '±': '$\\pm$',
  '−': '$-$',
  µ: '$\\mu$',
  μ: '$\\mu$',
  '·': '$\\cdot$',
  '–': '--',
  '…': '\\ldots{}',
};

export const escaped = (text: string): string =>
  [...plain(text)]
    .map(
      (character, index, all) =>
        ESCAPES[character] ?? (character === '-' && all[index + 1] === '-' ? '-{}' : character),
    )
    .join('');

/** The cells are LaTeX already. */
function table(
  caption: string,
  label: string,
  columns: string,
  [head, ...rows]: string[][],
  isWide = false,
): string {
  const row = (cells: string[]): string => `    ${cells.join(' & ')} \\\\`;
  const name = isWide ? 'table*' : 'table';
  return [
    `\\begin{${name}}`,
    '  \\centering\\footnotesize\\renewcommand{\\arraystretch}{1.1}',
    `  \\caption{${escaped(caption)}}`,
    `  \\label{tab:${label.replace(/[^\w-]/g, '')}}`,
    `  \\begin{tabular}{${columns}}`,
    ...['    \\hline', row(head), '    \\hline', ...rows.map(row), '    \\hline'],
    '  \\end{tabular}',
    `\\end{${name}}\n`,
  ].join('\n');
}

/** A long one is cut into several, since a table cannot go on over a page. */
function tablesOf(caption: string, label: string, keys: number, head: string[], rows: string[][]): string[] {
  const width = head.reduce(
    (sum, cell, column) =>
      sum + 3 + rows.reduce((most, row) => Math.max(most, row[column]?.length ?? 0), cell.length),
    0,
  );
  const columns = head.map((_, column) => (column < keys ? 'l' : 'r')).join('');
  return Array.from({ length: Math.ceil(rows.length / MOST_ROWS) }, (_, part) =>
    table(
      caption + (part > 0 ? ' Continued.' : ''),
      label + (part > 0 ? `-${part + 1}` : ''),
      columns,
      [head, ...rows.slice(part * MOST_ROWS, (part + 1) * MOST_ROWS)].map(row => row.map(escaped)),
      width > COLUMN_CHARACTERS,
    ),
  );
}

/** A table for each measure, or one for all where nothing is varied. */
export function summaryLatex({ study, summaries, displays }: Report): string {
  const { name, axes, labels, measures, seeds } = study;
  const counts = seedCounts(study);
  const cell = (each: Summary): string =>
    meanText(displays.get(each.measure)!, each) +
    (each.n < counts.get(`${each.point}`)! ? ` (n = ${each.n})` : '');
  const cellsOf = (measure: string): string[] => summaries.filter(each => each.measure === measure).map(cell);
  const method =
    seeds.length > 1 ? `means over ${seedsText(study)}, with 95% confidence intervals.` : 'one run each.';
  const shown = axes.map(axisDisplay);
  const tables =
    axes.length === 0
      ? tablesOf(
          `${name}: ${method}`,
          name,
          1,
          ['Measure', ...labels],
          measures.map(measure => [displays.get(measure)!.title, ...cellsOf(measure)]),
        )
      : measures.flatMap(measure => {
          const cells = cellsOf(measure);
          const rows = pointsOf(axes).map((point, row) => [
            ...point.map((place, axis) => shown[axis].texts[place]),
            ...cells.slice(row * labels.length, (row + 1) * labels.length),
          ]);
          const head = [...shown.map(({ title }) => title), ...labels];
          return tablesOf(
            `${displays.get(measure)!.title}: ${method}`,
            `${name}-${measure}`,
            axes.length,
            head,
            rows,
          );
        });
  return tables
    .map((each, index) => (index > 0 && index % MOST_WAITING === 0 ? `\\clearpage\n${each}` : each))
    .join('\n');
}

export function setupLatex({ study, runs }: Report): string {
  const rows = setupLines(study).map(({ name, value, detail }) => [
    (detail ? '\\quad ' : '') + escaped(name),
    `\\raggedright ${escaped(value)}`,
  ]);
  const body = table('Simulation set-up.', `${study.name}-setup`, 'p{0.42\\linewidth}p{0.46\\linewidth}', [
    ['Parameter', 'Value'],
    ...rows,
  ]);
  // \raggedright takes over the usual end of a row.
  return `${escaped(setupParagraph(study, runs.filter(run => !run?.results).length))}\n\n${body.replaceAll(' \\\\\n', ' \\tabularnewline\n')}`;
}
