import type { Manifest } from './manifest';
import { quantityName } from './value-types';
import type { Type } from './value-types';

export const isWhole = (type: Type): boolean =>
  type.kind === 'int' ||
  type.kind === 'node' ||
  (type.kind === 'quantity' && quantityName(type.dimension) === 'time');

export const valuesOf = (enums: Manifest['enums'], name: string): string[] =>
  enums.find(each => each.name === name)?.values ?? [];

/** Whether a value from outside has this type. Of a list or record, the parts are not looked at. */
export function fits(value: unknown, type: Type, enums: Manifest['enums']): boolean {
  switch (type.kind) {
    case 'node':
      return Number.isInteger(value) && (value as number) >= -1 && (value as number) < 2 ** 32;
    case 'int':
    case 'real':
    case 'quantity':
      return isWhole(type) ? Number.isSafeInteger(value) : Number.isFinite(value);
    case 'bool':
      return typeof value === 'boolean';
    case 'text':
      return typeof value === 'string';
    case 'enum':
      return valuesOf(enums, type.name).includes(value as string);
    case 'optional':
      return value === null || fits(value, type.inner, enums);
    case 'list':
      return Array.isArray(value);
    case 'set':
      return Array.isArray(value) && new Set(value).size === value.length;
    case 'record':
      return typeof value === 'object' && value !== null;
    default:
      return false;
  }
}
