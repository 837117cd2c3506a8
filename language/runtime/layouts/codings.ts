// Numbers as bits, and back. The ns-3 module's bits.cc does the same.

import type { Coding } from './format';

const powerOfTwo = (exponent: number): number => Number(1n << BigInt(exponent));

/** A value is `unit × (1 + mantissa / steps) × 2^power`. It is rounded up, so that a time never ends early. */
function exponentCode(value: number, { bits, unit, exponent }: Coding): bigint | undefined {
  const steps = powerOfTwo(bits - exponent);
  for (let power = 0, least = unit; power < powerOfTwo(exponent); power++, least *= 2) {
    const mantissa = Math.max(0, Math.ceil(((value - least) * steps) / least));
    if (mantissa < steps) return BigInt(mantissa * powerOfTwo(exponent) + power);
  }
  return undefined;
}

function floatCode(value: number, bits: number): bigint | undefined {
  const view = new DataView(new ArrayBuffer(8));
  if (bits === 64) view.setFloat64(0, value + 0);
  else if (Number.isFinite(Math.fround(value))) view.setFloat32(4, value + 0);
  else return undefined;
  return view.getBigUint64(0);
}

/** Undefined where the value does not fit. */
export function codeOf(value: number, coding: Coding): bigint | undefined {
  const { form, bits, unit } = coding;
  if (form === 'float') return floatCode(value, bits);
  if (form === 'exponent') return value < 0 ? undefined : exponentCode(value, coding);
  const steps = Math.round(value / unit);
  if (!Number.isSafeInteger(steps)) return undefined;
  const code = BigInt.asUintN(bits, BigInt(steps));
  return (form === 'signed' ? BigInt.asIntN(bits, code) : code) === BigInt(steps) ? code : undefined;
}

export function valueOf(code: bigint, { form, bits, unit, exponent }: Coding): number {
  if (form === 'float') {
    const view = new DataView(new ArrayBuffer(8));
    view.setBigUint64(0, code);
    return (bits === 64 ? view.getFloat64(0) : view.getFloat32(4)) + 0;
  }
  if (form !== 'exponent') return Number(form === 'signed' ? BigInt.asIntN(bits, code) : code) * unit;
  const least = unit * powerOfTwo(Number(BigInt.asUintN(exponent, code)));
  return least + (least * Number(code >> BigInt(exponent))) / powerOfTwo(bits - exponent);
}
