// A protocol's `wire` and `layout` declarations as plain data. docs/layouts.md describes them.

import type { Type } from '../value-types';

/** How one value becomes bits. */
export interface Coding {
  form: 'unsigned' | 'signed' | 'float' | 'address' | 'exponent';
  bits: number;
  /** What a step of one stands for. */
  unit: number;
  /** In the form `exponent`: how many of the last bits hold a power of two. */
  exponent: number;
}

/** One line of a layout. A `Place` names a field, and a `Value` is worked out from the parameters. */
export type Row<Place, Value> =
  | { kind: 'number'; place: Place; type: Type; coding: Coding }
  /** Set when the field has this value, or is none. The field's own bits then mean nothing. */
  | { kind: 'flag'; place: Place; value: Value | null }
  /** Without a value, it is the sender's address. */
  | { kind: 'constant'; value: Value | null; type: Type; coding: Coding; isChecked: boolean }
  | { kind: 'unused'; bits: number }
  | { kind: 'count'; place: Place; bits: number }
  /** In bytes: of the braces that it stands in, or of what follows it there. */
  | { kind: 'length'; of: 'block' | 'rest'; bits: number }
  | { kind: 'list'; place: Place; type: Type; rows: Row<Place, Value>[] }
  /** Set when the message also counts as this packet. */
  | { kind: 'also'; record: string }
  | { kind: 'type'; bits: number; first: number; last: number }
  | { kind: 'fields' };

/** Field names, from the packet or from a list's item on. */
export type Path = string[];

/** Fields that no layout places. They travel in a form's `fields`, after the tag that tells what they are. */
export interface Carried {
  tag: number;
  /** The value of the form's `type`. */
  type: number;
  fields: string[];
}

export interface MessageFormat<Value> {
  packet: string;
  ttl?: Value;
  /** Without rows, the packet travels in the form `other`, and has one `carried` with all its fields. */
  rows?: Row<Path, Value>[];
  carried: Carried[];
}

export interface WireFormat<Value = number> {
  port: Value;
  header?: Row<Path, Value>[];
  other?: Row<Path, Value>[];
  extension?: Row<Path, Value>[];
  /** The most bytes that one extension holds after its tag. */
  room: number;
  /** In the order in which they are tried. */
  messages: MessageFormat<Value>[];
}

export const TAG_BITS = 16;

/** For a list or `fields` it is not fixed. */
export function bitsOf(row: Row<unknown, unknown>): number | undefined {
  if (row.kind === 'flag' || row.kind === 'also') return 1;
  return 'coding' in row ? row.coding.bits : 'bits' in row ? row.bits : undefined;
}

/** The rows that have a fixed place, each with the number of bits before it. */
export function leadingRows<R extends Row<unknown, unknown>>(rows: R[]): [row: R, offset: number][] {
  const leading: [R, number][] = [];
  for (let index = 0, offset = 0; index < rows.length && bitsOf(rows[index]) !== undefined; index++) {
    leading.push([rows[index], offset]);
    offset += bitsOf(rows[index])!;
  }
  return leading;
}

export const unsigned = (bits: number): Coding => ({ form: 'unsigned', bits, unit: 1, exponent: 0 });
