import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { formatted, hasErrors } from '../../language/project';
import { compileAnalysis } from '../../server/compiler';
import { libraryFiles } from '../../server/files';
import { InputError } from '../../server/runs/errors';
import { planRun } from '../../server/runs/plan';
import { run } from '../../server/runs/run';
import { analyse, hopstep, scratch } from '../support';
import { FUZZ, libraryText, plausible } from './mutations';

const format = (text: string) => formatted(analyse(text))!;

describe('the formatter', () => {
  test('sets spacing, indentation and the layout of a rule, and keeps comments', () => {
    const untidy = `protocol  P{ var xs:list < int >=[1,-2]   // why\n\n\n\t/// Doc.\nrule r on start when !xs.isEmpty&&\nxs.count>1 {if true{log xs [0]??-1 , 1 .. 3}\n  else{ xs+=1\n// last\n}\n\n}}`;
    expect(format(untidy.replace('>=', '> ='))).toBe(`protocol P {
    var xs: list<int> = [1, -2] // why

    /// Doc.
    rule r
        on start
        when !xs.isEmpty &&
            xs.count > 1
    {
        if true { log xs[0] ?? -1, 1..3 }
        else {
            xs += 1
            // last
        }
    }
}
`);
  });

  test('is idempotent and keeps the meaning, however a file is spaced', () => {
    const meaning = (text: string) =>
      compileAnalysis(analyse(text)).protocols.map(({ code }) => code.replace(/\$rt\.fail\(".*?", /g, ''));
    const comments = (text: string) => text.match(/\/\/.*|\/\*.*?\*\//g)?.map(comment => comment.trimEnd());
    const gaps = fc.array(
      fc.constantFrom(' ', ' ', ' ', ' ', '   ', '\t', '\n', '\n\n\n', ' /* note */ ', ' // note\n'),
      { minLength: 7, maxLength: 60 },
    );
    fc.assert(
      fc.property(
        fc.constantFrom(...libraryFiles().filter(name => name !== 'aodv')),
        gaps,
        (name, spaces) => {
          let next = 0;
          const text = libraryText(name).replace(/\/\/.*|"[^"]*"|(?<=\S) (?![/=+-])/g, match =>
            match === ' ' ? spaces[next++ % spaces.length] : match,
          );
          const once = format(text);
          expect(format(once)).toBe(once);
          expect(comments(once)).toEqual(comments(text));
          expect(meaning(once)).toEqual(meaning(text));
          expect(meaning(once)).not.toEqual([]);
        },
      ),
      { ...FUZZ, numRuns: FUZZ.numRuns / 2 },
    );
  });

  test('on the command line keeps the encoding, and leaves alone what it cannot read', () => {
    const utf16 = (text: string) => Buffer.from(`\uFEFF${text}`, 'utf16le');
    const files = {
      'a.hop': utf16('protocol  É{\r\n}'),
      'b.hop': 'protocol  B {',
      'c.hop': Buffer.from('// café\nprotocol  C {}', 'latin1'),
    };
    const folder = scratch(files);
    expect(hopstep(['format', '--check', 'a.hop'], folder)).toMatchObject({ status: 1, stdout: 'a.hop\n' });
    expect(hopstep(['format', '.'], folder)).toMatchObject({
      status: 1,
      stdout: 'a.hop\n',
      stderr: expect.stringMatching(/^b.hop:1:14: .*\nc.hop: .*not UTF-8/),
    });
    expect(Object.keys(files).map(name => readFileSync(join(folder, name)))).toEqual([
      utf16('protocol É {\r\n}\r\n'),
      Buffer.from(files['b.hop']),
      files['c.hop'],
    ]);
  });
});

test('a mutated file that passes the checks runs without a JavaScript error', () => {
  let checked = 0;
  const mutants = fc
    .constantFrom('aodv', 'aomdv', 'rb-aomdv', 'dsdv', 'alt-aodv', 'me-aodv', 'mda-aodv', 'aodv-ns2')
    .chain(plausible);
  fc.assert(
    fc.property(mutants, text => {
      const name = [...text.matchAll(/^protocol (\w+)/gm)].at(-1)![1];
      const analysis = analyse(
        `${text}\nscenario S { protocol ${name} links { A - B - C - D, A - E - F - D } flow A -> D at 4/s\nat 2s break C - D\nrun 6s }`,
      );
      if (hasErrors(analysis)) return;
      checked++;
      try {
        const { results, fault } = run(planRun(compileAnalysis(analysis).programs[0]), { invariants: true });
        expect(fault?.message ?? JSON.stringify(results)).not.toMatch(/undefined|NaN|null/);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
      }
    }),
    { ...FUZZ, numRuns: 2 * FUZZ.numRuns },
  );
  expect(checked).toBeGreaterThan(FUZZ.numRuns / 4);
});

test.each([
  ['a long file', `// ${'x'.repeat(1_000_000)}`],
  ['a long sum', `protocol P { param X = 1${' + 1'.repeat(20_000)} }`],
  ['a long chain of prefixes', `protocol P { param X = ${'!'.repeat(50_000)}true }`],
  ['a long chain of fields', `protocol P { param X = a${'.b'.repeat(20_000)} }`],
  ['deep blocks', `protocol P { rule r on start ${'{ if true '.repeat(5000)}`],
])('%s is refused, and the next file is read as ever', (_, text) => {
  expect(analyse(text).diagnostics.map(({ code }) => code)).toEqual(['too-large']);
  expect(
    analyse(`protocol P { param X = ${'('.repeat(95)}1${' + 1'.repeat(250)}${')'.repeat(95)} }`).diagnostics,
  ).toEqual([]);
});
