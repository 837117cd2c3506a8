import type { Finding, Span } from '../../language/runtime/source';

/** A command of a Tcl file, split into words. No Tcl is ever run. */
export interface Command {
  words: string[];
  /** For `$ns_ at TIME "…"`, where `words` are those in the quotes. */
  time?: number;
  span: Span;
}

const MOST_ERRORS = 20;
const NUMBER = /^[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?$/;

export const isSimulator = (word: string | undefined): boolean => word === '$ns_' || word === '$ns';

/** A line that cannot be used. */
export class LineError extends Error {}

export function numberIn(word: string | undefined, what: string): number {
  if (word !== undefined && NUMBER.test(word) && Number.isFinite(Number(word))) return Number(word);
  const advice = word?.includes(',') ? ' Write a decimal point, and no thousands separator.' : '';
  throw new LineError(
    word === undefined
      ? `${what} is missing.`
      : `${what} is '${word.slice(0, 40)}', which is not a number.${advice}`,
  );
}

/** The 3 of `$node_(3)`. */
export function nodeIn(word: string | undefined): number | undefined {
  const match = /^\$(?:node|n)_?\((\d{1,9})\)$/.exec(word ?? '');
  return match ? Number(match[1]) : undefined;
}

/** What went wrong in a file, each with its line. */
export class Findings {
  readonly errors: Finding[] = [];
  readonly warnings: Finding[] = [];

  attempt(span: Span, work: () => void): void {
    try {
      if (this.errors.length < MOST_ERRORS) work();
    } catch (error) {
      if (!(error instanceof LineError)) throw error;
      this.errors.push({ message: error.message, span });
    }
  }
}

/** Splits at each `;` that is outside quotes and braces, and drops a comment. */
function statementsOf(line: string): string[] {
  if (!/[;#]/.test(line)) return [line];
  const statements = line.match(/(?:"[^"]*"?|\{[^}]*\}?|[^;"{])+/g) ?? [];
  const comment = statements.findIndex(statement => statement.trimStart().startsWith('#'));
  return statements
    .slice(0, comment < 0 ? undefined : comment)
    .map(statement => statement.replace(/\s#[^"}]*$/, ''));
}

const wordsOf = (text: string): string[] => text.replaceAll('\\$', '$').split(/\s+/).filter(Boolean);

export function commandsOf(text: string, uri: string, findings: Findings): Command[] {
  const commands: Command[] = [];
  text.split(/\r\n?|\n/).forEach((line, index) => {
    const span = {
      uri,
      range: { start: { line: index, character: 0 }, end: { line: index, character: line.length } },
    };
    findings.attempt(span, () => {
      // An old end-of-file mark is no command.
      for (const statement of statementsOf(line.replace('\u001A', '').trim())) {
        const words = wordsOf(statement);
        if (words.length === 0) continue;
        if (!isSimulator(words[0]) || words[1] !== 'at') {
          commands.push({ words, span });
          continue;
        }
        const time = numberIn(words[2], 'The time');
        if (time < 0) throw new LineError('The time is negative.');
        const body = /^"([^"]*)"$|^\{([^}]*)\}$/.exec(words.slice(3).join(' '));
        if (!body)
          throw new LineError(
            'After the time, expected a command in straight double quotes, and nothing else.',
          );
        for (const part of statementsOf(body[1] ?? body[2]))
          commands.push({ words: wordsOf(part), time: Math.round(time * 1e9), span });
      }
    });
  });
  return commands;
}

/** What generators and scripts put around the data, and which changes no result. */
export function isHarmless([first, second]: string[]): boolean {
  return (
    first === undefined ||
    first === '$god_' ||
    first === '$god' ||
    (first === 'set' && /^god_?$/.test(second)) ||
    (isSimulator(first) && second === 'initial_node_pos')
  );
}

export function notUnderstood({ words }: Command, expected: string): LineError {
  return new LineError(
    `'${words.join(' ').slice(0, 60)}' is not understood. ${expected} Tcl itself is not run.`,
  );
}
