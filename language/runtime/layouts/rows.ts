// Writes and reads the rows of one layout or form.

import type { Schema } from '../codec';
import { MOST_ITEMS } from '../faults';
import type { Scalar } from '../host';
import { fits, isWhole, valuesOf } from '../value-fit';
import { propertyName } from '../value-text';
import { typeText } from '../value-types';
import type { Type } from '../value-types';
import { WireError } from '../wire';
import type { BitReader, BitWriter } from './bits';
import { codeOf, valueOf } from './codings';
import { leadingRows, unsigned } from './format';
import type { Coding, Path, Row } from './format';

type Rows = Row<Path, number>[];
type Fields = Record<string, unknown>;

/** What the rows of one message need besides its fields, and what they give. */
export interface Message {
  sender: number;
  /** A form's `type` and `fields`. */
  type: number;
  carried: Uint8Array;
  /** The packets that the message also counts as. */
  also: string[];
}

export const blankMessage = (sender: number): Message => ({
  sender,
  type: 0,
  carried: new Uint8Array(),
  also: [],
});

const valueAt = (whole: unknown, path: Path): unknown =>
  path.reduce((part, name) => (part as Fields | null | undefined)?.[propertyName(name)], whole);

const nameOf = (path: Path): string => path.join('.') || 'an item';

export class RowCodec {
  /** `firstAddress` is the IPv4 address of node 0, as a number. */
  constructor(
    private readonly schema: Schema,
    private readonly values: readonly Scalar[],
    private readonly firstAddress: number,
  ) {}

  private codeOf(value: unknown, type: Type, coding: Coding, name: string): bigint {
    const { enums } = this.schema;
    if (!fits(value, type, enums)) throw new WireError(`${name} is no ${typeText(type)}`);
    const number = type.kind === 'enum' ? valuesOf(enums, type.name).indexOf(value as string) : Number(value);
    const isAddress = coding.form === 'address';
    const code =
      isAddress && number < 0 ? undefined : codeOf(number + (isAddress ? this.firstAddress : 0), coding);
    if (code === undefined)
      throw new WireError(`${name} is ${number}, which its ${coding.bits} bits cannot hold`);
    return code;
  }

  private valueOf(code: bigint, type: Type, coding: Coding, name: string): unknown {
    const { enums } = this.schema;
    const number = valueOf(code, coding) - (coding.form === 'address' ? this.firstAddress : 0);
    const choices = type.kind === 'enum' ? valuesOf(enums, type.name) : type.kind === 'bool' && [false, true];
    const value = choices ? choices[number] : isWhole(type) ? Math.round(number) : number;
    if (!fits(value, type, enums) || (type.kind === 'node' && number < 0))
      throw new WireError(`${name} is no ${typeText(type)}`);
    return value;
  }

  private constantOf({ value, type, coding }: Rows[number] & { kind: 'constant' }, sender: number): bigint {
    return this.codeOf(value === null ? sender : this.values[value], type, coding, 'a constant');
  }

  /** `inside` writes what a header's block has after its rows. */
  write(out: BitWriter, rows: Rows, value: unknown, message: Message, inside?: () => void): void {
    const start = out.at;
    const flagged = new Set<string>();
    let length: { at: number; bits: number; from: number } | undefined;
    const count = (number: number, bits: number, name: string): bigint =>
      this.codeOf(number, { kind: 'int' }, unsigned(bits), name);
    const listAt = (place: Path, type: Type): unknown[] => {
      const items = valueAt(value, place);
      if (!fits(items, type, this.schema.enums))
        throw new WireError(`${nameOf(place)} is no ${typeText(type)}`);
      return items as unknown[];
    };
    for (const row of rows) {
      switch (row.kind) {
        case 'number': {
          const name = nameOf(row.place);
          const code = flagged.has(name)
            ? 0n
            : this.codeOf(valueAt(value, row.place), row.type, row.coding, name);
          out.put(code, row.coding.bits);
          break;
        }
        case 'flag': {
          const isSet = valueAt(value, row.place) === (row.value === null ? null : this.values[row.value]);
          if (isSet) flagged.add(nameOf(row.place));
          out.put(BigInt(isSet), 1);
          break;
        }
        case 'constant':
          out.put(this.constantOf(row, message.sender), row.coding.bits);
          break;
        case 'count': {
          const { length } = listAt(row.place, { kind: 'list', element: { kind: 'nothing' } });
          out.put(count(length, row.bits, `the count of ${nameOf(row.place)}`), row.bits);
          break;
        }
        case 'length':
          length = { at: out.at, bits: row.bits, from: row.of === 'block' ? start : out.at + row.bits };
          out.put(0n, row.bits);
          break;
        case 'list':
          for (const item of listAt(row.place, row.type)) this.write(out, row.rows, item, message);
          break;
        case 'type':
          out.put(BigInt(message.type), row.bits);
          break;
        case 'fields':
          for (const byte of message.carried) out.put(BigInt(byte), 8);
          break;
        default:
          out.put(0n, row.kind === 'also' ? 1 : row.bits);
      }
    }
    inside?.();
    if (length) out.putAt(length.at, count((out.at - length.from) / 8, length.bits, 'a length'), length.bits);
  }

