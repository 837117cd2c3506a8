// Turns stored runs into tables, plots and a page. It is bundled apart, because its libraries are large.

import { TABLE_FILES } from '../store';
import { judgeClaims } from './claims';
import { claimLines, claimsTable } from './claims-page';
import type { StoredRun, Study } from '../store';
import { curvesOf } from './curves';
import { renderPage } from './page';
import type { Report } from './page';
import { figuresOf } from './plots';
import { shortfallsOf, unmetGoals } from './shortfalls';
import { analyse } from './statistics';
import { curvesTable, differencesTable, runsTable, summaryTable, valuesTable } from './tables';

export { effectsPage } from './effects-page';
export { effectsPlot } from './effects-plot';
export { estimate, figureOf } from './statistics';

function reportOf(study: Study, runs: (StoredRun | undefined)[]): Report {
  const { summaries, differences } = analyse(study, runs);
  return {
    study,
    runs,
    summaries,
    differences,
    judgements: judgeClaims(study, runs),
    curves: curvesOf(study, runs),
    figures: figuresOf(study, summaries),
  };
}

/** The tables and plots, by path within the folder of results; and the page, given those that could not be written. */
export function filesOf(
  study: Study,
  runs: (StoredRun | undefined)[],
): { files: Map<string, string>; page(stale: string[]): string; verdicts: string[] } {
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
    ...report.figures.map(({ file, svg }): [string, string] => [`plots/${file}`, svg]),
  ]);
  if (study.claims) files.set(TABLE_FILES.claims, claimsTable(study, report.judgements));
  const warningOf = (name: string): string => `${name} could not be written, and is not up to date.`;
  return {
    files,
    verdicts: claimLines(study, report.judgements),

    page: stale =>
      renderPage({ ...report, warnings: [...stale.map(warningOf), ...shortfallsOf(study, runs)] }),
  };
}

export function pageOf(
  study: Study,
  runs: (StoredRun | undefined)[],
  linkOf: Report['linkOf'],
  warnings: string[] = [],
): string {
  return renderPage({
    ...reportOf(study, runs),
    linkOf,
    warnings: [...warnings, ...shortfallsOf(study, runs)],
  });
}

export { shortfallsOf, unmetGoals };
