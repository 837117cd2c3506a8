// What a flattened protocol does with its stores and packets, which lets a target take short cuts.

import { innermost, recordNames } from '../types/types';
import type { Expr, Statement } from './code';
import { memberOf, membersOf, rulesFor } from './declarations';
import type { Member, Protocol, Struct } from './declarations';
import { footprintOf, footprintOfMember, withCallees } from './footprint';
import { allStatements, expressionsIn } from './walk';

/** Everything that has code, overridden routines included. */
export function codeOf(protocol: Protocol): Member[] {
  return [...new Set([...protocol.members.values(), ...[...protocol.versions.values()].flat()])];
}

export function statementsOf(protocol: Protocol): Statement[] {
  return codeOf(protocol).flatMap(member => ('body' in member ? allStatements(member.body) : []));
}

const observations = new WeakMap<Protocol, ReturnType<typeof withCallees>>();

/** What the invariants read, and the functions that they call. */
export function observedBy(protocol: Protocol): ReturnType<typeof withCallees> {
  if (!observations.has(protocol)) {
    const bodies = membersOf(protocol, 'invariant').flatMap(({ body }) => body);
    const footprint = withCallees(footprintOf(...bodies), { protocol });
    const measures = [...membersOf(protocol, 'invariant'), ...footprint.callees]
      .flatMap(expressionsIn)
      .some(expr => expr.kind === 'operation' && expr.operation === 'distance');
    // `distance` reads the coordinates without naming them.
    for (const axis of measures ? ['x', 'y', 'z'] : []) footprint.reads.add(`field ${axis}`);
    observations.set(protocol, footprint);
  }
  return observations.get(protocol)!;
}

const assigned = new WeakMap<Protocol, Set<string>>();

/** As `Record.field`, for each type that the record may have. */
export const qualifiedNames = ({ record, name }: Expr & { kind: 'field' }): string[] =>
  recordNames(record.type).map(owner => `${owner}.${name}`);

/** The fields that some code assigns to, as `Record.field`. */
export function assignedFields(protocol: Protocol): Set<string> {
  if (!assigned.has(protocol)) {
    const names = statementsOf(protocol).flatMap(each =>
      each.kind === 'assign' && each.place.kind === 'field' ? qualifiedNames(each.place) : [],
    );
    assigned.set(protocol, new Set(names));
  }
  return assigned.get(protocol)!;
}

const markTables = new WeakMap<Protocol, Set<string>>();

/** Whether a table has two numeric keys, a lifetime and no values, and rules only `add` to it and ask `has`. */
export function isMarkTable(protocol: Protocol, name: string): boolean {
  if (!markTables.has(protocol)) {
    const changed = statementsOf(protocol).flatMap(each =>
      each.kind === 'expire' || each.kind === 'keep' || each.kind === 'erase' ? each.store : [],
    );
    const asked = codeOf(protocol)
      .flatMap(expressionsIn)
      .flatMap(expr => (expr.kind === 'query' && expr.query !== 'has' ? expr.store : []));
    const tables = membersOf(protocol, 'table').filter(
      ({ name, keys, value, lifetime }) =>
        lifetime &&
        !value &&
        keys.length === 2 &&
        keys.every(({ type }) => type.kind === 'int' || type.kind === 'node') &&
        ![...changed, ...asked].includes(name) &&
        !observedBy(protocol).reads.has(`store ${name}`) &&
        rulesFor(protocol, 'expire', name).length === 0,
    );
    markTables.set(protocol, new Set(tables.map(table => table.name)));
  }
  return markTables.get(protocol)!.has(name);
}

/** The records and packets that a variable, table, field or event can hold. */
function storedRecords(protocol: Protocol): string[] {
  const types = [...protocol.members.values()].flatMap(member => {
    if (member.kind === 'table') return member.value ?? [];
    const parts =
      member.kind === 'record'
        ? member.fields
        : member.kind === 'machine'
          ? member.variables
          : member.kind === 'event'
            ? member.parameters
            : [];
    return member.kind === 'variable' ? member.type : parts.map(({ type }) => type);
  });
  return types.map(innermost).flatMap(type => (type.kind === 'record' ? type.name : []));
}

/** Whether a node can keep a packet of this type beyond the event that brought it. */
export function canKeep(protocol: Protocol, packet: string): boolean {
  return packet === 'Data' || storedRecords(protocol).includes(packet);
}

export function canSenseSignal(protocol: Protocol): boolean {
  return (
    storedRecords(protocol).some(name => memberOf(protocol, 'record', name)?.packet) ||
    codeOf(protocol)
      .flatMap(expressionsIn)
      .some(expr => expr.kind === 'field' && expr.name === 'signal')
  );
}

/** Whether any code reads a node's own `position`. */
export const sensesPosition = (protocol: Protocol): boolean =>
  codeOf(protocol)
    .flatMap(expressionsIn)
    .some(expr => expr.kind === 'sensor' && expr.name === 'position');

/**
 * Whether one copy of a record can serve several nodes: no code assigns to its fields, nor to those of a record
 * inside it. An inner record must have no added field, whose default may differ between the nodes.
 */
export function isReadOnly(protocol: Protocol, record: Struct): boolean {
  const parts = new Set([record]);
  for (const { fields } of parts)
    for (const { type } of fields) {
      const inner = innermost(type);
      const part = inner.kind === 'record' && memberOf(protocol, 'record', inner.name);
      if (part && part.fields.some(({ added }) => added)) return false;
      if (part) parts.add(part);
    }
  const owners = ['Packet', ...[...parts].map(({ name }) => name)];
  return ![...assignedFields(protocol)].some(field => owners.includes(field.split('.')[0]));
}

/** Whether it takes data out of a buffer or the interface queue. */
export const takesData = (expr: Expr): boolean =>
  (expr.kind === 'query' && (expr.query === 'release' || expr.query === 'extract')) ||
  (expr.kind === 'operation' && expr.operation === 'reclaim');

/** Whether a packet is sent whose type shows only when it runs: one of several types, or one that a timer has kept. */
export const sendsAnyType = (protocol: Protocol): boolean =>
  statementsOf(protocol).some(
    each => each.kind === 'send' && (each.packet.type.kind === 'union' || each.timer),
  );

const sendTimers = new WeakMap<Protocol, Set<string>>();

/** Whether some send names this timer after `as`. */
export function keepsSends(protocol: Protocol, store: string): boolean {
  if (!sendTimers.has(protocol)) {
    const stores = statementsOf(protocol).flatMap(each =>
      each.kind === 'send' ? (each.timer?.store ?? []) : [],
    );
    sendTimers.set(protocol, new Set(stores));
  }
  return sendTimers.get(protocol)!.has(store);
}

/** Whether any send chooses its own transmit power. */
export const setsPower = (protocol: Protocol): boolean =>
  statementsOf(protocol).some(each => each.kind === 'send' && each.power !== undefined);

/** The oracles that a node can come to ask. A routine that an override has put out of use does not count. */
export function oraclesOf(protocol: Protocol): string[] {
  const roots = [...protocol.members.values()].filter(
    ({ kind }) => !['function', 'action', 'invariant'].includes(kind),
  );
  const asks = (member: Member): boolean =>
    expressionsIn(member).some(expr => expr.kind === 'operation' && expr.operation === 'positionOf');
  const reachesOne = (root: Member): boolean =>
    [root, ...withCallees(footprintOfMember(root), { protocol }).callees].some(asks);
  return codeOf(protocol).some(asks) && roots.some(reachesOne) ? ['positions'] : [];
}
