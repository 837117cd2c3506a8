// A flattened protocol's format on the wire: its layouts, and how the fields and packets without one travel.

import { TAG_BITS, bitsOf, leadingRows } from '../runtime/layouts/format';
import type { Carried, MessageFormat, Path, Row, WireFormat } from '../runtime/layouts/format';
import { typeText } from '../runtime/value-types';
import type { Type } from '../runtime/value-types';
import { innermost } from '../types/types';
import type { Expr } from './code';
import { memberOf, packetsOf } from './declarations';
import type { Field, Layout, LayoutRow, Protocol, Struct, WireDeclaration } from './declarations';

export const pathOf = (place: Expr): Path =>
  place.kind === 'field' ? [...pathOf(place.record), place.name] : [];

function withPaths(rows: LayoutRow[]): Row<Path, Expr>[] {
  return rows.map(row => {
    if (row.kind === 'list') return { ...row, place: pathOf(row.place), rows: withPaths(row.rows) };
    return 'place' in row ? { ...row, place: pathOf(row.place) } : row;
  });
}

const declaredFields = ({ fields }: Struct): Field[] => fields.filter(({ builtIn }) => !builtIn);

/** The paths to all parts of a value that the rows leave out. A list's items stand for the list. */
export function unplaced(rows: LayoutRow[], type: Type, protocol: Protocol, path: Path = []): Path[] {
  const isHere = (place: Expr): boolean => pathOf(place).join('.') === path.join('.');
  const record = type.kind === 'record' && memberOf(protocol, 'record', type.name);
  // A record with no fields has no line, so it is left out itself.
  if (record && (path.length === 0 || declaredFields(record).length > 0))
    return declaredFields(record).flatMap(field =>
      unplaced(rows, field.type, protocol, [...path, field.name]),
    );
  const row = rows.find(each => (each.kind === 'number' || each.kind === 'list') && isHere(each.place));
  if (!row) return [path];
  if (row.kind !== 'list' || !('element' in type)) return [];
  return unplaced(row.rows, type.element, protocol).map(inner => [...path, ...inner]);
}

/** The fields that neither the layout nor the header has in full. */
export function carriedFields(
  record: Struct,
  layout: Layout,
  wire: WireDeclaration,
  protocol: Protocol,
): Field[] {
  const missing = unplaced(
    [...(wire.header ?? []), ...layout.rows],
    { kind: 'record', name: record.name },
    protocol,
  );
  return record.fields.filter(field => missing.some(([name]) => name === field.name));
}

/** All that decides what the bytes of a type mean. */
function shapeOf(type: Type, protocol: Protocol, within: string[] = []): unknown {
  const name = typeText(innermost(type));
  const member = protocol.members.get(name);
  if (member?.kind === 'enum') return [typeText(type), member.values.map(value => value.name)];
  if (member?.kind !== 'record' || within.includes(name)) return typeText(type);
  return [
    typeText(type),
    member.fields.map(field => [field.name, shapeOf(field.type, protocol, [...within, name])]),
  ];
}

/** FNV-1a. */
export const hashOf = (text: string): number =>
  [...text].reduce((hash, each) => Math.imul(hash ^ each.charCodeAt(0), 0x01000193) >>> 0, 0x811c9dc5);

/** How many bytes the form's `length` leaves for fields. */
function roomIn(form: LayoutRow[] = []): number {
  const [length, offset] = leadingRows(form).find(([{ kind }]) => kind === 'length') ?? [];
  if (length?.kind !== 'length') return 0;
  const fixed = form.reduce((sum, row) => sum + (bitsOf(row) ?? 0), 0);
  const counted = length.of === 'block' ? fixed : fixed - offset! - length.bits;
  return (1 << Math.min(16, length.bits)) - 1 - (counted + TAG_BITS) / 8;
}

export function wireFormatOf(protocol: Protocol): WireFormat<Expr> | undefined {
  const { wire } = protocol;
  if (!wire) return undefined;
  const layouts = [...wire.layouts.values()];
  const tags = new Set<number>();
  const carry = (packet: string, fields: Field[], form: LayoutRow[] | undefined, index: number): Carried => {
    const shape = [packet, fields.map(({ name, type }) => [name, shapeOf(type, protocol)])];
    let tag = hashOf(JSON.stringify(shape)) >>> TAG_BITS;
    while (tags.has(tag)) tag = (tag + 1) % (1 << TAG_BITS);
    tags.add(tag);
    const { first = 0, last = 0 } = form?.find(row => row.kind === 'type') ?? {};
    return { tag, type: first + (index % (last - first + 1)), fields: fields.map(({ name }) => name) };
  };
  const laidOut = layouts.map((layout): MessageFormat<Expr> => {
    const fields = carriedFields(memberOf(protocol, 'record', layout.record)!, layout, wire, protocol);
    // Each variant's fields travel apart, so that a node can take those that it knows.
    const origins = [...new Set(fields.map(({ origin }) => origin))];
    const carried = origins.map((origin, index) =>
      carry(
        layout.record,
        fields.filter(field => field.origin === origin),
        wire.extension,
        index,
      ),
    );
    return { packet: layout.record, ttl: layout.ttl, rows: withPaths(layout.rows), carried };
  });
  const others = packetsOf(protocol)
    .filter(({ name }) => name !== 'Data' && !layouts.some(({ record }) => record === name))
    .map((record, index) => ({
      packet: record.name,
      carried: [carry(record.name, declaredFields(record), wire.other, index)],
    }));
  return {
    port: wire.port,
    header: wire.header && withPaths(wire.header),
    other: wire.other && withPaths(wire.other),
    extension: wire.extension && withPaths(wire.extension),
    room: roomIn(wire.extension),
    messages: [...laidOut, ...others],
  };
}

/** Its fields and values. */
export const expressionsOfRows = (rows: LayoutRow[]): Expr[] =>
  rows.flatMap(row => [
    ...('value' in row && row.value ? [row.value] : []),
    ...('place' in row ? [row.place] : []),
    ...(row.kind === 'list' ? expressionsOfRows(row.rows) : []),
  ]);
