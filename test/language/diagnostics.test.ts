import { expect, test } from 'vitest';
import { ERRORS, WARNINGS } from '../../language/diagnostics';
import { libraryUri } from '../../language/library';
import { libraryFiles } from '../../server/files';
import { hopstep, project } from '../support';
import { CASE_FILES, readCase } from './marked-files';

test('every code has a case', () => {
  const marked = CASE_FILES.flatMap(name => readCase(name).diagnostics);
  // This one needs a library that has grown, and is in later-members.test.ts.
  expect(new Set([...marked.map(({ code }) => code), 'hidden-member'])).toEqual(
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
