import { createLangiumParser, isAstNode } from 'langium';
import type { AstNode, LangiumCoreServices, LangiumParser, ParseResult } from 'langium';

export const LONGEST_FILE = 1_000_000;
export const DEEPEST_NESTING = 100;
/** A long chain of operators or of `else if` nests in the tree, though not in brackets. */
export const DEEPEST_TREE = 400;

/** The message for each text that was refused, by what stands in for its parse. */
export const refusals = new WeakMap<ParseResult, string>();

const TOO_DEEP = `This file nests too deeply: the limits are ${DEEPEST_NESTING} brackets, and a chain of about ${DEEPEST_TREE} operators. Split the expression or the block.`;

/** The parser's work on one chain of operators grows with its square, so a hopeless one is not parsed. */
const LONGEST_CHAIN = 2000;
const ROUGH_TOKEN =
  /\/\/.*|\/\*[^]*?(?:\*\/|$)|("(?:\\.|[^"\\\r\n])*"?|[\p{L}\p{N}_]+)|((?:[-+*%<>=!&|?]|\/(?![/*]))+|\.\.)|\S/gu;

function nestsTooDeeply(text: string): boolean {
  /** The operators so far in the chain at each depth of brackets. */
  const chains = [0];
  let afterOperand = false;
  for (const [token, operand, operator] of text.matchAll(ROUGH_TOKEN)) {
    if (/^\/[/*]/.test(token)) continue;
    if (token === ',' || (operand && afterOperand)) chains[chains.length - 1] = 0;
    else if (operator) chains[chains.length - 1]++;
    else if ('([{'.includes(token)) chains.push(0);
    else if (')]}'.includes(token) && chains.length > 1) chains.pop();
    afterOperand = !!operand || ')]}'.includes(token);
    if (chains.length > DEEPEST_NESTING + 1 || chains.at(-1)! > LONGEST_CHAIN) return true;
  }
  return false;
}

function isTooDeep(value: unknown, depth = 0): boolean {
  if (Array.isArray(value)) return value.some(item => isTooDeep(item, depth));
  if (!isAstNode(value)) return false;
  return (
    depth > DEEPEST_TREE ||
    Object.entries(value).some(([key, part]) => key[0] !== '$' && isTooDeep(part, depth + 1))
  );
}

/** A parser that takes a text past the limits for an empty one, so that nothing after it runs out of stack. */
export function createLimitedParser(services: LangiumCoreServices): LangiumParser {
  const parser = createLangiumParser(services);
  let parse = parser.parse.bind(parser);
  parser.parse = <T extends AstNode>(
    ...[text, options]: Parameters<LangiumParser['parse']>
  ): ParseResult<T> => {
    const tooLong = text.length > LONGEST_FILE;
    try {
      const result = tooLong || nestsTooDeeply(text) ? undefined : parse<T>(text, options);
      if (result && !(result.value && isTooDeep(result.value))) return result;
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      const fresh = createLangiumParser(services);
      parse = fresh.parse.bind(fresh);
    }
    const empty = parse<T>('', options);
    refusals.set(
      empty,
      tooLong
        ? `This file has more than ${LONGEST_FILE} characters. Split it, and import the parts.`
        : TOO_DEEP,
    );
    return empty;
  };
  return parser;
}
