import { MOST_ENTRIES, MOST_ITEMS, fail } from './faults';
import type { Alarm, DataPacket, Host, Scalar } from './host';
import { marksAt } from './marks';
import type { Marks } from './marks';
import { checkDelay } from './values';

/** A table entry, or a running timer. */
export interface Slot {
  /** Null where there is just one, which is the map's own key. */
  readonly keys: readonly Scalar[] | null;
  value: unknown;
  /** Infinity when it never expires. */
  deadline: number;
  /** When its pending alarm is due. A later deadline sets no new alarm until that one has rung. */
  armed: number;
  /** The host's mark of the firing that set the deadline. */
  setBy: number;
}

export type Table = Map<Scalar, Slot>;

/** A machine's instance, which also has the machine's variables. */
export interface Instance {
  $keys: readonly Scalar[];
  $state: string;
}

/** One key for two numbers; a small integer where they allow it, because a Map is fastest with those. */
export function pair(a: number, b: number): Scalar {
  return a >= 0 && a < 0x1000 && b >= 0 && b < 2 ** 40 ? b * 0x1000 + a : `${a},${b}`;
}

export function lookup(table: Table, key: Scalar): unknown {
  const slot = table.get(key);
  return slot === undefined ? null : slot.value;
}

export function values(table: Table): unknown[] {
  const all = [];
  for (const slot of table.values()) all.push(slot.value);
  return all;
}

export function remaining(host: Host, table: Table, key: Scalar): number | null {
  const slot = table.get(key);
  return slot === undefined || slot.deadline === Infinity ? null : Math.max(0, slot.deadline - host.now());
}

function checkRoom(store: Map<Scalar, unknown>, site: number): void {
  if (store.size >= MOST_ENTRIES) fail(`a table would have more than ${MOST_ENTRIES} entries`, site);
}

/** A replaced entry keeps its place and its deadline. */
export function put(table: Table, key: Scalar, keys: Slot['keys'], value: unknown, site: number): void {
  const slot = table.get(key);
  if (slot !== undefined) {
    slot.value = value;
    return;
  }
  checkRoom(table, site);
  table.set(key, { keys, value, deadline: Infinity, armed: Infinity, setBy: -1 });
}

function setDeadline(host: Host, slot: Slot, store: string, key: Scalar, due: number): void {
  if (due !== slot.deadline) slot.setBy = host.firing ?? -1;
  slot.deadline = due;
  if (slot.armed <= due) return;
  slot.armed = due;
  host.setAlarm({ due, store, key });
}

export function expire(
  host: Host,
  table: Table,
  store: string,
  key: Scalar,
  delay: number,
  site: number,
): void {
  const slot = table.get(key);
  if (slot !== undefined) setDeadline(host, slot, store, key, host.now() + checkDelay(delay, site));
}

/** Like `expire`, but never brings a deadline forward. */
export function keep(
  host: Host,
  table: Table,
  store: string,
  key: Scalar,
  delay: number,
  site: number,
): void {
  const slot = table.get(key);
  if (slot === undefined) return;
  const due = host.now() + checkDelay(delay, site);
  if (due > slot.deadline || slot.deadline === Infinity) setDeadline(host, slot, store, key, due);
}

/** The slot whose time has come, if the alarm is still the one that it waits for. */
export function due(host: Host, table: Table, alarm: Alarm): Slot | undefined {
  const slot = table.get(alarm.key);
  if (slot === undefined || slot.armed !== alarm.due) return undefined;
  slot.armed = Infinity;
  if (slot.deadline <= alarm.due) return slot;
  setDeadline(host, slot, alarm.store, alarm.key, slot.deadline);
  return undefined;
}

/** Removes an expired entry, unless a rule gave it more time. */
export function retire(table: Table, key: Scalar, slot: Slot): void {
  if (slot.armed === Infinity && table.get(key) === slot) table.delete(key);
}

export function adopt(
  machine: Map<Scalar, Instance>,
  key: Scalar,
  instance: Instance,
  site: number,
): Instance {
  if (!machine.has(key)) {
    checkRoom(machine, site);
    machine.set(key, instance);
  }
  return instance;
}

/** Oldest first. */
export interface DataBuffer {
  held: { data: DataPacket; deadline: number }[];
  armed: boolean;
}

function dropOldest(host: Host, buffer: DataBuffer, reason: string): void {
  const { data } = buffer.held.shift()!;
  host.released(data);
  host.drop(data, reason);
}

function arm(host: Host, buffer: DataBuffer, store: string): void {
  if (buffer.armed || buffer.held.length === 0 || buffer.held[0].deadline === Infinity) return;
  buffer.armed = true;
  host.setAlarm({ due: buffer.held[0].deadline, store, key: 0 });
}

export function hold(
  host: Host,
  buffer: DataBuffer,
  store: string,
  data: DataPacket,
  limit: number,
  timeout: number,
  site: number,
): void {
  if (buffer.held.length >= MOST_ITEMS) fail(`a buffer would hold more than ${MOST_ITEMS} packets`, site);
  buffer.held.push({ data, deadline: host.now() + Math.max(0, timeout) });
  host.buffered(data);
  if (buffer.held.length > limit) dropOldest(host, buffer, 'buffer full');
  arm(host, buffer, store);
}

export function sweep(host: Host, buffer: DataBuffer, alarm: Alarm): void {
  buffer.armed = false;
  while (buffer.held.length > 0 && buffer.held[0].deadline <= alarm.due) {
    dropOldest(host, buffer, 'buffer timeout');
  }
  arm(host, buffer, alarm.store);
}

export function holds(buffer: DataBuffer, destination: number): boolean {
  const { held } = buffer;
  for (let index = 0; index < held.length; index++)
    if (held[index].data.destination === destination) return true;
  return false;
}

export function destinations(buffer: DataBuffer): number[] {
  return [...new Set(buffer.held.map(({ data }) => data.destination))];
}

export function release(host: Host, buffer: DataBuffer, destination: number): DataPacket[] {
  if (!holds(buffer, destination)) return [];
  const leaving = buffer.held.filter(({ data }) => data.destination === destination).map(({ data }) => data);
  buffer.held = buffer.held.filter(({ data }) => data.destination !== destination);
  for (const data of leaving) host.released(data);
  return leaving;
}

/** The entries of a table or the running timers of a timer, in either form that a store may have. */
export function entriesOf(
  store: Table | Marks,
  now: number,
): { keys: readonly Scalar[]; value: unknown; deadline: number }[] {
  if (store instanceof Map) return [...store].map(([key, slot]) => ({ ...slot, keys: slot.keys ?? [key] }));
  return marksAt(store, now)
    .map(entry => ({ ...entry, value: null }))
    .sort((a, b) => a.deadline - b.deadline);
}
