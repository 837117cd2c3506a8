// Every operator and built-in on every pair of dimensions, with what plain SI arithmetic makes of it.
import fc from 'fast-check';

/** Powers of s, m, B and J, and a way to write `x` of that. */
const KINDS: [number[], (x: number) => string][] = [
  [[0, 0, 0, 0], x => `${x}`],
  [[0, 0, 0, 0], x => `${x}e0`],
  [[1, 0, 0, 0], x => `${x * 1000}ms`],
  [[0, 1, 0, 0], x => `${x / 1000}km`],
  [[-1, 1, 0, 0], x => `${(x * 36) / 10}km/h`],
  [[-1, 0, 0, 0], x => `${x}/s`],
  [[0, 0, 1, 0], x => `${x}B`],
  [[-1, 0, 1, 0], x => `${x * 8}b/s`],
  [[0, 0, 0, 1], x => `${x * 1000}mJ`],
  [[-1, 0, 0, 1], x => `${x}W`],
  [[2, 0, 0, 0], x => `(${x}s * 1s)`],
  [[3, 0, 0, 0], x => `(${x}s * 1s * 1s)`],
  [[-2, 0, 0, 0], x => `(${x}Hz / 1s)`],
  [[0, 2, 0, 0], x => `(${x}m * 1m)`],
  [[-2, 1, 0, 0], x => `(${x}m/s / 1s)`],
  [[1, -1, 0, 0], x => `(${x}s / 1m)`],
  [[1, 0, -1, 0], x => `(${x}s / 1B)`],
  [[0, 0, -1, 1], x => `(${x}J / 1B)`],
];

export interface QuantityCase {
  code: string;
  /** Absent where the checker must refuse it. */
  expected?: { dimension: number[]; low: number; high: number } | boolean;
}

export function quantityCases(seed: number): QuantityCase[] {
  const values = fc.sample(fc.integer({ min: 1, max: 400 }), { seed, numRuns: 2 * KINDS.length ** 2 });
  const is = (dimension: number[], low: number, high = low) => ({
    dimension: dimension.map(power => power + 0),
    low,
    high,
  });
  return KINDS.flatMap(([left, writeLeft], i) =>
    KINDS.flatMap(([right, writeRight], j) => {
      const [x, y] = [i, j].map(kind => values.pop()! / (kind === 0 ? 1 : 8));
      const [a, b] = [writeLeft(x), writeRight(y)];
      const alike = (expected: QuantityCase['expected']) =>
        String(left) === String(right) ? expected : undefined;
      const plain = (value: number) => (left.some(Boolean) ? undefined : is(left, value));
      const pairs = {
        [`${a} * ${b}`]: is(
          left.map((power, at) => power + right[at]),
          x * y,
        ),
        [`${a} / ${b}`]: is(
          left.map((power, at) => power - right[at]),
          x / y,
        ),
        [`${a} + ${b}`]: alike(is(left, x + y)),
        [`${a} - ${b}`]: alike(is(left, x - y)),
        [`${a} < ${b}`]: alike(x < y),
        [`${a} <= ${b}`]: alike(x <= y),
        [`${a} > ${b}`]: alike(x > y),
        [`${a} >= ${b}`]: alike(x >= y),
        [`${a} == ${b}`]: alike(x === y),
        [`${a} != ${b}`]: alike(x !== y),
        [`${a} % ${b}`]: i + j === 0 ? is(left, x % y) : undefined,
        [`min(${a}, ${b})`]: alike(is(left, Math.min(x, y))),
        [`max(${a}, ${b})`]: alike(is(left, Math.max(x, y))),
        [`random(min(${a}, ${b}), max(${a}, ${b}))`]: alike(is(left, Math.min(x, y), Math.max(x, y))),
        [`[${a}, ${b}].sum(v => v)`]: alike(is(left, x + y)),
        [`[${a}, ${b}].minBy(v => v)`]: alike(is(left, Math.min(x, y))),
        [`[${a}, ${b}].maxBy(v => v)`]: alike(is(left, Math.max(x, y))),
        [`[${a}, ${b}].sortBy(v => v).last`]: alike(is(left, Math.max(x, y))),
        [`pow(${a}, ${b} / 100)`]: right.some(Boolean) ? undefined : plain(x ** (y / 100)),
        [`distance(Point(x: ${a}, y: 0m), Point(x: 0m, y: ${b}))`]:
          i === 3 && j === 3 ? is(left, Math.hypot(x, y)) : undefined,
      };
      const singles = {
        [`-${a}`]: is(left, -x),
        [`abs(-${a})`]: is(left, x),
        [`sqrt(${a})`]: left.every(power => power % 2 === 0)
          ? is(
              left.map(power => power / 2),
              Math.sqrt(x),
            )
          : undefined,
        [`floor(${a})`]: plain(Math.floor(x)),
        [`ceil(${a})`]: plain(Math.ceil(x)),
        [`round(${a})`]: plain(Math.round(x)),
        [`exp(${a})`]: plain(Math.exp(x)),
        [`ln(${a})`]: plain(Math.log(x)),
      };
      return Object.entries({ ...pairs, ...(i === j && singles) }).map(([code, expected]) => ({
        code,
        expected,
      }));
    }),
  );
}

/** Case n stands in line n + 1, counted from 0. `more` gives a further statement about its value `v`. */
export const protocolOf = (cases: QuantityCase[], more = (_: QuantityCase) => '') =>
  `protocol Quantities { packet Bits size 16B { x: real } rule go on start {\n${cases.map(each => `if true { let v = ${each.code} log v ${more(each)} }\n`).join('')}} }
scenario S { protocol Quantities links { A } run 1s }`;
