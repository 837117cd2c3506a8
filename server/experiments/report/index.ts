// Turns stored runs into tables, plots and a page. It is bundled apart, because its libraries are large.

import type { StoredRun, Study } from '../store';
import { REPORT_FILE } from '../store';
import { renderPage } from './page';
import type { Report } from './page';
import { figuresOf } from './plots';
import { analyse } from './statistics';
import { differencesTable, runsTable, summaryTable } from './tables';

function reportOf(study: Study, runs: (StoredRun | undefined)[]): Report {
  const { summaries, differences } = analyse(study, runs);
  return { study, runs, summaries, differences, figures: figuresOf(study, summaries) };
}

/** By path within the folder of results. */
export function filesOf(study: Study, runs: (StoredRun | undefined)[]): Map<string, string> {
  const report = reportOf(study, runs);
  return new Map([
    ['runs.csv', runsTable(study, runs)],
    ['summary.csv', summaryTable(study, report.summaries)],
    ['differences.csv', differencesTable(study, report.differences)],
    ...report.figures.map(({ file, svg }): [string, string] => [`plots/${file}`, svg]),
    [REPORT_FILE, renderPage(report)],
  ]);
}

export function pageOf(study: Study, runs: (StoredRun | undefined)[], linkOf: Report['linkOf']): string {
  return renderPage({ ...reportOf(study, runs), linkOf });
}
