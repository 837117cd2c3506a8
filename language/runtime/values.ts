import { ln, square } from './elementary';
import { LARGEST_PACKET, MOST_ITEMS, fail } from './faults';
import type { DataPacket, Host, Packet, Vector } from './host';
import { atan2, cos } from './trigonometry';

/** Lists never change, so one empty list serves everywhere. */
export const EMPTY: readonly never[] = [];

export function divide(a: number, b: number, site: number): number {
  return b === 0 ? fail('division by zero', site) : finite(a / b, site);
}

/** The result has the divisor's sign, so that `-1 % 4` is 3. */
export function modulo(a: number, b: number, site: number): number {
  if (b === 0) fail('division by zero', site);
  const rest = a % b;
  return rest !== 0 && rest < 0 !== b < 0 ? rest + b : rest + 0;
}

/** Rounds down, to go with `modulo`. Taking the rest off first keeps it exact where `a / b` would round up. */
export function div(a: number, b: number, site: number): number {
  if (b === 0) fail('division by zero', site);
  const rest = a % b;
  return (a - rest) / b + (rest !== 0 && rest < 0 !== b < 0 ? -1 : 0);
}

/** The language has one zero, so its sign must not choose between pi and -pi. */
export const angle = (y: number, x: number): number => atan2(y + 0, x + 0);

export function finite(value: number, site: number): number {
  return Number.isFinite(value) ? value : fail('the result is not a finite number', site);
}

export function whole(value: number, site: number): number {
  return Number.isSafeInteger(value) ? value + 0 : fail('the result is too large for a whole number', site);
}

function widthOf(low: number, high: number, site: number): number {
  return low > high ? fail("random's first end is above its second", site) : high - low;
}

export function randomBetween(host: Host, low: number, high: number, site: number): number {
  return low + finite(widthOf(low, high, site), site) * host.random();
}

/** Both ends are included. */
export function randomWhole(host: Host, low: number, high: number, site: number): number {
  const choices = whole(widthOf(low, high, site) + 1, site);
  return low + Math.floor(choices * host.random(choices));
}

/** By Box and Muller's method, which always takes two draws. */
export function normal(host: Host, mean: number, deviation: number, site: number): number {
  if (deviation < 0) fail('the standard deviation is negative', site);
  const radius = Math.sqrt(-2 * ln(1 - host.random()));
  return finite(mean + deviation * (radius * cos(2 * Math.PI * host.random())), site);
}

export function distance(a: Vector, b: Vector): number {
  return Math.sqrt(square(a.x - b.x) + square(a.y - b.y) + square((a.z ?? 0) - (b.z ?? 0)));
}

export function magnitude(vector: Vector): number {
  return Math.sqrt(square(vector.x) + square(vector.y) + square(vector.z ?? 0));
}

/** A host's place or velocity as a rule's value. */
export const vector = ({ x, y, z = 0 }: Vector): Vector => ({ x, y, z });

export function positionOf(host: Host, node: number, site: number): Vector {
  if (!host.positionOf)
    return fail("this protocol needs other nodes' positions, but the host has no positionOf", site);
  return vector(host.positionOf(node));
}

function checkLength(length: number, site: number): void {
  if (length > MOST_ITEMS) fail(`a list or set would have more than ${MOST_ITEMS} items`, site);
}

export function range(first: number, last: number, site: number): number[] {
  checkLength(last - first + 1, site);
  return Array.from({ length: last - first + 1 }, (_, index) => first + index);
}

export function append<T>(items: readonly T[], item: T, site: number): readonly T[] {
  checkLength(items.length + 1, site);
  return items.toSpliced(items.length, 0, item);
}

export function concat<T>(a: readonly T[], b: readonly T[], site: number): readonly T[] {
  checkLength(a.length + b.length, site);
  return [...a, ...b];
}

export function include<T>(items: readonly T[], item: T, site: number): readonly T[] {
  return items.includes(item) ? items : append(items, item, site);
}

