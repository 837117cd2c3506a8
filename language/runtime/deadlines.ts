import type { Alarm, Host, Scalar } from './host';
import { erase, slotAt } from './tables';
import type { Slot, Table } from './tables';
import { checkDelay } from './values';

export function remaining(host: Host, table: Table, key: Scalar): number | null {
  const slot = slotAt(table, key);
  return slot === null || slot.deadline === Infinity ? null : Math.max(0, slot.deadline - host.now());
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
  const slot = slotAt(table, key);
  if (slot !== null) setDeadline(host, slot, store, key, host.now() + checkDelay(delay, site));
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
  const slot = slotAt(table, key);
  if (slot === null) return;
  const due = host.now() + checkDelay(delay, site);
  if (due > slot.deadline || slot.deadline === Infinity) setDeadline(host, slot, store, key, due);
}

/** The slot whose time has come, if the alarm is still the one that it waits for. */
export function due(host: Host, table: Table, alarm: Alarm): Slot | null {
  const slot = slotAt(table, alarm.key);
  if (slot === null || slot.armed !== alarm.due) return null;
  slot.armed = Infinity;
  if (slot.deadline <= alarm.due) return slot;
  setDeadline(host, slot, alarm.store, alarm.key, slot.deadline);
  return null;
}

/** Removes an expired entry, unless a rule gave it more time. */
export function retire(table: Table, key: Scalar, slot: Slot): void {
  if (slot.armed === Infinity && slot.key !== null) erase(table, key);
}
