// The room that a text takes in the plots' font.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PACKAGE_ROOT } from '../../files';
import { FONT_SIZE } from './drawing';
import type { Drawing } from './drawing';

/** Each character that the font has, with its width as a share of the font's size. */
let widths: Record<string, number | undefined> | undefined;

function widthOfCharacter(character: string): number | undefined {
  widths ??= JSON.parse(readFileSync(join(PACKAGE_ROOT, 'dist', 'plot-font.json'), 'utf8'));
  return widths![character];
}

export const widthOf = (text: string): number =>
  FONT_SIZE * [...text].reduce((sum, character) => sum + (widthOfCharacter(character) ?? 1), 0);

export const widest = (texts: string[]): number =>
  texts.reduce((most, text) => Math.max(most, widthOf(text)), 0);

/** On one line, and without the characters that XML forbids. */
export const plain = (text: string): string =>
  text
    .normalize()
    .replace(/[\s\p{Cc}\p{Cs}\uFFFE\uFFFF]+/gu, ' ')
    .trim();

/** The characters that a PDF or a PNG of it could not show. */
export function unprintableIn({ elements }: Drawing): string[] {
  const characters = new Set(elements.flatMap(each => ('text' in each ? [...plain(each.text)] : [])));
  return [...characters].filter(character => widthOfCharacter(character) === undefined);
}

/** The middle goes, since the names of variants often differ only at the end. */
export function shortened(whole: string, width: number): string {
  let text = plain(whole);
  const characters = [...text];
  for (let kept = Math.min(width, characters.length) >> 1; kept > 0 && widthOf(text) > width; kept--)
    text = [...characters.slice(0, kept), '…', ...characters.slice(-kept)].join('');
  return text;
}

/** The last line is shortened if the rest does not fit. */
export function wrapped(text: string, width: number, mostLines = 3): string[] {
  const lines: string[] = [];
  for (const word of plain(text).split(' ').filter(Boolean)) {
    const joins =
      lines.length === mostLines || (lines.length > 0 && widthOf(`${lines.at(-1)} ${word}`) <= width);
    lines.push(joins ? `${lines.pop()} ${word}` : word);
  }
  return lines.map(each => shortened(each, width));
}
