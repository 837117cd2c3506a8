// What only a simulator can offer: a view of the whole network, and a look inside the handlers.

import type { DataBuffer } from './buffers';
import { Fault } from './faults';
import type { Alarm, Handlers, Host, NodeState, Scalar } from './host';
import type { Instance } from './machines';
import { liveMarks, marksName } from './marks';
import type { Marks } from './marks';
import { createTable, isTable, pair, put, slotAt, slotsOf } from './tables';
import type { Slot, Table } from './tables';
import { propertyName } from './value-text';

/** What invariants and expectations see. */
export interface Network {
  nodes(): readonly number[];
  role(name: string): readonly number[];
  /** The nodes whose protocol has a member of this name. */
  nodesWith(name: string): readonly number[];
  state(node: number): NodeState;
  host(node: number): Host;
  handlers(node: number): InspectableHandlers;
  /** The node, once it is sure that its protocol has this member. Otherwise it throws `unreadable`. */
  having(node: number, name: string, signature: string, site: number): number;
  /** A field's value, which is undefined where the record comes from a variant without that field. */
  present<T>(value: T | undefined, name: string, site: number): T;
  /** A table in its plain form. */
  table(state: NodeState, name: string, host: Host): Table;
  /** For the debugger, and the first release's exported modules: a copy of the state before the firing. */
  previous(): NodeState;
  linked(a: number, b: number): boolean;
  hopsBetween(a: number, b: number): number | null;
  /** A figure of the run so far, or of the same scenario under another of its protocols. */
  metric(
    name: string,
    argument: string | null,
    baseline: string | null,
    site: number,
  ): number | readonly number[];
  mean(values: readonly number[], site: number): number;
  percentile(values: readonly number[], percent: number, site: number): number;
}

/** An invariant or expectation reads something that a node's protocol does not have. */
export const unreadable = (message: string, site: number): Fault =>
  Object.assign(new Fault(message, site), { isUnreadable: true });

export const isUnreadable = (fault: Fault): boolean => 'isUnreadable' in fault;

/** Stands for all of a table's entries, or all of a record's fields. */
export const WHOLE = '$whole';

/** An invariant says what it reads, so that it need not be checked again until that changes. */
export interface ObservedNetwork extends Network {
  /** Returns `owner`: a state, record, machine, table or buffer. */
  read<T extends object>(owner: T, part: Scalar): T;
  /** What is read can change without a write, as the time does. */
  unsteady<T>(value: T): T;
  /** Calls a function of a node. */
  call(node: number, name: string, ...values: unknown[]): unknown;
  /** A loop whose passes stand alone, so that each may run again by itself. */
  each<T>(site: number, items: readonly T[], pass: (item: T) => void): void;
  /** Works a value out with the present firing undone. */
  before<T>(work: () => T): T;
}

/** Hears of each write just before it, from handlers that have invariants. A host may have one as `journal`. */
export interface Journal {
  /** A variable or a field. */
  property(owner: object, name: string): void;
  entry(table: Table, key: Scalar): void;
  instance(machine: Map<Scalar, Instance>, key: Scalar): void;
  buffer(buffer: DataBuffer): void;
}

type Routine = (state: NodeState, host: Host, ...values: unknown[]) => unknown;

export interface InspectableHandlers extends Handlers {
  readonly functions: Readonly<Record<string, Routine>>;
  /** Each machine's instance for the given keys, which need not exist yet. */
  readonly machines: Readonly<Record<string, Routine>>;
  /** In the manifest's order. A broken invariant throws a Fault. */
  readonly invariants: readonly ((state: NodeState, host: Host, network: ObservedNetwork) => void)[];
  /** The values that the manifest's `wire` refers to. */
  wireValues?(): Scalar[];
  /** Absent from the first release's exported modules. */
  readonly observation?: {
    /** What the invariants read. The journal hears of every write to these. */
    readonly resources: readonly string[];
    /** The functions that the invariants call, with the network as their first value. */
    readonly functions: Readonly<Record<string, Routine>>;
  };
}

/** Called by the instrumented build of the handlers. Sites are places in the manifest's list. */
export interface Probe {
  /** Whether statements are reported. */
  readonly armed: boolean;
  consider(rule: number): void;
  /** Notes a value that the next `test` compares, and returns it. */
  operand<T>(value: T): T;
  test(site: number, passed: boolean): boolean;
  transition(keys: readonly unknown[], from: string): void;
  statement(site: number, locals: readonly unknown[]): void;
  enter(): void;
  leave(): void;
}

export const keysOfSlot = (slot: Slot): readonly Scalar[] => slot.keys ?? [slot.key!];

/** The first release's exported modules keep marks alone: from cell 13 on, two keys and a deadline each. */
function releasedMarks(cells: number[], now: number): ReturnType<typeof liveMarks> {
  const live = [];
  for (let at = 13; at < cells.length; at += 3)
    if (cells[at + 2] > now) live.push({ keys: cells.slice(at, at + 2), deadline: cells[at + 2] });
  return live;
}

/** A table or timer in its plain form, for reading. Where there are marks, it is a copy that has those too. */
export function plainTable(state: NodeState, name: string, host: Host): Table {
  const store = state[propertyName(name)] as Table | number[];
  const marks = state[marksName(name)] as Marks | undefined;
  if (isTable(store) && !marks) return store;
  const entries = isTable(store)
    ? [...slotsOf(store), ...liveMarks(host, marks!)]
    : releasedMarks(store, host.now());
  const table = createTable();
  for (const { keys, deadline } of entries.sort((a, b) => a.deadline - b.deadline)) {
    const key = pair(keys![0] as number, keys![1] as number);
    put(table, key, keys, null, 0);
    slotAt(table, key)!.deadline = deadline;
  }
  return table;
}

/** The entries of a table, or the running timers of a timer. */
export function entriesOf(
  state: NodeState,
  name: string,
  host: Host,
): { keys: readonly Scalar[]; value: unknown; deadline: number }[] {
  return slotsOf(plainTable(state, name, host)).map(slot => ({ ...slot, keys: keysOfSlot(slot) }));
}

/** The entry or timer that an alarm is for. A buffer's alarm has none. */
export function slotFor({ store, key }: Alarm, state: NodeState): Slot | null {
  const table = state[propertyName(store)];
  return isTable(table) ? slotAt(table, key) : null;
}
