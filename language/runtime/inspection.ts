// What only a simulator can offer: a view of the whole network, and a look inside the handlers.

import type { Alarm, Handlers, Host, NodeState, Scalar } from './host';
import { marksAt } from './marks';
import type { Marks } from './marks';
import { isTable, slotAt, slotsOf } from './tables';
import type { Slot, Table } from './tables';
import { propertyName } from './value-text';

/** What invariants and expectations see. */
export interface Network {
  nodes(): readonly number[];
  state(node: number): NodeState;
  host(node: number): Host;
  handlers(node: number): InspectableHandlers;
  /** The state of the node that just fired, as it was before. */
  previous(): NodeState;
  linked(a: number, b: number): boolean;
  /** A figure of the run so far, or of the same scenario under another of its protocols. */
  metric(name: string, argument: string | null, baseline: string | null): number;
}

type Routine = (state: NodeState, host: Host, ...values: unknown[]) => unknown;

export interface InspectableHandlers extends Handlers {
  readonly functions: Readonly<Record<string, Routine>>;
  /** Each machine's instance for the given keys, which need not exist yet. */
  readonly machines: Readonly<Record<string, Routine>>;
  /** In the manifest's order. A broken invariant throws a Fault. */
  readonly invariants: readonly ((state: NodeState, host: Host, network: Network) => void)[];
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

/** The entries of a table or the running timers of a timer, in either form that a store may have. */
export function entriesOf(
  store: Table | Marks,
  now: number,
): { keys: readonly Scalar[]; value: unknown; deadline: number }[] {
  if (isTable(store)) return slotsOf(store).map(slot => ({ ...slot, keys: keysOfSlot(slot) }));
  return marksAt(store, now)
    .map(entry => ({ ...entry, value: null }))
    .sort((a, b) => a.deadline - b.deadline);
}

/** The entry or timer that an alarm is for. A buffer's alarm has none. */
export function slotFor({ store, key }: Alarm, state: NodeState): Slot | null {
  const table = state[propertyName(store)];
  return isTable(table) ? slotAt(table, key) : null;
}
