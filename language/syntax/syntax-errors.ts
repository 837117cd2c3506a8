import type { LangiumCoreServices, ParseResult } from 'langium';
import type { Diagnostic } from '../diagnostics';
import type { Range } from '../runtime/source';
import { isUnit } from '../types/units';
import { refusals } from './limits';
import { RESERVED_WORDS } from './tokens';

type Messages = LangiumCoreServices['parser']['ParserErrorMessageProvider'];
type Token = Parameters<Messages['buildNotAllInputParsedMessage']>[0]['firstRedundant'];

const TOKEN_WORDS: Record<string, string> = {
  ID: 'a name',
  STRING: 'text in double quotes',
  NUMBER: 'a number',
};

/** What may stand where a grammar rule starts, or inside its braces. */
const RULE_WORDS: Record<string, string> = {
  SourceFile: "'import', 'protocol', 'scenario' or 'experiment'",
  Protocol: "a declaration such as 'rule', 'param', 'packet' or 'function', or a closing '}'",
  Machine: "'states' first, then 'var' and 'timer' declarations, or a closing '}'",
  Struct: "a field such as 'hops: int', or a closing '}'",
  Block: "a statement or a closing '}'",
  Scenario: "an item such as 'links', 'flow', 'at', 'run' or 'expect', or a closing '}'",
  Experiment: "'scenario', 'compare', 'vary', 'seeds', 'measure', 'claim' or a closing '}'",
  Member: "a declaration such as 'rule', 'param', 'packet' or 'function'",
  Statement: 'a statement',
  Routine: "a body in braces, or '=' and a value",
  Trigger: "an event: 'start', 'originate', 'receive', 'overhear', 'failure', 'timer', 'expire' or your own",
  Happening:
    "'break', 'heal', 'send', 'move', 'fail', 'reboot', 'lose', 'expect', or a turn such as 'receive'",
  Claim: "'fired', 'path', 'violated' or a condition",
  If: "a body in braces, or 'if'",
};

/** Characters that come along when pseudocode is pasted from a PDF, with what to type instead. */
// prettier-ignore
const PASTED: Record<string, string> = {
  '“': '"', '”': '"', '„': '"', '‘': '"', '’': '"', "'": '"', '≤': '<=', '≥': '>=', '≠': '!=',
  '−': '-', '–': '-', '—': '-', '‐': '-', '→': '->', '⇒': '=>', '←': '=', '×': '*', '·': '*',
  '∗': '*', '÷': '/', '∧': '&&', '∨': '||', '¬': '!', '…': '..', ';': '', '&': '&&',
  '\u200B': '', '\u00AD': '', '（': '(', '）': ')', '，': ',', '：': ':',
};

const HABITS: Record<string, string> = {
  and: "Write '&&' for 'and'.",
  or: "Write '||' for 'or'.",
  in: "To test for an item, write 'items.contains(item)'.",
  then: "An 'if' statement takes braces, not 'then'.",
  '=': "To compare two values, write '=='.",
  '?': "For a choice of values, write 'if a then b else c'.",
};

function explain(expected: string, actual: Token, previous: Token | undefined): string {
  const found = actual.image ? `'${actual.image}'` : 'the end of the file';
  const message = `Expected ${expected}, but found ${found}.`;
  if (expected === TOKEN_WORDS.ID && RESERVED_WORDS.has(actual.image)) {
    return `${message} That word is reserved; choose another name.`;
  }
  if (previous?.tokenType?.name === 'NUMBER' && isUnit(actual.image)) {
    return `${message} Write a unit without a space: ${previous.image}${actual.image}.`;
  }
  if (expected === 'a value' && actual.image === '{' && ['=', '+=', '-='].includes(previous?.image ?? '')) {
    return `${message} A list or a set is written in square brackets, such as [] or [a, b].`;
  }
  return Object.hasOwn(HABITS, actual.image) ? `${message} ${HABITS[actual.image]}` : message;
}

const wordsFor = (ruleName: string): string | undefined => RULE_WORDS[ruleName.replace(/\W/g, '')];

export const plainParserMessages: Messages = {
  buildMismatchTokenMessage: ({ expected, actual, previous, ruleName }) => {
    const contents = expected.name === '}' ? wordsFor(ruleName) : undefined;
    return explain(contents ?? TOKEN_WORDS[expected.name] ?? `'${expected.name}'`, actual, previous);
  },
  buildNotAllInputParsedMessage: ({ firstRedundant }) =>
    explain(RULE_WORDS.SourceFile, firstRedundant, undefined),
  buildNoViableAltMessage: ({ actual, previous, ruleName }) =>
    explain(wordsFor(ruleName) ?? 'a value', actual[0], previous),
  buildEarlyExitMessage: ({ actual, previous, ruleName }) =>
    explain(wordsFor(ruleName) ?? 'a value', actual[0], previous),
};

function rangeAt(line: number, column: number, length: number): Range {
  const start = { line: line - 1, character: column - 1 };
  return { start, end: { line: start.line, character: start.character + length } };
}

function rangeAfter(before: string, length: number): Range {
  const lines = before.split(/\r\n?|\n/);
  return rangeAt(lines.length, lines.at(-1)!.length + 1, length);
}

function strayCharacter(uri: string, text: string, error: ParseResult['lexerErrors'][number]): Diagnostic {
  const character = String.fromCodePoint(text.codePointAt(error.offset) ?? 0xfffd);
  const span = { uri, range: rangeAt(error.line ?? 1, error.column ?? 1, character.length) };
  const base = { severity: 'error', span } as const;
  if (character === '"') {
    return { ...base, code: 'syntax', message: 'This text has no closing double quote on its line.' };
  }
  const point = character.codePointAt(0)!.toString(16).toUpperCase().padStart(4, '0');
  const named = `The character ${/\p{C}/u.test(character) ? '' : `'${character}' `}(U+${point})`;
  // Ligatures and wide letters have a plain form.
  const replacement =
    PASTED[character] ?? /^[!-~]+$/.exec(character.normalize('NFKC').replace(character, ''))?.[0];
  const advice = replacement ? `Write '${replacement}' instead` : 'Remove it';
  return {
    ...base,
    code: 'stray-character',
    message: `${named} is not part of the language. ${advice}.`,
    fix: { title: advice, range: span.range, text: replacement ?? '' },
  };
}

const MOST_STRAY_CHARACTERS = 20;

/** Stray characters, or else the first parser error: the parser's later ones mostly follow from it. */
export function syntaxErrors(uri: string, parsed: ParseResult, text: string): Diagnostic[] {
  const refusal = refusals.get(parsed);
  if (refusal) {
    const range = rangeAfter(text.slice(0, refusal.offset), 1);
    return [{ severity: 'error', code: 'too-large', message: refusal.message, span: { uri, range } }];
  }
  if (parsed.lexerErrors.length > 0) {
    return parsed.lexerErrors.slice(0, MOST_STRAY_CHARACTERS).map(error => strayCharacter(uri, text, error));
  }
  return parsed.parserErrors.slice(0, 1).map(({ token, message }) => {
    const range = token.image
      ? rangeAt(token.startLine!, token.startColumn!, token.image.length)
      : rangeAfter(text.trimEnd(), 0);
    const line = text.split(/\r\n?|\n/)[range.start.line] ?? '';
    const hint = /^\s*while\b/.test(line) ? " There is no 'while'; use 'for' with a bound." : '';
    return { severity: 'error', code: 'syntax', message: message + hint, span: { uri, range } };
  });
}
