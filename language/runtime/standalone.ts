// The entry point of an exported module's runtime.js.

import type { Scalar } from './host';
import type { Manifest } from './manifest';
import { fits } from './value-fit';
import { typeText } from './value-types';
import type { Typed } from './value-types';

export * from './codec';
export { createWire } from './layouts';
export { BROADCAST, DATA_TTL, isData } from './host';
export * from './support';

export function checkParams(
  given: Record<string, Scalar | undefined>,
  { params, enums }: { params: Typed[]; enums: Manifest['enums'] },
): Map<string, Scalar | undefined> {
  for (const [name, value] of Object.entries(given)) {
    const param = params.find(each => each.name === name);
    if (!param) throw new TypeError(`There is no parameter ${name}.`);
    if (value === undefined || fits(value, param.type, enums)) continue;
    const type = typeText(param.type);
    const unit = type === 'time' ? ', in whole nanoseconds' : '';
    throw new TypeError(`${name} has the type ${type}${unit}, and cannot be ${String(value)}.`);
  }
  return new Map(Object.entries(given));
}

/** An IPv4 address such as "10.0.0.1", as a number. */
export function addressOf(text: string): number {
  const parts = /^\d{1,3}(\.\d{1,3}){3}$/.test(text) ? text.split('.').map(Number) : [NaN];
  if (!parts.every(part => part < 256)) throw new TypeError(`${String(text)} is no IPv4 address.`);
  return parts.reduce((address, part) => 256 * address + part);
}
