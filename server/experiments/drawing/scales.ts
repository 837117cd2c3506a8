// Ranges and ticks.

import { ln } from '../../../language/runtime/elementary';
import { fixedText, magnitudeOf, powerOfTen, shortText } from './digits';
import { widthOf } from './text';

export interface Scale {
  title: string;
  ticks: { value: number; text: string }[];
  /** From 0 at one end of the axis to 1 at the other. */
  at(value: number): number;
  /** Whether the ticks are names, which are all shown if they can be. */
  named?: boolean;
}

/** What is known about the values on an axis. */
export interface Quantity {
  title: string;
  whole?: boolean;
  /** No value can lie beyond these, though an interval may. */
  floor?: number;
  ceiling?: number;
}

export const possible = ({ floor = -Infinity, ceiling = Infinity }: Quantity, value: number): number =>
  Math.min(ceiling, Math.max(floor, value));

export const extentOf = (values: number[]): [least: number, most: number] =>
  values.reduce<[number, number]>(
    ([least, most], value) => [Math.min(least, value), Math.max(most, value)],
    [Infinity, -Infinity],
  );

/** 1, 2 or 5 times a power of ten. */
function stepFor(span: number, mostSteps: number): number {
  const power = powerOfTen(magnitudeOf(span / mostSteps));
  return power * ([1, 2, 5].find(factor => factor * power * mostSteps >= span * (1 - 1e-9)) ?? 10);
}

/** A range between round numbers. It reaches zero if that costs little room, or if `fromZero`. */
export function linearScale(values: number[], quantity: Quantity, fromZero = false, mostSteps = 6): Scale {
  const { title, whole, ceiling = 1 } = quantity;
  let [least, most] = extentOf(values.length > 0 ? values.map(value => possible(quantity, value)) : [0]);
  // Values that differ only by rounding errors are one value.
  const isFlat = most - least <= 1e-9 * Math.max(-least, most) + 1e-30;
  if (fromZero || isFlat || (least > 0 && least < most / 4))
    [least, most] = [Math.min(0, least), Math.max(0, most)];
  if (most - least <= 1e-30) [least, most] = [0, ceiling];
  const step = Math.max(whole ? 1 : 0, stepFor(most - least, mostSteps));
  const [first, last] = [Math.floor(least / step + 1e-6), Math.ceil(most / step - 1e-6)];
  const ticks = Array.from({ length: last - first + 1 }, (_, index) => {
    const value = (first + index) * step;
    return { value, text: fixedText(value, -magnitudeOf(step)) };
  });
  return { title, ticks, at: value => (value / step - first) / (last - first) };
}

/** For positive values that differ by a factor of ten or more. The ticks are powers of ten, with 2 and 5 if those are few. */
export function logScale(values: number[], title: string): Scale {
  const [least, most] = extentOf(values);
  const powers = Array.from({ length: magnitudeOf(most) - magnitudeOf(least) + 3 }, (_, index) =>
    powerOfTen(magnitudeOf(least) - 1 + index),
  );
  const round = powers.flatMap(power => [power, 2 * power, 5 * power]);
  const [first, last] = [
    round.findLast(value => value <= least) ?? least,
    round.find(value => value >= most) ?? most,
  ];
  const ticks = (last > 200 * first ? powers : round).filter(value => value >= first && value <= last);
  return {
    title,
    ticks: ticks.map(value => ({ value, text: shortText(value) })),
    at: value => (value < first ? 0 : (ln(value) - ln(first)) / (ln(last) - ln(first))),
  };
}

/** Leaves this share of the axis free at either end. */
export const inset = (scale: Scale, share: number): Scale => ({
  ...scale,
  at: value => share + scale.at(value) * (1 - 2 * share),
});

/** The values are the places of the names. */
export const namedScale = (names: string[], title: string): Scale => ({
  title,
  ticks: names.map((text, value) => ({ value, text })),
  at: value => (value + 0.5) / names.length,
  named: true,
});

/** Whether the ticks' texts fit side by side on an axis of this length. */
export const isSpaced = ({ ticks, at }: Scale, length: number): boolean =>
  ticks.slice(1).every(({ value, text }, index) => {
    const before = ticks[index];
    return length * (at(value) - at(before.value)) >= 3 + (widthOf(text) + widthOf(before.text)) / 2;
  });

/** For two or more values of a parameter, in rising order. They are the ticks if they fit in `length`. */
export function parameterScale(values: number[], quantity: Quantity, length: number): Scale {
  const [least, most] = [values[0], values.at(-1)!];
  const isLog = least > 0 && most >= 50 * least && values[values.length >> 1] < most / 4;
  const position = isLog ? ln : (value: number): number => value;
  const at = (value: number): number =>
    (position(value) - position(least)) / (position(most) - position(least));
  const ticks = values.map(value => ({ value, text: shortText(value, 7) }));
  const title = quantity.title + (isLog ? ', log scale' : '');
  if (isSpaced({ title, ticks, at }, length)) return inset({ title, ticks, at }, 0.06);
  return inset(isLog ? logScale(values, title) : linearScale(values, quantity), 0.04);
}
