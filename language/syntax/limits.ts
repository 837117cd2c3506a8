import { createLangiumParser, isAstNode } from 'langium';
import type { AstNode, LangiumCoreServices, LangiumParser, ParseResult } from 'langium';

export const LONGEST_FILE = 1_000_000;
export const DEEPEST_NESTING = 100;
/** A long chain of operators or of `else if` nests in the tree, though not in brackets. */
export const DEEPEST_TREE = 400;

export interface Refusal {
  message: string;
  offset: number;
}

/** For each text that was refused, by what stands in for its parse. */
export const refusals = new WeakMap<ParseResult, Refusal>();

const TOO_LONG = `This file has more than ${LONGEST_FILE} characters. Split it, and import the parts.`;
const TOO_DEEP = `Brackets nest more than ${DEEPEST_NESTING} deep here. Split the expression or the block.`;
const TOO_CHAINED = "This chain of operators or of 'else if' is too long: the limit is about 300. Split it.";

/** The parser's work on one chain of operators grows with its square, so a hopeless one is not parsed. */
const LONGEST_CHAIN = 2000;
const ROUGH_TOKEN =
  /\/\/.*|\/\*[^]*?(?:\*\/|$)|("(?:\\.|[^"\\\r\n])*"?|[\p{L}\p{N}_]+)|((?:[-+*%<>=!&|?]|\/(?![/*]))+|\.\.)|\S/gu;

function refusalOfText(text: string): Refusal | undefined {
  if (text.length > LONGEST_FILE) return { message: TOO_LONG, offset: 0 };
  /** The operators so far in the chain at each depth of brackets. */
  const chains = [0];
  let afterOperand = false;
  for (const { 0: token, 1: operand, 2: operator, index: offset } of text.matchAll(ROUGH_TOKEN)) {
    if (/^\/[/*]/.test(token)) continue;
    if (token === ',' || (operand && afterOperand)) chains[chains.length - 1] = 0;
    else if (operator) chains[chains.length - 1]++;
    else if ('([{'.includes(token)) chains.push(0);
    else if (')]}'.includes(token) && chains.length > 1) chains.pop();
    afterOperand = !!operand || ')]}'.includes(token);
    if (chains.length > DEEPEST_NESTING + 1) return { message: TOO_DEEP, offset };
    if (chains.at(-1)! > LONGEST_CHAIN) return { message: TOO_CHAINED, offset };
  }
  return undefined;
}

function refusalOfTree(value: unknown, depth = 0): Refusal | undefined {
  const isNode = isAstNode(value);
  if (isNode && depth > DEEPEST_TREE) return { message: TOO_CHAINED, offset: value.$cstNode?.offset ?? 0 };
  if (!isNode && !Array.isArray(value)) return undefined;
  for (const [key, part] of Object.entries(value)) {
    const refusal = key[0] === '$' ? undefined : refusalOfTree(part, isNode ? depth + 1 : depth);
    if (refusal) return refusal;
  }
  return undefined;
}

/** A parser that takes a text past the limits for an empty one, so that nothing after it runs out of stack. */
export function createLimitedParser(services: LangiumCoreServices): LangiumParser {
  const parser = createLangiumParser(services);
  let parse = parser.parse.bind(parser);
  parser.parse = <T extends AstNode>(
    ...[text, options]: Parameters<LangiumParser['parse']>
  ): ParseResult<T> => {
    let refusal = refusalOfText(text);
    try {
      const result = refusal ? undefined : parse<T>(text, options);
      refusal ??= refusalOfTree(result?.value);
      if (result && !refusal) return result;
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      const fresh = createLangiumParser(services);
      parse = fresh.parse.bind(fresh);
    }
    const empty = parse<T>('', options);
    refusals.set(empty, refusal ?? { message: TOO_CHAINED, offset: 0 });
    return empty;
  };
  return parser;
}
