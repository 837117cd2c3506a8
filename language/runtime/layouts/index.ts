// Packets as the UDP payloads that a protocol's layouts describe, and back.

import { refusing } from '../codec';
import type { Refusal, Schema } from '../codec';
import type { Packet, Scalar } from '../host';
import type { RecordInfo } from '../manifest';
import { propertyName } from '../value-text';
import type { Type } from '../value-types';
import { WireError } from '../wire';
import { BitReader, BitWriter } from './bits';
import { CarriedCodec } from './carried';
import type { Carried, MessageFormat, WireFormat } from './format';
import { RowCodec, blankMessage } from './rows';

/** 10.0.0.1 */
export const FIRST_ADDRESS = 0x0a00_0001;

export interface Wire {
  port: number;
  /** `ttl` is for the IP header. */
  encode(packet: Packet, sender: number): { bytes: Uint8Array; ttl: number } | Refusal;
  /** `ttl` is from the IP header. Messages of unknown types are left out. */
  decode(bytes: Uint8Array, sender: number, ttl: number): { packets: Packet[] } | Refusal;
}

type Fields = Record<string, unknown>;
type Format = MessageFormat<number>;

/** A packet that has been read, and the bytes that have come for it under each tag. */
interface Reading {
  format: Format;
  packet: Packet;
  also: string[];
  pieces: Map<number, number[]>;
}

const NO_RECORD: Type = { kind: 'void' };

class DatagramCodec {
  private readonly rows: RowCodec;
  private readonly carried: CarriedCodec;

  constructor(
    private readonly schema: Schema,
    private readonly wire: WireFormat,
    private readonly values: readonly Scalar[],
    firstAddress: number,
  ) {
    this.rows = new RowCodec(schema, values, firstAddress);
    this.carried = new CarriedCodec(schema);
  }

  private fieldsOf({ packet }: Format, names?: string[]): RecordInfo['fields'] {
    const { fields } = this.schema.records.find(({ name }) => name === packet)!;
    return fields.filter(({ name, builtIn }) => !builtIn && (names?.includes(name) ?? true));
  }

  /** The header's fields that this packet has. */
  private headerNames(format: Format): string[] {
    const names = this.wire.header?.flatMap(row => (row.kind === 'number' ? row.place : [])) ?? [];
    return this.fieldsOf(format, names).flatMap(({ name, type }) =>
      type.kind === 'int' ? propertyName(name) : [],
    );
  }

  private layoutAt(from: BitReader, sender: number): Format | undefined {
    return this.wire.messages.find(({ rows }) => rows && this.rows.begins(from, rows, sender));
  }

  encode(packet: Packet, sender: number): { bytes: Uint8Array; ttl: number } {
    const { header = [], messages } = this.wire;
    const format = messages.find(each => each.packet === packet?.$type);
    if (!format) throw new WireError('it is no routing packet of this protocol');
    const own = this.headerNames(format);
    const shared = Object.fromEntries(
      header
        .flatMap(row => (row.kind === 'number' ? propertyName(row.place[0]) : []))
        .map(name => [name, own.includes(name) ? (packet as object as Fields)[name] : 0]),
    );
    const out = new BitWriter();
    let start = 0;
    this.rows.write(out, header, shared, blankMessage(sender), () => {
      start = out.at;
      if (format.rows) this.rows.write(out, format.rows, packet, blankMessage(sender));
      for (const carried of format.carried) this.writeCarried(out, format, carried, packet, sender);
    });
    const bytes = out.finish();
    const read = this.layoutAt(Object.assign(new BitReader(bytes), { at: start }), sender);
    if (read && read !== format) throw new WireError(`it would be read as ${read.packet}`);
    const ttl = format.ttl === undefined ? packet.ttl : (this.values[format.ttl] as number);
    return { bytes, ttl: Math.max(0, Math.min(255, ttl)) };
  }

