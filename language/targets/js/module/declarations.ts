import { wireFields } from '../../../runtime/codec';
import type { Manifest } from '../../../runtime/manifest';
import { baseUnits, quantityName } from '../../../runtime/value-types';
import type { Type } from '../../../runtime/value-types';
import { Writer } from '../../writer';
import { propertyKey, quote } from '../names';

// The protocol's types are properties of one interface, where any name is allowed and hides nothing.

function typeOf(type: Type): string {
  switch (type.kind) {
    case 'bool':
      return 'boolean';
    case 'text':
      return 'string';
    case 'enum':
    case 'record':
      return `Types[${quote(type.name)}]`;
    case 'list':
    case 'set':
      return `ReadonlyArray<${typeOf(type.element)}>`;
    case 'optional':
      return `${typeOf(type.inner)} | null`;
    default:
      return 'number';
  }
}

function unitOf(type: Type): string {
  if (type.kind !== 'quantity') return '';
  return `In ${quantityName(type.dimension) === 'time' ? 'whole nanoseconds' : baseUnits(type.dimension)}.`;
}

const FIXED = `
/** A mistake in the protocol that shows only when it runs. The handlers throw it. */
export declare class Fault extends Error {
  /** A place in the list of sites in manifest.json. */
  readonly site: number;
  /** A place in \`rules\`. */
  readonly rule?: number;
}

export interface Codec<P> {
  encode(packet: Packet): { bytes: Uint8Array } | { error: string };
  decode(bytes: Uint8Array): { packet: P } | { error: string };
}

export declare const name: string;
/** The rules' names, by the numbers that \`Host.fired\` gets. */
export declare const rules: readonly string[];
/** Throws a TypeError for an unknown parameter or a value of the wrong type. */
export declare function createHandlers(params?: Params): Handlers;
export declare const codecs: { readonly [P in AnyPacket as P['$type']]: Codec<P> };
export declare const encode: Codec<AnyPacket>['encode'];
export declare const decode: Codec<AnyPacket>['decode'];
`;

const WIRE = `
/** The routing packets as the protocol's layouts describe them. Neither method throws. */
export interface Wire {
  /** The UDP port. */
  readonly port: number;
  /** \`bytes\` are the UDP payload, and \`ttl\` is for the IP header. */
  encode(packet: Packet, sender: number): { bytes: Uint8Array; ttl: number } | { error: string };
  /** One payload may hold several packets. Give each to \`receive\`, in order. */
  decode(bytes: Uint8Array, sender: number, ttl: number): { packets: Packet[] } | { error: string };
}

/** Node n has the IPv4 address \`firstAddress\` plus n. By default, that is "10.0.0.1". */
export declare function createWire(params?: Params, firstAddress?: string): Wire;
`;

export function declarationsOf({ params, enums, records, wire }: Manifest, packets: string[]): string {
  const out = new Writer();
  out.line("import type { Handlers, Packet } from './host.js';");
  out.line("export * from './host.js';\n");
  out.block('export interface Params', () => {
    for (const { name, type, doc, text } of params) {
      out.comment([doc, unitOf(type), `By default, ${text}.`].filter(Boolean).join(' '));
      // An object literal inherits some names, such as `constructor`, and must still fit.
      const inherited = name in Object.prototype ? ' | Function' : '';
      out.line(`${quote(name)}?: ${typeOf(type)}${name === '__proto__' ? '' : inherited};`);
    }
  });
  out.line();
  out.comment("The protocol's enums, records and packets, by name.");
  out.block('export interface Types', () => {
    for (const { name, values } of enums)
      out.line(`${quote(name)}: ${values.map(quote).join(' | ') || 'never'};`);
    for (const record of records) {
      const fields = (): void => {
        if (packets.includes(record.name)) out.line(`readonly $type: ${quote(record.name)};`);
        if (record.name === 'Data') out.line('readonly $payload: Uint8Array;');
        for (const { name, type } of wireFields(record)) {
          out.comment(unitOf(type));
          out.line(`readonly ${propertyKey(name)}: ${typeOf(type)};`);
        }
      };
      out.block(`${quote(record.name)}:`, fields, undefined, '};');
    }
  });
  out.line(`\nexport type AnyPacket = Types[${packets.map(quote).join(' | ')}];`);
  return `${out}\n${FIXED}${wire ? WIRE : ''}`;
}
