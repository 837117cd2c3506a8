import { expect, test } from 'vitest';
import { dimensionOf, required } from '../../language/types/types';
import { run } from '../../server/runs/run';
import { analyse, planOf } from '../support';
import { protocolOf, quantityCases } from './quantity-cases';

test.each([1, 2, 3])('every operation on quantities agrees with SI arithmetic (seed %i)', seed => {
  const cases = quantityCases(seed).filter(({ expected }) => expected !== undefined);
  const plan = planOf(protocolOf(cases));
  const { sites } = plan.protocols[0].compiled.manifest;
  const found: { value: unknown; dimension: readonly number[] }[] = [];
  const logged = (_, site, [value]) =>
    found.push({ value, dimension: dimensionOf(required(sites[site].types![0])) });
  run(plan, { tracers: () => [{ logged }] });
  const wrong = cases.filter(({ expected }, index) => {
    const { value, dimension } = found[index];
    if (typeof expected !== 'object') return value !== expected;
    const isTime = String(dimension) === '1,0,0,0';
    const slack = Math.max(isTime ? 0.51e-9 : 0, 1e-12 * Math.abs(expected.high));
    const si = isTime ? (value as number) / 1e9 : (value as number);
    const fits = si >= expected.low - slack && si <= expected.high + slack;
    return !fits || String(dimension) !== String(expected.dimension) || (isTime && !Number.isInteger(value));
  });
  expect(wrong).toEqual([]);
});

test('every operation on dimensions that do not fit is refused', () => {
  const cases = quantityCases(1).filter(({ expected }) => expected === undefined);
  const errors = analyse(protocolOf(cases)).diagnostics.filter(({ code }) =>
    /^(unit|type)-mismatch$/.test(code),
  );
  const lines = new Set(errors.map(({ span }) => span.range.start.line));
  expect(cases.filter((_, index) => !lines.has(index + 1))).toEqual([]);
});