  private writeCarried(
    out: BitWriter,
    format: Format,
    carried: Carried,
    packet: Packet,
    sender: number,
  ): void {
    const { tag, type } = carried;
    const fields = this.fieldsOf(format, carried.fields);
    // A packet that came without an extension may be passed on as it is.
    if (format.rows && fields.every(({ name }) => !(propertyName(name) in packet))) return;
    const bytes = this.carried.encode(packet, fields);
    const [form, room] = format.rows ? [this.wire.extension!, this.wire.room] : [this.wire.other!, Infinity];
    for (let at = 0; at === 0 || at < bytes.length; at += room) {
      const piece = Uint8Array.from([tag >> 8, tag & 0xff, ...bytes.subarray(at, at + room)]);
      this.rows.write(out, form, undefined, { ...blankMessage(sender), type, carried: piece });
    }
  }

  decode(bytes: Uint8Array, sender: number, ttl: number): Packet[] {
    if (!(bytes instanceof Uint8Array)) throw new WireError('it is no Uint8Array');
    const from = new BitReader(bytes);
    const packets: Packet[] = [];
    this.rows.read(from, this.wire.header ?? [], NO_RECORD, blankMessage(sender), shared => {
      for (const { format, packet, also, pieces } of this.readMessages(from, sender)) {
        for (const name of this.headerNames(format))
          (packet as object as Fields)[name] = (shared as Fields)[name];
        for (const { tag, fields } of format.carried)
          if (pieces.has(tag))
            this.carried.decode(Uint8Array.from(pieces.get(tag)!), packet, this.fieldsOf(format, fields));
        for (const each of [...also.map(name => this.blank(name)), packet])
          packets.push(Object.assign(each, { sender, ttl }));
      }
    });
    if (from.hasMore) throw new WireError('there are bytes after its end');
    return packets;
  }

  private blank(name: string): Packet {
    return this.rows.blank({ kind: 'record', name }) as object as Packet;
  }

  /** Only a header can have several messages after it. Each may be followed by extensions. */
  private readMessages(from: BitReader, sender: number): Reading[] {
    const { header, other, extension, messages } = this.wire;
    const readings: Reading[] = [];
    let latest: Reading | undefined;
    for (let isFirst = true; isFirst || from.hasMore; isFirst = false) {
      const message = blankMessage(sender);
      const laidOut = isFirst || header ? this.layoutAt(from, sender) : undefined;
      if (laidOut) {
        const packet = this.rows.read(from, laidOut.rows!, { kind: 'record', name: laidOut.packet }, message);
        readings.push(
          (latest = { format: laidOut, packet: packet as Packet, also: message.also, pieces: new Map() }),
        );
        continue;
      }
      const isExtension = !isFirst && (!header || (!!extension && this.rows.begins(from, extension, sender)));
      const form = isExtension ? extension : other;
      if (!form)
        throw new WireError(isFirst || header ? 'it is of no known type' : 'there are bytes after its end');
      const isOurs = this.rows.begins(from, form, sender);
      if (!isOurs && !isExtension && !header) throw new WireError('it is of no known type');
      this.rows.read(from, form, NO_RECORD, message);
      const [high, low, ...piece] = message.carried;
      const tag = isOurs && low !== undefined ? (high << 8) | low : -1;
      if (!isExtension) {
        const format = messages.find(({ rows, carried }) => !rows && carried[0].tag === tag);
        if (!format && !header) throw new WireError('it is of another type, or has other fields');
        latest = format && { format, packet: this.blank(format.packet), also: [], pieces: new Map() };
        if (latest) readings.push(latest);
      }
      latest?.pieces.set(tag, [...(latest.pieces.get(tag) ?? []), ...piece]);
    }
    return readings;
  }
}

/** `values` are those that the format's numbers stand for. Node n has the address `firstAddress + n`. */
export function createWire(
  schema: Schema,
  wire: WireFormat,
  values: readonly Scalar[],
  firstAddress = FIRST_ADDRESS,
): Wire {
  const codec = new DatagramCodec(schema, wire, values, firstAddress);
  return {
    port: values[wire.port] as number,
    encode: (packet, sender) => refusing(`encode ${packet?.$type}`, () => codec.encode(packet, sender)),
    decode: (bytes, sender, ttl) =>
      refusing('decode the packet', () => ({ packets: codec.decode(bytes, sender, ttl) })),
  };
}
