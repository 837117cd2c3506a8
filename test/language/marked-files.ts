// Reads the .hop files of cases/, which say in comments what is to happen at each line:
//
//   log 1 + 1 //=> 2             What the line logs. Several values, in order: //=> 1 | 2
//   log 1 / 0 //! by zero        A part of a fault, breach or failed expectation that names this line
//   log 1 / 0 //!= division …    The whole of it, where … stands for any text
//   let x = 1 + 2s
//   //      ^^^^^^ unit-mismatch: Cannot add     A diagnostic of the line above; the text is optional
//
// A file may also say how to mend it. With all its mends made, it must have no diagnostics:
//
//   //~ 1s + 2s                  In place of what the last ^^^ points at
//   //= let x = 3s               In place of the line above
//   //+ timer t                  A line to add here
//
// A line `//file other.hop` ends the case, and begins a file that lies beside it.
//
// The C++ target is compared by what its handlers do, and sees no `expect`: to check a value there, log it.
//
// Whatever is not marked must not happen. A file without errors runs all its scenarios. One that has
// none, but marks logs or failures, runs each of its protocols on a single node for 10s.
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

const literal = (text: string) => text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');

export function readCase(name: string) {
  const whole = readFileSync(join(FOLDER, name), 'utf8').replaceAll('\r', '');
  const [text, ...rest] = whole.split(/^\/\/file (.*)\n/m);
  const others = Object.fromEntries(rest.flatMap((each, at) => (at % 2 ? [] : [[each, rest[at + 1]]])));
  const logs: Record<number, string[]> = {};
  const failures: { line: number; text: RegExp }[] = [];
  const diagnostics: { line: number; from: number; to: number; code: string; message: string }[] = [];
  const lines = text.split('\n');
  let line = 0;
  text.split('\n').forEach((source, index) => {
    const [, carets, code, message = ''] = /^\s*\/\/\s*(\^+) ([\w-]+)(?:: (.*))?$/.exec(source) ?? [];
    const [, mend, better = ''] = /^\s*\/\/([~=+])(?: (.*))?$/.exec(source) ?? [];
    if (carets) {
      const from = source.indexOf('^');
      diagnostics.push({ line, from, to: from + carets.length, code, message });
    } else if (mend === '~') {
      const { from, to } = diagnostics.at(-1)!;
      lines[line - 1] = lines[line - 1].slice(0, from) + better + lines[line - 1].slice(to);
    } else if (mend) {
      lines[mend === '=' ? line - 1 : index] = better;
    } else {
      line = index + 1;
      const [, logged, exact, failure] = /(?:\/\/=> (.*?))? *(?:\/\/!(=?) (.*))?$/.exec(source)!;
      if (logged) logs[line] = logged.split(' | ');
      if (failure) {
        const pattern = exact ? `^${literal(failure).replaceAll('…', '.*')}$` : literal(failure);
        failures.push({ line, text: new RegExp(pattern) });
      }
    }
  });
  const mended = lines.join('\n');
  return { name, text, others, logs, failures, diagnostics, mended: mended === text ? undefined : mended };
}

/** The runs of a case, and the protocols in them. */
export function runsOf({ text, others, logs, failures }: ReturnType<typeof readCase>) {
  let analysis = analyse(text, others);
  const own = analysis.declarations;
  if (Object.keys(logs).length + failures.length > 0 && !own.some(({ kind }) => kind === 'scenario')) {
    const added = own.map(({ name }) => `\nscenario ${name}Alone { protocol ${name} links { A } run 10s }`);
    analysis = analyse(text + added.join(''), others);
  }
  const plans = compileAnalysis(analysis).programs.map(program => planRun(program));
  const running = plans.flatMap(plan => plan.protocols.map(({ compiled }) => compiled.manifest.name));
  const protocols = analysis.declarations.filter(
    each => each.kind === 'protocol' && running.includes(each.name),
  );
  return { plans, protocols };
}
