/** Drops the parentheses around a whole expression, unless they hold a comma operator together. */
export function bare(code: string): string {
  if (!code.startsWith('(')) return code;
  let depth = 0;
  for (const { 0: token, index } of code.matchAll(/"(?:\\.|[^"\\])*"|[()[\]{},]/g)) {
    if (token === ',' && depth === 1) return code;
    depth += '([{'.includes(token) ? 1 : ')]}'.includes(token) ? -1 : 0;
    if (depth === 0) return index === code.length - 1 ? code.slice(1, -1) : code;
  }
  return code;
}

export const commaList = (codes: (string | number)[]): string =>
  codes.map(code => bare(String(code))).join(', ');
