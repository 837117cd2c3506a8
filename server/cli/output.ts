import { writeSync } from 'node:fs';
import type { Diagnostic } from '../../language/diagnostics';
import { placeText } from '../files';
import type { Finding } from '../runs/errors';

export const EXIT = { done: 0, failed: 1, misused: 2 } as const;

/** Blocks until written, so that a long listing never piles up in memory. */
function writeLine(descriptor: number, text: string): void {
  // Text from users' files must not steer the terminal.
  let rest = Buffer.from(`${text.replace(/[^\P{Cc}\n\t]/gu, '\uFFFD')}\n`);
  while (rest.length > 0) {
    try {
      rest = rest.subarray(writeSync(descriptor, rest));
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      // The reader has seen enough, as `head` does.
      if (code === 'EPIPE') process.exit(EXIT.done);
      if (code !== 'EAGAIN') throw error;
    }
  }
}

export const print = (text = ''): void => writeLine(1, text);
export const warn = (text: string): void => writeLine(2, text);

export const plural = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

export function findingText({ message, span }: Finding, severity = 'error'): string {
  return `${span ? placeText(span) : 'hopstep'}: ${severity}: ${message}`;
}

export const diagnosticText = (diagnostic: Diagnostic): string =>
  `${findingText(diagnostic, diagnostic.severity)} [${diagnostic.code}]`;

export function columns(rows: string[][], indent = ''): string {
  const widths = rows[0]?.map((_, column) => Math.max(...rows.map(row => row[column].length)));
  return rows
    .map(
      row =>
        indent +
        row
          .map((cell, column) => cell.padEnd(widths[column]))
          .join('  ')
          .trimEnd(),
    )
    .join('\n');
}
