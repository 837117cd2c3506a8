import fc from 'fast-check';
import { expect, test } from 'vitest';
import { exp, ln, pow } from '../../language/runtime/elementary';

const between = (min: number, max: number) => fc.double({ min, max, noNaN: true });
const holds = (...given: Parameters<typeof fc.property>) =>
  fc.assert(fc.property(...given), { seed: 1, numRuns: 3000 });
const near = (a: number, b: number) =>
  Object.is(a + 0, b + 0) || Math.abs(a - b) <= Math.max(2.3e-16 * Math.abs(b), Number.MIN_VALUE);

test("each function is within a last bit of the engine's own, over all doubles", () => {
  const any = fc.oneof(
    between(-Number.MAX_VALUE, Number.MAX_VALUE),
    fc.integer({ min: -800, max: 800 }),
    between(0.5, 2),
  );
  holds(any, x => near(ln(x), Math.log(x)));
  holds(any, x => near(exp(x), Math.exp(x)));
  holds(any, any, (x, y) => near(pow(x, y), x ** y) || (x === 0 && pow(x, y) === Math.abs(x ** y)));
});

test('a power is the nearest double, where plain arithmetic can tell which that is', () => {
  for (let x = 0.001; x < 1e6; x *= 1.0137)
    expect([pow(x, 1), pow(x, 2), pow(x, -1), pow(x, 0.5)]).toEqual([x, x * x, 1 / x, Math.sqrt(x)]);
  for (let n = -300; n <= 22; n++) expect(pow(10, n)).toBe(Number(`1e${n}`));
  expect([exp(0), exp(1), ln(1), ln(2), ln(10), pow(-3, 33)]).toEqual([
    1,
    Math.E,
    0,
    Math.LN2,
    Math.LN10,
    -5559060566555523,
  ]);
});
