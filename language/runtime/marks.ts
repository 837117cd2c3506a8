import { checkRoom } from './faults';
import type { Host } from './host';
import { checkDelay } from './values';

/**
 * A table of pairs of numbers, with no values and no rule for their expiry: what flooding protocols
 * use to tell duplicates, and look into more often than anything else. It is an open-addressed hash
 * table that needs no alarms. Cell 0 counts the used places; each place is two keys and a deadline.
 * The first few places repeat recent marks, so that most duplicates are told without a trip to memory.
 */
export type Marks = number[];

const enum Layout {
  Deadline = 2,
  Width = 3,
  RecentPlaces = 4,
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

export function isMarked(host: Host, marks: Marks, a: number, b: number): boolean {
  let at = recentPlaceOf(a, b);
  if (marks[at] !== a || marks[at + 1] !== b) at = placeOf(marks, a, b);
  return marks[at + Layout.Deadline] > host.now();
}

export function marksAt(marks: Marks, now: number): { keys: number[]; deadline: number }[] {
  const live = [];
  for (let at: number = Layout.Start; at < marks.length; at += Layout.Width) {
    const deadline = marks[at + Layout.Deadline];
    if (deadline > now) live.push({ keys: [marks[at], marks[at + 1]], deadline });
  }
  return live;
}

function fill(marks: Marks, at: number, a: number, b: number, deadline: number): void {
  marks[at] = a;
  marks[at + 1] = b;
  marks[at + Layout.Deadline] = deadline;
}

function write(marks: Marks, a: number, b: number, deadline: number): void {
  const at = placeOf(marks, a, b);
  if (marks[at + Layout.Deadline] < 0) marks[0]++;
  fill(marks, at, a, b, deadline);
  fill(marks, recentPlaceOf(a, b), a, b, deadline);
}

function withoutExpired(marks: Marks, now: number, site: number): Marks {
  let live = 0;
  for (let at: number = Layout.Start; at < marks.length; at += Layout.Width)
    if (marks[at + Layout.Deadline] > now) live++;
  checkRoom(live, site);
  const fresh = createMarks(Math.max(Layout.FewestPlaces, 1 << (32 - Math.clz32(2 * live))));
  for (let at: number = Layout.Start; at < marks.length; at += Layout.Width) {
    const deadline = marks[at + Layout.Deadline];
    if (deadline > now) write(fresh, marks[at], marks[at + 1], deadline);
  }
  return fresh;
}

/** Returns the table, which is a new one if it had to be rebuilt. */
export function mark(host: Host, marks: Marks, a: number, b: number, lifetime: number, site: number): Marks {
  const now = host.now();
  const fits = 4 * Layout.Width * (marks[0] + 1) <= 3 * (marks.length - Layout.Start);
  const roomy = fits ? marks : withoutExpired(marks, now, site);
  write(roomy, a, b, now + checkDelay(lifetime, site));
  return roomy;
}

export function markRemaining(host: Host, marks: Marks, a: number, b: number): number | null {
  const left = marks[placeOf(marks, a, b) + Layout.Deadline] - host.now();
  return left > 0 ? left : null;
}