export function distinct<T>(items: readonly T[]): T[] {
  return [...new Set(items)];
}

export function without<T>(items: readonly T[], unwanted: readonly T[]): T[] {
  return items.filter(item => !unwanted.includes(item));
}

export function sameList<T>(a: readonly T[], b: readonly T[]): boolean {
  return a.length === b.length && a.every((item, index) => item === b[index]);
}

export function sameSet<T>(a: readonly T[], b: readonly T[]): boolean {
  return a.length === b.length && a.every(item => b.includes(item));
}

export function indexOf<T>(items: readonly T[], item: T): number | null {
  const index = items.indexOf(item);
  return index < 0 ? null : index;
}

export function flatMap<T, U>(items: readonly T[], expand: (item: T) => readonly U[], site: number): U[] {
  const all: U[] = [];
  for (const item of items) {
    for (const part of expand(item)) all.push(part);
    checkLength(all.length, site);
  }
  return all;
}

/** The items, and all that `next` leads to from them, each once, nearest first. */
export function reach(items: readonly number[], next: (node: number) => readonly number[]): number[] {
  const found = new Set(items);
  for (const node of found) for (const following of next(node)) found.add(following);
  return [...found];
}

/** `check` is `whole` or `finite`, as for `+`. */
export function sum<T>(
  items: readonly T[],
  measure: (item: T) => number,
  check: typeof whole,
  site: number,
): number {
  let total = 0;
  for (const item of items) total = check(total + measure(item), site);
  return total;
}

/** The first item with the least measure times `sign`. */
export function extreme<T>(items: readonly T[], measure: (item: T) => number, sign: number): T | null {
  let best: T | null = null;
  let least = Infinity;
  for (const item of items) {
    const value = sign * measure(item);
    if (value < least) [best, least] = [item, value];
  }
  return best;
}

/** All the items with the least measure times `sign`. */
export function extremes<T>(items: readonly T[], measure: (item: T) => number, sign: number): T[] {
  let best: T[] = [];
  let least = Infinity;
  for (const item of items) {
    const value = sign * measure(item);
    if (value < least) [best, least] = [[], value];
    if (value === least) best.push(item);
  }
  return best;
}

/** Equal items keep their order. */
export function sortBy<T>(items: readonly T[], measure: (item: T) => number): T[] {
  return [...items].sort((a, b) => measure(a) - measure(b));
}

export function checkDelay(delay: number, site: number): number {
  return delay < 0 ? fail('the delay is negative', site) : delay;
}

/** `packet` is already a copy. As in IP, nothing leaves with a TTL below 1. */
export function send(
  host: Host,
  packet: Packet,
  to: number,
  size: number,
  delay: number,
  site: number,
  power?: number,
): void {
  if (power !== undefined && !(power > 0)) fail(`a transmit power is above 0W, not ${power}W`, site);
  if (size < 0 || size > LARGEST_PACKET) fail(`a packet has 0B to ${LARGEST_PACKET}B, not ${size}B`, site);
  if (packet.ttl >= 1) host.send(packet, to, Math.ceil(size), checkDelay(delay, site), power);
  else if (packet.$type === 'Data') host.drop(packet as DataPacket, 'ttl expired');
}

export function andThen<T, U>(value: T | null, next: (value: T) => U): U | null {
  return value === null ? null : next(value);
}

export function deliver(host: Host, data: DataPacket, site: number): void {
  if (data.destination !== host.address)
    fail('this data is for another node, so it cannot be delivered here', site);
  host.deliver(data);
}

/** Only data is accounted for, so any other packet needs nothing done. */
export function discard(host: Host, packet: Packet, reason: string): void {
  if (packet.$type === 'Data') host.drop(packet as DataPacket, reason);
}

export function sample(host: Host, samples: string, value: number): void {
  host.count(samples, 1);
  host.record?.(samples, value);
}
