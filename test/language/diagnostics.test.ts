import { expect, test } from 'vitest';
import { ERRORS, WARNINGS } from '../../language/diagnostics';
import { libraryUri } from '../../language/library';
import { libraryFiles } from '../../server/files';
import { analyse, hopstep, project } from '../support';
import { CASES } from './diagnostic-cases';
import { CASE_FILES, caseText, marksIn } from './marked-files';

function positionOf(text: string, offset: number) {
  const lines = text.slice(0, offset).split('\n');
  return { line: lines.length - 1, character: lines.at(-1)!.length };
}

test.each(CASES)('$code, mended by $nearMiss', ({ code, text, nearMiss, message = '', others }) => {
  const [before, marked, after] = text.split(/[«»]/);
  const plain = before + marked + after;
  const range = {
    start: positionOf(plain, before.length),
    end: positionOf(plain, before.length + marked.length),
  };
  const found = (source: string) =>
    analyse(source, others).diagnostics.map(each => ({
      code: each.code,
      range: each.span.range,
      message: each.message,
    }));
  expect(found(plain)).toEqual([{ code, range, message: expect.stringContaining(message) }]);
  expect(found(before + nearMiss + after)).toEqual([]);
});

test('every code has a case', () => {
  const marked = CASE_FILES.flatMap(name => marksIn(caseText(name)).diagnostics);
  // This one needs a library that has grown, and is in later-members.test.ts.
  expect(new Set([...[...CASES, ...marked].map(({ code }) => code), 'hidden-member'])).toEqual(
    new Set(Object.keys({ ...ERRORS, ...WARNINGS })),
  );
});

test("the manual's list of codes is the source's", async () => {
  const list = (codes: object) =>
    Object.entries(codes)
      .map(([code, text]) => `- \`${code}\`: ${text}`)
      .join('\n');
  await expect(`# Errors and warnings

Every message has one of these codes, which stay the same from release to release. A file with errors
does not run. Warnings are given once a file has no errors, and a variant hears only of what it declares
itself. This page is made from \`language/diagnostics.ts\` by \`npx vitest run diagnostics --update\`.

## Errors

${list(ERRORS)}

## Warnings

${list(WARNINGS)}
`).toMatchFileSnapshot('../../docs/diagnostics.md');
});

test('the library and the examples have no warnings, and are formatted', () => {
  expect(libraryFiles().flatMap(name => project.analyse(libraryUri(name))!.diagnostics)).toEqual([]);
  expect(hopstep(['check', 'examples']).stdout).toMatch(/^\d+ files: 0 errors, 0 warnings\n$/);
  expect(hopstep(['format', '--check', 'examples', 'language/library'])).toEqual({
    status: 0,
    stdout: '',
    stderr: '',
  });
});

test.each([
  'if x != none { log x + 1 }',
  'if x == none { return } log x + 1',
  'log x != none && x > 1, x == none || x > 1, if x != none then x + 1 else 0',
  'if t.has(self) { log t[self] + 1 }',
  'x = 2 log x + 1',
  'assert x != none log x + 1',
  'let y = x if y != none { x = none log y + 1 }',
])('narrowing accepts %s', statements => {
  expect(
    analyse(
      `protocol P { var x: int? = 1 function f(): int? = x table t[n: node]: int rule r on start { ${statements} } }`,
    ).diagnostics,
  ).toEqual([]);
});
