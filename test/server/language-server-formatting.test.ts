import fc from 'fast-check';
import { expect, test } from 'vitest';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { formatted } from '../../language/project';
import { formatting } from '../../server/lsp/formatting';
import { FUZZ, libraryText } from '../language/mutations';
import { MAIN, analyse } from '../support';

const lines = (first: number, last: number, character = 1) => ({
  start: { line: first, character: 1 },
  end: { line: last, character },
});
const format = (text: string, selection?) =>
  TextDocument.applyEdits(TextDocument.create(MAIN, 'hop', 0, text), formatting(analyse(text), selection));

const UNTIDY = ['protocol   P {', 'var a=0  ', 'var b=1 var c=2  ', ' var d=3', '}'];

test.each(['\n', '\r\n'])('Format Selection changes the selected lines and no others, with %j', newline => {
  const text = UNTIDY.join(newline);
  const wanted = UNTIDY.toSpliced(2, 1, '    var b = 1', '    var c = 2').join(newline);
  expect(format(text, lines(2, 2))).toBe(wanted);
  expect(format(text, lines(2, 3, 0))).toBe(wanted);
  expect(format(text, lines(4, 4))).toBe(text + newline);
});

test('a file with syntax errors is left alone', () => {
  expect(formatting(analyse('protocol   P { var }'), lines(0, 0))).toEqual([]);
});

test('whatever the spacing, all lines give the formatted file, and some lines leave the rest', () => {
  const tidy = libraryText('direct').split('\n');
  const space = fc.constantFrom('', ' ', '\t', '   ', '\n', ' \n\n\n ');
  const spaces = fc.array(fc.tuple(space, space), { minLength: tidy.length, maxLength: tidy.length });
  fc.assert(
    fc.property(spaces, fc.nat(tidy.length - 1), fc.nat(5), (around, first, more) => {
      const text = tidy.map((line, index) => around[index].join(line)).join('\n');
      expect(format(text)).toBe(formatted(analyse(text)));
      const [all, result] = [text.split(/(?<=\n)/), format(text, lines(first, first + more))];
      expect(result.startsWith(all.slice(0, first).join(''))).toBe(true);
      expect(result.endsWith(all.slice(first + more + 1).join(''))).toBe(true);
      expect(formatted(analyse(result))).toBe(format(text));
    }),
    { ...FUZZ, numRuns: 60 },
  );
});
