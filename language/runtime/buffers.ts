import { MOST_ITEMS, fail } from './faults';
import type { Alarm, DataPacket, Host } from './host';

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
