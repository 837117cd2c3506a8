// Reads the .hop files of cases/, which say in comments what is to happen at each line:
//
//   log 1 + 1 //=> 2             What the line logs. Several values, in order: //=> 1 | 2
//   log 1 / 0 //! by zero        A part of a fault, breach or failed expectation that names this line
//   let x = 1 + 2s
//   //      ^^^^^^ unit-mismatch: Cannot add     A diagnostic of the line above; the text is optional
//
// Whatever is not marked must not happen. A file without errors runs all its scenarios; one without
// scenarios runs each of its protocols on a single node for 10s.
import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { compileAnalysis } from '../../server/compiler';
import { PACKAGE_ROOT } from '../../server/files';
import { planRun } from '../../server/runs/plan';
import { analyse } from '../support';

const FOLDER = join(PACKAGE_ROOT, 'test/language/cases');

export const CASE_FILES = readdirSync(FOLDER, { recursive: true, encoding: 'utf8' })
  .filter(name => name.endsWith('.hop'))
  .sort();

export const caseText = (name: string) => readFileSync(join(FOLDER, name), 'utf8').replaceAll('\r', '');

export function marksIn(text: string) {
  const marks = { logs: {}, failures: [] as { line: number; text: string }[], diagnostics: [] as object[] };
  let marked = 0;
  text.split('\n').forEach((source, index) => {
    const [whole, carets, code, message = ''] = /^\s*\/\/\s*(\^+) ([\w-]+)(?:: (.*))?$/.exec(source) ?? [];
    if (whole) {
      const from = source.indexOf('^');
      return marks.diagnostics.push({ line: marked, from, to: from + carets.length, code, message });
    }
    marked = index + 1;
    const [, logs, failure] = /(?:\/\/=> (.*?))? *(?:\/\/! (.*))?$/.exec(source)!;
    if (logs) marks.logs[marked] = logs.split(' | ');
    if (failure) marks.failures.push({ line: marked, text: failure });
  });
  return marks;
}

/** The runs of a case, and the protocols in them. */
export function runsOf(text: string) {
  const own = analyse(text).declarations;
  const added = own.some(({ kind }) => kind === 'scenario')
    ? []
    : own.map(({ name }) => `\nscenario ${name}Alone { protocol ${name} links { A } run 10s }`);
  const analysis = analyse(text + added.join(''));
  const plans = compileAnalysis(analysis).programs.map(program => planRun(program));
  const running = plans.flatMap(plan => plan.protocols.map(({ compiled }) => compiled.manifest.name));
  const protocols = analysis.declarations.filter(
    each => each.kind === 'protocol' && running.includes(each.name),
  );
  return { plans, protocols };
}
