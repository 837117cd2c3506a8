import { pow } from '../runtime/elementary';
import type { Type } from '../runtime/value-types';
import { BITRATE, DISTANCE, ENERGY, INT, POWER, RATE, REAL, SIZE, SPEED, TIME } from './types';

/** A number in the unit is worth `number * 10^shift * times / over`. */
interface Unit {
  type: Type;
  shift: number;
  times: number;
  over: number;
}

/** Each unit with its power of ten. */
const scaled = (type: Type, shifts: Record<string, number>, times = 1, over = 1): [string, Unit][] =>
  Object.entries(shifts).map(([unit, shift]) => [unit, { type, shift, times, over }]);

export const UNITS = new Map([
  ...scaled(TIME, { ns: 0, us: 3, µs: 3, μs: 3, ms: 6, s: 9 }),
  ...scaled(TIME, { min: 9 }, 60),
  ...scaled(TIME, { h: 9 }, 3600),
  ...scaled(DISTANCE, { m: 0, km: 3 }),
  ...scaled(SPEED, { 'm/s': 0 }),
  ...scaled(SPEED, { 'km/h': 3 }, 1, 3600),
  ...scaled(RATE, { '/s': 0, Hz: 0, MHz: 6, GHz: 9 }),
  ...scaled(SIZE, { B: 0, kB: 3 }),
  ...scaled(BITRATE, { 'b/s': 0, 'kb/s': 3, 'Mb/s': 6 }, 1, 8),
  ...scaled(BITRATE, { 'B/s': 0 }),
  ...scaled(ENERGY, { uJ: -6, mJ: -3, J: 0, kJ: 3 }),
  ...scaled(POWER, { nW: -9, uW: -6, mW: -3, W: 0, dBm: 0 }),
]);

/** Moves the decimal point in the text: a product would round twice, and make 1.1km differ from 1100m. */
export function shifted(digits: string, places: number): number {
  const [mantissa, exponent = '0'] = digits.split(/e/i);
  return Number(`${mantissa}e${BigInt(exponent) + BigInt(places)}`);
}

export const isUnit = (text: string): boolean => UNITS.has(text);

export function splitQuantity(text: string): { digits: string; unit: string } | undefined {
  const match = /^(-?\d+(?:\.\d+)?(?:[eE][+-]?\d+)?)(.*)$/.exec(text);
  return match ? { digits: match[1], unit: match[2] } : undefined;
}

/** Reads `3`, `0.5`, `500ms` or `-70dBm` into its run-time value. */
export function parseQuantity(text: string): { type: Type; value: number } | undefined {
  const parts = splitQuantity(text);
  if (!parts) return undefined;
  const number = Number(parts.digits);
  if (parts.unit === '') return { type: /^-?\d+$/.test(parts.digits) ? INT : REAL, value: number + 0 };
  const unit = UNITS.get(parts.unit);
  if (!unit) return undefined;
  const value =
    parts.unit === 'dBm'
      ? pow(10, (number - 30) / 10)
      : (shifted(parts.digits, unit.shift) * unit.times) / unit.over;
  return { type: unit.type, value: unit.type === TIME ? Math.round(value) : value };
}
