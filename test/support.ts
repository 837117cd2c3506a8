import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { Project } from '../language/project';
import { compileAnalysis } from '../server/compiler';
import { PACKAGE_ROOT, exists, libraryFiles, readText } from '../server/files';
import { planRun } from '../server/runs/plan';
import { failuresOf, run } from '../server/runs/run';
import { partsText } from '../server/simulator/core/run-fault';

export const MAIN = 'file:///project/main.hop';
const texts = new Map<string, string>();
export const project = new Project({
  read: uri => texts.get(uri) ?? readText(uri),
  exists: uri => texts.has(uri) || exists(uri),
  libraryFiles,
});

/** Checks `text` as main.hop, beside any other files. */
export function analyse(text: string, others: Record<string, string> = {}) {
  texts.clear();
  texts.set(MAIN, text);
  for (const [name, other] of Object.entries(others)) texts.set(`file:///project/${name}`, other);
  return project.analyse(MAIN)!;
}

export function compile(text: string, others = {}) {
  const compiled = compileAnalysis(analyse(text, others));
  const errors = compiled.diagnostics.filter(({ severity }) => severity === 'error');
  expect(errors.map(({ span, message }) => `${span.range.start.line + 1}: ${message}`)).toEqual([]);
  return compiled;
}

/** The last scenario of the text. */
export const planOf = (text: string, options = {}) => planRun(compile(text).programs.at(-1)!, options);

/** Runs the last scenario of the text, with invariants, and gathers its log lines. */
export function simulate(text: string, options = {}) {
  const logs: string[] = [];
  const outcome = run(planOf(text, options), {
    invariants: true,
    tracers: ({ spec, hosts }) => [
      { logged: (node, site, values) => logs.push(partsText(values, site, spec, hosts[node].manifest)) },
    ],
  });
  return {
    ...outcome,
    results: outcome.results!,
    logs,
    failures: failuresOf(outcome).map(({ message }) => message),
  };
}

/** A folder with these files, removed after the test. */
export function scratch(files: Record<string, string | Uint8Array> = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'hopstep-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

/** The text of each file under a folder, and null for each folder or link. */
export const contentsOf = (folder: string) =>
  Object.fromEntries(
    readdirSync(folder, { recursive: true, withFileTypes: true }).map(entry => {
      const path = join(entry.parentPath, entry.name);
      return [path.slice(folder.length + 1), entry.isFile() ? readFileSync(path, 'utf8') : null];
    }),
  );

export const CLI = join(PACKAGE_ROOT, 'dist/cli.cjs');

export function hopstep(args: string[], cwd = PACKAGE_ROOT) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [CLI, ...args], {
    cwd,
    encoding: 'utf8',
    maxBuffer: 1 << 28,
  });
  return { status, stdout, stderr };
}
