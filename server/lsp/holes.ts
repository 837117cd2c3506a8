import { TextDocument } from 'vscode-languageserver-textdocument';
import type { Gap } from '../../language/check/file-context';
import type { Analysis, Project } from '../../language/project';
import type { Position } from '../../language/runtime/source';
import { contains } from './definitions';

const HOLE = 'hole_to_fill';
const WORD_BEFORE = /[\p{L}\p{M}\p{N}_]*$/u;
const WORD_AFTER = /^[\p{L}\p{M}\p{N}_]*/u;

/** What a declaration that is typed up to its name still lacks. */
const ENDINGS: [RegExp, string][] = [
  [/\b(override\s+rule|rule\s+\S+\s+(before|after))\s+$/, ' on start {}'],
  [/\boverride\s+(function|action)\s+$/, '() {}'],
  [/\boverride\s+param\s+$/, ' = 0'],
  [/\b(extend\s+\w+|extends|override\s+invariant|if|for\s+\S+\s+in)\s+$/, ' {}'],
  [/\bon\s+$/, '()'],
  [/\braise\s+$/, '()'],
  [/\b(start|expire)\s+$/, ' after 0s'],
  [/\bkeep\s+$/, ' for 0s'],
  [/\bsend\s+$/, ' to self'],
  [/^\s*role\s+\S+\s+of\s+$/, ' nodes'],
  [/^\s*seeds\s.*\buntil\s+(.*,\s*)?$/, ' within 1'],
  [/\b(vary|where)\s+$/, ' in 0'],
  [/\bclaim\s+".*"\s+$/, ' of a > b'],
  [/\bclaim\s.*\bof\s+$/, ' > b'],
];

/** The text around the cursor. Strings and comments in `code` are blanked, so that their brackets do not count. */
export class Cursor {
  readonly offset: number;
  /** The part of a name that is typed so far, and the line before that. */
  readonly word: string;
  readonly line: string;
  readonly code: string;

  constructor(
    readonly analysis: Analysis,
    readonly position: Position,
  ) {
    const { uri, text } = analysis;
    this.offset = TextDocument.create(uri, 'hop', 0, text).offsetAt(position);
    const typed = text.slice(this.offset - position.character, this.offset);
    this.word = WORD_BEFORE.exec(typed)![0];
    this.line = typed.slice(0, typed.length - this.word.length);
    this.code = text
      .slice(0, this.offset)
      .replace(/"(?:\\.|[^"\\\r\n])*"?|\/\/.*|\/\*[^]*?(?:\*\/|$)/g, match => '\u0001'.repeat(match.length));
  }

  get inCommentOrText(): boolean {
    return this.code.endsWith('\u0001');
  }

  /** The offsets of the brackets that are open, outermost first. */
  openBrackets(): number[] {
    const open: number[] = [];
    for (const { 0: bracket, index } of this.code.matchAll(/[([{}\])]/g)) {
      if ('([{'.includes(bracket)) open.push(index);
      else open.pop();
    }
    return open;
  }

  /** Puts a name that means nothing at the cursor, and lets the checker say what could stand there. */
  probe(project: Project): { gaps: Gap[]; analysis: Analysis } {
    const { uri, text } = this.analysis;
    const before = text.slice(0, this.offset - this.word.length) + HOLE;
    const after = text.slice(this.offset).replace(WORD_AFTER, '');
    // After a comma, an item may go on in the next line.
    const item = before
      .slice(0, -HOLE.length)
      .replace(/,\s*\n/g, ', ')
      .split('\n')
      .at(-1)!;
    const closers = this.openBrackets()
      .map(offset => ({ '(': ')', '[': ']' })[this.code[offset]] ?? '')
      .reverse()
      .join('');
    const ending = /^[^\S\n]*(\n|$)/.test(after)
      ? (ENDINGS.find(([pattern]) => pattern.test(item))?.[1] ?? closers)
      : '';
    const start = { ...this.position, character: this.line.length };
    let result = { gaps: [] as Gap[], analysis: this.analysis };
    const suffixes = [ending, '', `${ending} {}`];
    // A measure is an expression only once it has a name. Without one, it is a figure or a counter.
    const isUnnamed = /^\s*measure\s/.test(item) && !/^.*\bas\b/.test(after);
    const gapsWith = (suffix: string): typeof result => {
      const analysis = project.analyseText(uri, before + suffix + after);
      return { gaps: analysis.gaps.filter(({ span }) => contains(span.range, start)), analysis };
    };
    for (const suffix of new Set(suffixes)) {
      result = gapsWith(suffix);
      if (result.gaps.length > 0) break;
    }
    if (!isUnnamed) return result;
    const named = gapsWith(`${ending} as ${HOLE}`);
    return { gaps: [...result.gaps, ...named.gaps], analysis: named.analysis };
  }
}
