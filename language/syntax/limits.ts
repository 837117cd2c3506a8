import { AstUtils, createLangiumParser } from 'langium';
import type { AstNode, LangiumCoreServices, LangiumParser, ParseResult } from 'langium';

export const LONGEST_FILE = 1_000_000;
export const DEEPEST_NESTING = 100;
/** A long chain of operators or of `else if` nests in the tree, though not in brackets. */
export const DEEPEST_TREE = 400;

/** The message for each text that was refused, by what stands in for its parse. */
export const refusals = new WeakMap<ParseResult, string>();

const TOO_DEEP = `This file nests too deeply: the limits are ${DEEPEST_NESTING} brackets, and a chain of about ${DEEPEST_TREE} operators. Split the expression or the block.`;

function nestsTooDeeply(text: string): boolean {
  let depth = 0;
  for (const [token] of text.matchAll(/"(?:\\.|[^"\\\r\n])*"?|\/\/.*|\/\*[^]*?(?:\*\/|$)|[([{}\])]/g)) {
    if (token.length === 1) depth = Math.max(0, depth + ('([{'.includes(token) ? 1 : token === '"' ? 0 : -1));
    if (depth > DEEPEST_NESTING) return true;
  }
  return false;
}

function isTooDeep(root: AstNode): boolean {
  let level = [root];
  for (let depth = 0; depth <= DEEPEST_TREE && level.length > 0; depth++)
    level = level.flatMap(node => [...AstUtils.streamContents(node)]);
  return level.length > 0;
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
