import type { Packet } from './host';
import type { Manifest, RecordInfo } from './manifest';
import { fits, isWhole, valuesOf } from './value-fit';
import { isHeight, propertyName } from './value-text';
import { typeText } from './value-types';
import type { Type } from './value-types';
import { WireError, WireReader, WireWriter } from './wire';

export type Schema = Pick<Manifest, 'records' | 'enums'>;
export type Refusal = { error: string };
type Fields = Record<string, unknown>;

export interface Codec {
  encode(packet: Packet): { bytes: Uint8Array } | Refusal;
  decode(bytes: Uint8Array): { packet: Packet } | Refusal;
}

const DEEPEST = 100;
const TAG_BYTES = 4;

/** The receiver sets these, so they do not travel. */
export const wireFields = ({ fields }: RecordInfo): RecordInfo['fields'] =>
  fields.filter(({ name, builtIn }) => !builtIn || (name !== 'sender' && name !== 'signal'));

/** Which of a record's fields travel, and whether a record without any takes a byte. */
interface RecordForm {
  fieldsOf: typeof wireFields;
  padsEmpty: boolean;
}

export class ValueCodec {
  constructor(
    private readonly schema: Schema,
    private readonly form: RecordForm = { fieldsOf: wireFields, padsEmpty: true },
  ) {}

  private recordOf(name: string, depth: number): RecordInfo {
    if (depth > DEEPEST) throw new WireError(`its records nest over ${DEEPEST} deep`);
    return this.schema.records.find(record => record.name === name)!;
  }

  private check(value: unknown, type: Type, field: string): void {
    if (!fits(value, type, this.schema.enums)) throw new WireError(`${field} is no ${typeText(type)}`);
  }

  write(out: WireWriter, value: unknown, type: Type, field: string, depth = 0): void {
    this.check(value, type, field);
    switch (type.kind) {
      case 'bool':
        return out.byte(value ? 1 : 0);
      case 'enum':
        return out.whole(valuesOf(this.schema.enums, type.name).indexOf(value as string));
      case 'optional':
        out.byte(value === null ? 0 : 1);
        return value === null ? undefined : this.write(out, value, type.inner, field, depth);
      case 'list':
      case 'set':
        out.whole((value as unknown[]).length);
        for (const item of value as unknown[]) this.write(out, item, type.element, field, depth);
        return;
      case 'record': {
        const parts = this.form.fieldsOf(this.recordOf(type.name, depth));
        if (parts.length === 0 && this.form.padsEmpty) out.byte(0);
        if (isHeight(type.name, 'z')) {
          const { z = 0 } = value as { z?: number };
          this.check(z, parts.find(({ name }) => name === 'z')!.type, 'z');
          out.height(z);
        }
        for (const part of parts.filter(({ name }) => !isHeight(type.name, name)))
          this.write(out, (value as Fields)[propertyName(part.name)], part.type, part.name, depth + 1);
        if (type.name !== 'Data') return;
        const payload = (value as Fields).$payload;
        if (!(payload instanceof Uint8Array)) throw new WireError('$payload is no Uint8Array');
        out.whole(payload.length);
        return out.raw(payload);
      }
      default:
        return isWhole(type) ? out.whole(value as number) : out.real(value as number);
    }
  }

  read(from: WireReader, type: Type, field: string, depth = 0): unknown {
    const value = this.readUnchecked(from, type, field, depth);
    this.check(value, type, field);
    return value;
  }

  private readUnchecked(from: WireReader, type: Type, field: string, depth: number): unknown {
    switch (type.kind) {
      case 'bool':
        return [false, true][from.byte()];
      case 'enum':
        return valuesOf(this.schema.enums, type.name)[from.whole()];
      case 'optional':
        return this.read(from, { kind: 'bool' }, field) ? this.read(from, type.inner, field, depth) : null;
      case 'list':
      case 'set':
        return Array.from({ length: from.count() }, () => this.read(from, type.element, field, depth));
      case 'record': {
        const record = this.recordOf(type.name, depth);
        const value: Fields = record.packet ? { $type: record.name, sender: -1, signal: 0 } : {};
        const parts = this.form.fieldsOf(record);
        if (parts.length === 0 && this.form.padsEmpty) from.byte();
        const height = isHeight(type.name, 'z') ? from.height() : 0;
        for (const { name, type: its } of parts) {
          if (isHeight(type.name, name)) this.check(height, its, name);
          value[propertyName(name)] = isHeight(type.name, name)
            ? height
            : this.read(from, its, name, depth + 1);
        }
        if (type.name === 'Data') value.$payload = from.raw(from.count());
        return value;
      }
      default:
        return isWhole(type) ? from.whole() : from.real();
    }
  }
}

export function refusing<T>(what: string, work: () => T): T | Refusal {
  try {
    return work();
  } catch (error) {
    if (error instanceof WireError) return { error: `Cannot ${what}: ${error.message}.` };
    throw error;
  }
}

/** `tags` has the bytes, in hexadecimal, that each packet type begins with. */
export function createCodecs(
  schema: Schema,
  tags: [packet: string, tag: string][],
): Codec & { codecs: Record<string, Codec> } {
  const values = new ValueCodec(schema);
  const hex = (bytes: Uint8Array): string =>
    Array.from(bytes, byte => byte.toString(16).padStart(2, '0')).join('');
  const codecFor = (what: string, known: typeof tags): Codec => ({
    encode: packet =>
      refusing(`encode ${what}`, () => {
        const [name, tag] = known.find(([each]) => each === packet?.$type) ?? [];
        if (!name || !tag) throw new WireError('it is of another type');
        const out = new WireWriter();
        for (const pair of tag.match(/../g)!) out.byte(parseInt(pair, 16));
        values.write(out, packet, { kind: 'record', name }, name);
        return { bytes: out.finish() };
      }),
    decode: bytes =>
      refusing(`decode ${what}`, () => {
        if (!(bytes instanceof Uint8Array)) throw new WireError('it is no Uint8Array');
        const from = new WireReader(bytes);
        const tag = hex(from.raw(TAG_BYTES));
        const [name] = known.find(([, each]) => each === tag) ?? [];
        if (!name) throw new WireError('it is of another type, or has other fields');
        const packet = values.read(from, { kind: 'record', name }, name) as Packet;
        if (from.left > 0) throw new WireError('there are bytes after its end');
        return { packet };
      }),
  });
  return {
    ...codecFor('the packet', tags),
    codecs: Object.fromEntries(tags.map(entry => [entry[0], codecFor(entry[0], [entry])])),
  };
}
