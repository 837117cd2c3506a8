// The lowered form of a protocol: one layer for each `protocol` block, and what flattening them gives.

import type { Row } from '../runtime/layouts/format';
import type { Described } from '../runtime/manifest';
import type { Span } from '../runtime/source';
import type { Type } from '../runtime/value-types';
import { recordNames } from '../types/types';
import type { Expr, Local, StateClause, Statement } from './code';

export interface Param extends Described {
  kind: 'param';
  constant: boolean;
  override: boolean;
  type: Type;
  value: Expr;
  text: string;
}

export interface Enum extends Described {
  kind: 'enum';
  values: EnumValue[];
}

export interface EnumValue extends Described {
  kind: 'enumValue';
  type: Type;
}

export interface Field extends Described {
  kind: 'field';
  type: Type;
  /** Set by the runtime, not by a constructor. */
  builtIn: boolean;
  /** Added by `extend`, so a packet from another variant may lack it. */
  added: boolean;
  value?: Expr;
}

/** A packet's size is the sum of its `sizes`, in which `subject` is the packet. */
export interface Struct extends Described {
  kind: 'record';
  packet: boolean;
  extend: boolean;
  fields: Field[];
  sizes: { subject: Local; value: Expr }[];
}

export interface Variable extends Described {
  kind: 'variable';
  type: Type;
  value: Expr;
}

export interface Table extends Described {
  kind: 'table';
  keys: Local[];
  value?: Type;
  lifetime?: Expr;
}

export interface DataBuffer extends Described {
  kind: 'buffer';
  limit?: Expr;
  timeout?: Expr;
  /** The packet that is pushed out when there is one too many. Otherwise, or where it is none, the oldest. */
  victim?: Expr;
}

export interface Timer extends Described {
  kind: 'timer';
  /** `Machine.name` for a machine's timer, which has the machine's keys. */
  store: string;
  keys: Local[];
}

export interface State extends Described {
  kind: 'state';
}

export interface Machine extends Described {
  kind: 'machine';
  extend: boolean;
  keys: Local[];
  states: State[];
  variables: Variable[];
  timers: Timer[];
}

export interface Counter extends Described {
  kind: 'counter';
  /** For `samples`: a counter that also keeps a value each time. */
  sampled?: Type;
}

export interface OwnEvent extends Described {
  kind: 'event';
  parameters: Local[];
}

/** A function has no effects; an action may. */
export interface Routine extends Described {
  kind: 'function' | 'action';
  override: boolean;
  parameters: Local[];
  result: Type;
  body: Statement[];
  extent: Span;
}

export type PacketEvent = 'originate' | 'receive' | 'overhear' | 'failure';

/**
 * `subject` is the packet type (`Packet` for any), the timer's or table's store, or the event's name.
 * Of several packet types it is the first, and `subjectsOf` gives them all.
 * `binders` take the packet and the neighbour; the keys and the entry's value; or the event's values.
 */
export interface Trigger {
  kind: 'start' | PacketEvent | 'timer' | 'expire' | 'event';
  subject: string;
  binders: Local[];
  text: string;
  span: Span;
}

export type Clause =
  { kind: 'bind'; local: Local; value: Expr } | { kind: 'test'; condition: Expr; text: string } | StateClause;

export interface Rule extends Described {
  kind: 'rule';
  override: boolean;
  placement?: { side: 'before' | 'after'; anchor: string; span: Span };
  trigger: Trigger;
  clauses: Clause[];
  body: Statement[];
  extent: Span;
}

export interface Invariant extends Described {
  kind: 'invariant';
  override: boolean;
  body: Statement[];
}

export interface Removal {
  kind: 'rule' | 'invariant';
  name: string;
  span: Span;
}

/** How a trace file shows the packet `record`, or any with `Packet`. In its code, `subject` is the packet. */
export interface PacketTrace {
  record: string;
  subject: Local;
  type?: string;
  destination?: Expr;
  ttl?: Expr;
  lines?: { old: string; new: string; values: Expr[] };
}

export type LayoutRow = Row<Expr, Expr>;

/** How the packet `record` is laid out on the wire. */
export interface Layout {
  record: string;
  /** For the IP header, in place of the packet's own. */
  ttl?: Expr;
  rows: LayoutRow[];
  span: Span;
}

/** What all of a protocol's packets share on the wire. */
export interface WireDeclaration {
  port: Expr;
  header?: LayoutRow[];
  other?: LayoutRow[];
  extension?: LayoutRow[];
}

// prettier-ignore
export type Member =
  | Param | Enum | EnumValue | Struct | Variable | Table | DataBuffer | Timer | Machine | Counter
  | OwnEvent | Routine | Rule | Invariant;

export interface Layer {
  name: string;
  uri: string;
  /** The layers that its code was checked against. */
  bases: Layer[];
  members: Member[];
  removals: Removal[];
  traces?: PacketTrace[];
  wire?: WireDeclaration;
  layouts?: Layout[];
}

export interface Protocol extends Described {
  kind: 'protocol';
  /** Bases first, its own last. */
  layers: Layer[];
  /** What each name means once overrides and extensions are applied. */
  members: Map<string, Member>;
  /** Every version of each routine, oldest first, for `super`. */
  versions: Map<string, Routine[]>;
  /** In firing order. */
  rules: Rule[];
  /** The newest `wire`, and the layouts under it by packet, in the order in which they are tried. */
  wire?: WireDeclaration & { owner: Layer; layouts: Map<string, Layout> };
}

export function membersOf<K extends Member['kind']>(protocol: Protocol, kind: K): (Member & { kind: K })[] {
  return [...protocol.members.values()].filter(
    (member): member is Member & { kind: K } => member.kind === kind,
  );
}

export function memberOf<K extends Member['kind']>(
  protocol: Protocol,
  kind: K,
  name: string,
): (Member & { kind: K }) | undefined {
  const member = protocol.members.get(name);
  return member?.kind === kind ? (member as Member & { kind: K }) : undefined;
}

/** Those that can be sent. Data is first. */
export const packetsOf = (protocol: Protocol): Struct[] =>
  membersOf(protocol, 'record').filter(record => record.packet && record.name !== 'Packet');

/** The node's own timers, then those of its machines. */
export function timersOf(protocol: Protocol): Timer[] {
  return [...membersOf(protocol, 'timer'), ...membersOf(protocol, 'machine').flatMap(({ timers }) => timers)];
}

export function transitionOf(rule: Rule): StateClause | undefined {
  return rule.clauses.find(clause => clause.kind === 'state');
}

export function subjectsOf({ subject, binders: [first] }: Trigger): string[] {
  return first?.type.kind === 'union' ? recordNames(first.type) : [subject];
}

/** The rules that an event is offered to, in order. */
export function rulesFor(protocol: Protocol, kind: Trigger['kind'], subject: string): Rule[] {
  const onPacket = ['receive', 'overhear', 'failure'].includes(kind);
  return protocol.rules.filter(
    ({ trigger }) =>
      trigger.kind === kind &&
      (subjectsOf(trigger).includes(subject) || (onPacket && trigger.subject === 'Packet')),
  );
}
