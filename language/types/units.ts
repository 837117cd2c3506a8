import type { Type } from '../runtime/value-types';
import { BITRATE, DISTANCE, ENERGY, INT, POWER, RATE, REAL, SIZE, SPEED, TIME } from './types';

const scaled = (type: Type, factors: Record<string, number>): [string, { type: Type; factor: number }][] =>
  Object.entries(factors).map(([unit, factor]) => [unit, { type, factor }]);

export const UNITS = new Map([
  ...scaled(TIME, { ns: 1, us: 1e3, µs: 1e3, μs: 1e3, ms: 1e6, s: 1e9, min: 60e9, h: 3600e9 }),
  ...scaled(DISTANCE, { m: 1, km: 1e3 }),
  ...scaled(SPEED, { 'm/s': 1, 'km/h': 1 / 3.6 }),
  ...scaled(RATE, { '/s': 1, Hz: 1, MHz: 1e6, GHz: 1e9 }),
  ...scaled(SIZE, { B: 1, kB: 1e3 }),
  ...scaled(BITRATE, { 'b/s': 1 / 8, 'kb/s': 1e3 / 8, 'Mb/s': 1e6 / 8, 'B/s': 1 }),
  ...scaled(ENERGY, { uJ: 1e-6, mJ: 1e-3, J: 1, kJ: 1e3 }),
  ...scaled(POWER, { nW: 1e-9, uW: 1e-6, mW: 1e-3, W: 1, dBm: NaN }),
]);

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
  const value = parts.unit === 'dBm' ? 10 ** (number / 10) / 1e3 : number * unit.factor;
  return { type: unit.type, value: unit.type === TIME ? Math.round(value) : value };
}
