// What users stored with the release opens whole.

import { readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import ts from 'typescript';
import { describe, expect, test } from 'vitest';
import { contentsOf, hopstep, scratch } from '../support';
import { copyOfReleased, gone, released, releasedJson } from './fixtures';
import { keysOf } from './outlines';

const TABLES = ['runs.csv', 'summary.csv', 'differences.csv'];
const read = (...path: string[]) => readFileSync(join(...path), 'utf8');

/** The last digits of an interval are no promise. */
function rowsOf(...path: string[]) {
  const [head, ...lines] = read(...path)
    .trim()
    .split('\n')
    .map(line => line.split(','));
  const rounded = (cell: string) => (/^-?\d/.test(cell) && !isNaN(+cell) ? (+cell).toPrecision(7) : cell);
  return lines.map(line => Object.fromEntries(head.map((name, column) => [name, rounded(line[column])])));
}

function expectReleasedReport(folder: string) {
  for (const name of TABLES)
    expect(rowsOf(folder, name)).toMatchObject(rowsOf(released('stored/whole', name)));
  expect(gone(readdirSync(released('stored/whole/plots')), readdirSync(join(folder, 'plots')))).toEqual([]);
  for (const { fingerprint } of rowsOf(folder, 'runs.csv'))
    expect(read(folder, 'report.html')).toContain(fingerprint.slice(1));
}

describe('stored results', () => {
  test('give their report again, in place', () => {
    const folder = copyOfReleased('stored/whole');
    for (const name of [...TABLES, 'report.html']) writeFileSync(join(folder, name), '');
    expect(hopstep(['merge', folder, '--out', folder]).status).toBe(0);
    expectReleasedReport(folder);
  });

  test('merge from shards', () => {
    const folder = copyOfReleased('stored');
    expect(hopstep(['merge', 'shard-1', 'shard-2', '--out', 'merged'], folder).status).toBe(0);
    expectReleasedReport(join(folder, 'merged'));
  });

  test('are kept whole when the experiment runs today, and it has their keys and columns', () => {
    const folder = copyOfReleased('stored/whole');
    const { status, stderr } = hopstep(['experiment', released('study.hop'), '--out', folder]);
    const [, kept] = /They are kept in (.*)\.$/m.exec(stderr)!;
    expect([status, contentsOf(kept)]).toEqual([0, contentsOf(released('stored/whole'))]);
    expect(hopstep(['experiment', released('study.hop'), '--out', folder]).stderr).toBe(
      'Load: 8 of 8 runs, 8 from before\n',
    );

    const study = JSON.parse(read(folder, 'experiment.json'));
    expect(gone(keysOf(releasedJson('stored/whole/experiment.json')), keysOf(study))).toEqual([]);
    for (const name of TABLES) {
      // Which reasons for a drop occur is up to the runs.
      const [before, now] = [released('stored/whole'), folder].map(each =>
        Object.keys(rowsOf(each, name)[0]).filter(column => !column.startsWith('drops: ')),
      );
      expect(now.filter(column => before.includes(column))).toEqual(before);
    }
  });
});

describe('an exported module', () => {
  const runWith = (protocol: string) =>
    hopstep(['run', released('examples/figure-1.hop'), '--scenario', 'Figure1', '--protocol', protocol]);

  test('runs, and meets the expectations of Figure 1', () => {
    expect(runWith(released('exported'))).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/delivered +15 [^]*\n(\d+) of \1 expectations hold/),
    });
  });

  test('can be exported over, and keeps its files, its exports and the types of its host', async () => {
    const folder = copyOfReleased('exported');
    expect(hopstep(['export', 'RbAomdv', '--target', 'js', '--out', folder]).status).toBe(0);
    expect(runWith(folder).status).toBe(0);
    expect(gone(readdirSync(released('exported')), readdirSync(folder))).toEqual([]);

    const paths = [released('exported'), folder];
    const [before, now] = await Promise.all(
      paths.map(path => import(pathToFileURL(join(path, 'index.js')).href)),
    );
    expect(gone(Object.keys(before), Object.keys(now))).toEqual([]);
    expect(gone(Object.keys(before.createHandlers({})), Object.keys(now.createHandlers({})))).toEqual([]);

    const use = scratch({
      'before.d.ts': read(paths[0], 'host.d.ts'),
      'now.d.ts': read(paths[1], 'host.d.ts'),
      'use.ts': `import type * as before from './before'; import type * as now from './now';
        export const host = (old: before.Host): now.Host => old;
        export const handlers = (today: now.Handlers): before.Handlers => today;`,
    });
    const options = { strict: true, types: [], lib: ['lib.es2022.d.ts'], skipLibCheck: true };
    const errors = ts.getPreEmitDiagnostics(ts.createProgram([join(use, 'use.ts')], options));
    expect(errors.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, '\n'))).toEqual([]);
  });
});
