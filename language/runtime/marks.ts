import { checkRoom } from './faults';
import type { Alarm, Host } from './host';
import { has, pair, put, slotAt } from './tables';
import type { Table } from './tables';
import { checkDelay } from './values';

/**
 * A quicker home for most entries of a table that has two numbers as keys, no values and no rule for
 * their expiry: what flooding protocols use to tell duplicates. It is an open-addressed hash table that sets
 * no alarms. Cell 0 counts the used places; each place is two keys, a deadline, and the turn that its alarm
 * would have had. The first few places repeat recent marks, so that most duplicates are told without a trip
 * to memory. An entry that is written again while it lives moves to the plain table.
 */
export type Marks = number[];

/** What marks need to end at the very event at which an alarm would. With any other host, all entries are plain. */
export interface OrderingHost extends Host {
  /** The turn that an alarm set now would have among the events of its time. */
  reserveTurn?(): number;
  /** Whether that turn of the present time has come. */
  hasPassed?(turn: number): boolean;
  setAlarm(alarm: Alarm, turn?: number): void;
}

export const marksName = (table: string): string => `${table}$marks`;

const enum Layout {
  Deadline = 2,
  Turn = 3,
  Width = 4,
  RecentPlaces = 1 << 2,
  /** The first cell of the table proper. */
  Start = 1 + Width * RecentPlaces,
  FewestPlaces = 8,
}

const FREE = -0.5;

export function createMarks(places: number = Layout.FewestPlaces): Marks {
  const marks = new Array<number>(Layout.Start + Layout.Width * places).fill(FREE);
  marks[0] = 0;
  return marks;
}

function hashOf(a: number, b: number): number {
  const mixed = Math.imul(Math.imul(a | 0, 0x9e3779b1) + (b | 0), 0x85ebca6b);
  return mixed ^ (mixed >>> 15);
}

function recentPlaceOf(a: number, b: number): number {
  return 1 + Layout.Width * (hashOf(a, b) & (Layout.RecentPlaces - 1));
}

/** The place that has these keys, or else the free one that they would take. */
function placeOf(marks: Marks, a: number, b: number): number {
  const mask = (((marks.length - Layout.Start) / Layout.Width) | 0) - 1;
  for (let place = hashOf(a, b) & mask; ; place = (place + 1) & mask) {
    const at = Layout.Start + Layout.Width * place;
    if ((marks[at] === a && marks[at + 1] === b) || marks[at + Layout.Deadline] < 0) return at;
  }
}

function isLive(host: OrderingHost, marks: Marks, at: number): boolean {
  const left = marks[at + Layout.Deadline] - host.now();
  return left > 0 || (left === 0 && !host.hasPassed!(marks[at + Layout.Turn]));
}

export function isMarked(host: OrderingHost, marks: Marks, table: Table, a: number, b: number): boolean {
  let at = recentPlaceOf(a, b);
  if (marks[at] !== a || marks[at + 1] !== b) at = placeOf(marks, a, b);
  return isLive(host, marks, at) || (table.size > 0 && has(table, pair(a, b)));
}

function livePlaces(host: OrderingHost, marks: Marks): number[] {
  const places = [];
  for (let at: number = Layout.Start; at < marks.length; at += Layout.Width)
    if (isLive(host, marks, at)) places.push(at);
  return places;
}

/** Oldest first. */
export function liveMarks(host: OrderingHost, marks: Marks): { keys: number[]; deadline: number }[] {
  return livePlaces(host, marks)
    .sort((a, b) => marks[a + Layout.Turn] - marks[b + Layout.Turn])
    .map(at => ({ keys: [marks[at], marks[at + 1]], deadline: marks[at + Layout.Deadline] }));
}

function fill(marks: Marks, at: number, a: number, b: number, deadline: number, turn: number): void {
  marks[at] = a;
  marks[at + 1] = b;
  marks[at + Layout.Deadline] = deadline;
  marks[at + Layout.Turn] = turn;
}

function write(marks: Marks, a: number, b: number, deadline: number, turn: number): void {
  const at = placeOf(marks, a, b);
  if (marks[at + Layout.Deadline] < 0) marks[0]++;
  fill(marks, at, a, b, deadline, turn);
  fill(marks, recentPlaceOf(a, b), a, b, deadline, turn);
}

/** Returns the marks, which are new ones if there was no room for another. */
export function withRoom(host: OrderingHost, marks: Marks, site: number): Marks {
  if (4 * Layout.Width * (marks[0] + 1) <= 3 * (marks.length - Layout.Start)) return marks;
  const live = livePlaces(host, marks);
  checkRoom(live.length, site);
  const fresh = createMarks(Math.max(Layout.FewestPlaces, 1 << (32 - Math.clz32(2 * live.length))));
  for (const at of live)
    write(fresh, marks[at], marks[at + 1], marks[at + Layout.Deadline], marks[at + Layout.Turn]);
  return fresh;
}

/** False where the entry belongs in the plain table, and the caller must write it there. */
export function mark(
  host: OrderingHost,
  marks: Marks,
  table: Table,
  store: string,
  a: number,
  b: number,
  lifetime: number,
  site: number,
): boolean {
  if (!host.reserveTurn || (table.size > 0 && has(table, pair(a, b)))) return false;
  const at = placeOf(marks, a, b);
  if (!isLive(host, marks, at)) {
    write(marks, a, b, host.now() + checkDelay(lifetime, site), host.reserveTurn());
    return true;
  }
  const [key, due] = [pair(a, b), marks[at + Layout.Deadline]];
  put(table, key, [a, b], null, site);
  Object.assign(slotAt(table, key)!, { deadline: due, armed: due });
  host.setAlarm({ due, store, key }, marks[at + Layout.Turn]);
  write(marks, a, b, 0, -Infinity);
  return false;
}
