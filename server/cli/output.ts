import type { Diagnostic } from '../../language/diagnostics';
import type { Finding } from '../../language/runtime/source';
import { placeText } from '../files';
import { naming, writeAll } from '../output/descriptors';
import { isSystemError } from '../runs/errors';

/** The last two are what a shell reports for Ctrl+C and for a closed pipe. */
export const EXIT = { done: 0, failed: 1, misused: 2, incomplete: 3, cancelled: 130, unread: 141 } as const;

const writer =
  (descriptor: number, name: string) =>
  (text: string): void =>
    naming(name, () => writeAll(descriptor, Buffer.from(text)));

export const writeOut = writer(1, 'standard output');
export const writeErr = writer(2, 'standard error');

/** The reader has seen enough, as `head` does. The last two are Windows' and a socket's words for it. */
export const isClosedPipe = (error: unknown): boolean =>
  isSystemError(error) &&
  ['EPIPE', 'EOF', 'ECONNRESET'].includes((error as NodeJS.ErrnoException).code ?? '');

/** Text from users' files must not steer the terminal. */
const lineOf = (text: string): string => `${text.replace(/[^\P{Cc}\n\t]/gu, '\uFFFD')}\n`;

export const print = (text = ''): void => writeOut(lineOf(text));
export const warn = (text: string): void => writeErr(lineOf(text));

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