  /** Whether the constants and the type that have a fixed place are there. */
  begins(from: BitReader, rows: Rows, sender: number): boolean {
    return leadingRows(rows).every(([row, offset]) => {
      if (row.kind === 'constant' && row.isChecked)
        return from.peek(offset, row.coding.bits) === this.constantOf(row, sender);
      if (row.kind !== 'type') return true;
      const type = from.peek(offset, row.bits);
      return type !== undefined && type >= row.first && type <= row.last;
    });
  }

  blank(type: Type): Fields | undefined {
    const record = type.kind === 'record' && this.schema.records.find(({ name }) => name === type.name);
    if (!record) return undefined;
    const fields: Fields = record.packet ? { $type: record.name, sender: -1, ttl: 1, signal: 0 } : {};
    return fields;
  }

  /** Makes the records on the way as it needs them. */
  private place(whole: unknown, type: Type, [name, ...rest]: Path, value: unknown): unknown {
    if (name === undefined) return value;
    const record = this.schema.records.find(each => each.name === typeText(type));
    const inner = record?.fields.find(field => field.name === name)?.type ?? type;
    const fields = (whole ?? this.blank(type) ?? {}) as Fields;
    fields[propertyName(name)] = this.place(valueAt(fields, [name]), inner, rest, value);
    return fields;
  }

  /** `inside` reads what a header's block has after its rows, and gets what those held. */
  read(
    from: BitReader,
    rows: Rows,
    type: Type,
    message: Message,
    inside?: (value: unknown) => void,
  ): unknown {
    const [start, outerEnd] = [from.at, from.end];
    const counts = new Map<string, number>();
    const flagged = new Set<string>();
    let whole: unknown = this.blank(type);
    const set = (path: Path, value: unknown): void => void (whole = this.place(whole, type, path, value));
    for (const row of rows) {
      switch (row.kind) {
        case 'number': {
          const [code, name] = [from.take(row.coding.bits), nameOf(row.place)];
          if (!flagged.has(name)) set(row.place, this.valueOf(code, row.type, row.coding, name));
          break;
        }
        case 'flag':
          if (from.take(1) === 0n) break;
          flagged.add(nameOf(row.place));
          set(row.place, row.value === null ? null : this.values[row.value]);
          break;
        case 'constant': {
          const code = from.take(row.coding.bits);
          if (row.isChecked && code !== this.constantOf(row, message.sender))
            throw new WireError('a constant in it is wrong');
          break;
        }
        case 'count':
          counts.set(nameOf(row.place), Number(from.take(row.bits)));
          break;
        case 'length': {
          const bytes = Number(from.take(row.bits));
          from.endAt((row.of === 'block' ? start : from.at) + 8 * bytes);
          break;
        }
        case 'list':
          set(row.place, this.readItems(from, row, counts.get(nameOf(row.place)), message));
          break;
        case 'also':
          if (from.take(1) === 1n) message.also.push(row.record);
          break;
        case 'fields':
          message.carried = from.rest();
          break;
        default:
          from.take(row.bits);
      }
    }
    inside?.(whole);
    if (rows.some(({ kind }) => kind === 'length') && from.hasMore)
      throw new WireError('a length in it is wrong');
    from.end = outerEnd;
    return whole;
  }

  private readItems(
    from: BitReader,
    { rows, type, place }: Rows[number] & { kind: 'list' },
    count: number | undefined,
    message: Message,
  ): unknown[] {
    const items: unknown[] = [];
    while (count === undefined ? from.hasMore : items.length < count) {
      if (items.length === MOST_ITEMS) throw new WireError(`${nameOf(place)} has over ${MOST_ITEMS} items`);
      items.push(this.read(from, rows, (type as Type & { kind: 'list' }).element, message));
    }
    if (!fits(items, type, this.schema.enums)) throw new WireError(`${nameOf(place)} has an item twice`);
    return items;
  }
}
