// Sets spacing and indentation, and gives each item of a block its own line. Other line breaks are the author's.

import { CstUtils } from 'langium';
import type { AstNode, CstNode } from 'langium';
import type { Parsed } from './services';

const INDENT = '    ';
const OPENERS = ['{', '(', '['];
const CLOSERS = ['}', ')', ']'];
/** The properties whose nodes stand directly in braces, or in the file. */
const ITEM_LISTS = [
  'imports',
  'declarations',
  'members',
  'fields',
  'variables',
  'timers',
  'statements',
  'items',
  'chains',
  'forms',
  'rows',
];

const isMultiline = (node: AstNode): boolean =>
  node.$cstNode!.range.start.line < node.$cstNode!.range.end.line;

/** The nodes that begin with this token, innermost first. */
function begunBy(token: CstNode): AstNode[] {
  const nodes: AstNode[] = [];
  for (
    let node: AstNode | undefined = token.astNode;
    node?.$cstNode?.offset === token.offset;
    node = node.$container
  )
    nodes.push(node);
  return nodes;
}

const isItem = ({ $containerProperty = '', $container }: AstNode): boolean =>
  ITEM_LISTS.includes($containerProperty) && $container?.$type !== 'List' && $container?.$type !== 'For';
const isStates = (token: CstNode): boolean => token.text === 'states' && token.astNode.$type === 'Machine';

/** A rule of several lines has its `on`, each clause and its body's brace at the start of one. */
function partOfRule(token: CstNode): 'header' | 'body' | undefined {
  const part = begunBy(token).find(node => node.$container?.$type === 'Rule');
  if (part?.$containerProperty === 'body') return 'body';
  return part?.$containerProperty === 'clauses' || (token.text === 'on' && token.astNode.$type === 'Rule')
    ? 'header'
    : undefined;
}

function ancestor(node: AstNode | undefined, wanted: (each: AstNode) => boolean): AstNode | undefined {
  while (node && !wanted(node)) node = node.$container;
  return node;
}

function needsOwnLine(token: CstNode, previous: CstNode): boolean {
  if (token.hidden) return false;
  if (token.text === '}') return previous.text !== '{' && hasTallBraces(token.astNode);
  const item = begunBy(token).find(isItem);
  if (item) return !item.$container!.$container || hasTallBraces(item.$container!);
  if (isStates(token)) return hasTallBraces(token.astNode);
  return (
    partOfRule(token) !== undefined && isMultiline(ancestor(token.astNode, node => node.$type === 'Rule')!)
  );
}

const tallness = new WeakMap<AstNode, boolean>();

function hasTallBraces(owner: AstNode): boolean {
  if (!tallness.has(owner)) {
    const opener = CstUtils.flattenCst(owner.$cstNode!).find(leaf => leaf.text === '{' && !leaf.hidden);
    tallness.set(owner, opener!.range.start.line < owner.$cstNode!.range.end.line);
  }
  return tallness.get(owner)!;
}

function isSpaced(left: CstNode, right: CstNode): boolean {
  if (left.hidden || right.hidden) return true;
  const [leftOwner, rightOwner] = [left.astNode.$type, right.astNode.$type];
  if (
    ['(', '[', '.', '?.', '..'].includes(left.text) ||
    [')', ']', ',', ':', '.', '?.', '..', '?'].includes(right.text)
  )
    return false;
  if (
    leftOwner === 'Prefix' ||
    (rightOwner === 'ClaimedSize' && right.text === '%') ||
    (leftOwner === 'TypeName' && left.text === '<') ||
    (rightOwner === 'TypeName' && ['<', '>'].includes(right.text))
  )
    return false;
  if (right.text === '(' || right.text === '[')
    return ['Group', 'List', 'Place', 'With', 'Chain'].includes(rightOwner);
  return !(left.text === '{' && right.text === '}');
}

class Layout {
  private text = '';
  private lineIndent = 0;
  /** By a token's offset, the indent of its line. */
  private readonly indents = new Map<number, number>();
  /** For each open bracket, the indent of its closer, and that of the latest item in it. */
  private readonly brackets = [{ outer: -1, item: 0 }];

  constructor(private readonly newline: string) {}

  private indentOf(token: CstNode | undefined, previous: CstNode | undefined): number {
    const { outer } = this.brackets.at(-1)!;
    if (!token) return 0;
    if (CLOSERS.includes(token.text)) return outer;
    if (token.text === '.' || token.text === '?.')
      return this.indents.get(token.astNode.$cstNode!.offset)! + 1;
    const opensPart =
      previous === undefined ||
      OPENERS.includes(previous.text) ||
      (previous.text === ',' && this.isListed(previous));
    const isLevel = token.text === '{' || (token.text === 'else' && token.astNode.$type === 'If');
    if (opensPart || isLevel || isStates(token) || begunBy(token).some(isItem)) return outer + 1;
    const clause = ancestor(token.astNode, node => node.$containerProperty === 'clauses');
    const inHeader =
      clause && !partOfRule(token) && outer < this.brackets.at(-1)!.item && this.brackets.length === 2;
    return outer + (inHeader ? 3 : 2);
  }

  /** Whether a comma stands directly in brackets, unlike those of a `log`. */
  private isListed(comma: CstNode): boolean {
    return ![
      'Log',
      'Assert',
      'Trace',
      'Draws',
      'Machine',
      'Protocol',
      'Compare',
      'Vary',
      'Seeds',
      'Measures',
      'Role',
      'PathClaim',
      'StudyClaim',
      'Restriction',
    ].includes(comma.astNode.$type);
  }

  write(tokens: CstNode[]): string {
    let code: CstNode | undefined;
    let next = 0;
    tokens.forEach((token, index) => {
      const previous = tokens[index - 1] as CstNode | undefined;
      for (next = Math.max(next, index); tokens[next]?.hidden; next++);
      const gap = previous ? token.range.start.line - previous.range.end.line : 0;
      if (previous && (gap > 0 || needsOwnLine(token, previous))) {
        // A comment stands with the code after it, but stays inside a closing bracket.
        const inside = token.hidden && CLOSERS.includes(tokens[next]?.text);
        this.lineIndent = this.indentOf(tokens[next], code) + (inside ? 1 : 0);
        const blank = gap > 1 && !OPENERS.includes(previous.text) && !CLOSERS.includes(token.text);
        this.text += this.newline.repeat(blank ? 2 : 1) + INDENT.repeat(this.lineIndent);
      } else if (previous && isSpaced(previous, token)) {
        this.text += ' ';
      }
      this.text += token.hidden ? token.text.trimEnd() : token.text;
      if (!token.hidden) this.track((code = token));
    });
    return this.text && this.text + this.newline;
  }

  private track(token: CstNode): void {
    const top = this.brackets.at(-1)!;
    this.indents.set(token.offset, this.lineIndent);
    if (begunBy(token).some(isItem)) top.item = this.lineIndent;
    // A brace belongs to its item's first line, and any other bracket to its own.
    if (OPENERS.includes(token.text))
      this.brackets.push({ outer: token.text === '{' ? top.item : this.lineIndent, item: 0 });
    if (CLOSERS.includes(token.text)) this.brackets.pop();
  }
}

/** The text must have no syntax errors. */
export function format(parsed: Parsed, text: string): string {
  const root = parsed.value.$cstNode?.root;
  const tokens = root
    ? CstUtils.flattenCst(root)
        .toArray()
        .sort((a, b) => a.offset - b.offset)
    : [];
  return new Layout(text.includes('\r\n') ? '\r\n' : '\n').write(tokens);
}
