import { readFileSync, readdirSync } from 'node:fs';
import { AstUtils } from 'langium';
import { describe, expect, test } from 'vitest';
import { analyse } from '../support';

const WIDTH = 80;
const DOCUMENTED = ['declarations', 'members', 'fields', 'variables', 'timers'];

/** Begins with a word or a name in backquotes, has at least three words, and ends with a full stop. */
const isSentence = (doc: string) =>
  /^[A-Z`][^]*\.$/.test(doc) && (doc.replace(/\([^)]*\)/g, '').match(/[A-Za-z]{2,}/g) ?? []).length >= 3;

/** The names of the protocols, members and fields whose `///` comment is missing or no sentence. */
function unexplained(text: string) {
  const lines = text.split(/\r?\n/);
  const docAbove = (line: number): string[] =>
    lines[line - 1]?.trim().startsWith('///') ? [...docAbove(line - 1), lines[line - 1].trim().slice(4)] : [];
  return AstUtils.streamAllContents(analyse(text).parsed.value)
    .filter(node => DOCUMENTED.includes(node.$containerProperty!) && node.$type !== 'Removal')
    .filter(node => !isSentence(docAbove(node.$cstNode!.range.start.line).join(' ')))
    .map(node => (node as unknown as { name: { text: string } }).name.text)
    .toArray();
}

test('a missing comment, or one that only names a section, explains nothing', () => {
  const text = `/// Does next to nothing.
protocol P {
    /// 6.3
    param A = 1
    /// Figure 2 (steps 3.2 and 4.1).
    function b(): int = 1
    rule c on start {}
    /// Holds one number (5.1).
    record D {
        e: int
    }
}`;
  expect(unexplained(text)).toEqual(['A', 'b', 'c', 'e']);
});

describe.each(readdirSync('language/library'))('%s', file => {
  const text = readFileSync(`language/library/${file}`, 'utf8');

  test(`fits beside the panel, in ${WIDTH} columns`, () => {
    expect(text.split(/\r?\n/).filter(line => line.length > WIDTH)).toEqual([]);
  });

  test('explains every declaration in a sentence', () => {
    expect(unexplained(text)).toEqual([]);
  });
});
