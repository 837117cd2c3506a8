import { MOST_ENTRIES, fail } from './faults';
import type { Host } from './host';
import { checkDelay } from './values';

/**
 * A table of pairs of numbers, with no values and no rule for their expiry: what flooding protocols
 * use to tell duplicates, and look into more often than anything else. It is an open-addressed hash
 * table that needs no alarms. Cell 0 counts the used places; each place is two keys and a deadline.
 */
export type Marks = number[];

const [WIDTH, DEADLINE, FREE, FEWEST_PLACES] = [3, 2, -0.5, 8];

export function createMarks(places = FEWEST_PLACES): Marks {
  const marks = new Array<number>(1 + WIDTH * places).fill(FREE);
  marks[0] = 0;
  return marks;
}

/** The place that has these keys, or else the free one that they would take. */
function placeOf(marks: Marks, a: number, b: number): number {
  const mask = (((marks.length - 1) / WIDTH) | 0) - 1;
  const mixed = Math.imul(Math.imul(a | 0, 0x9e3779b1) + (b | 0), 0x85ebca6b);
  for (let place = (mixed ^ (mixed >>> 15)) & mask; ; place = (place + 1) & mask) {
    const at = 1 + WIDTH * place;
    if ((marks[at] === a && marks[at + 1] === b) || marks[at + DEADLINE] === FREE) return at;
  }
}

export function isMarked(host: Host, marks: Marks, a: number, b: number): boolean {
  return marks[placeOf(marks, a, b) + DEADLINE] > host.now();
}

export function marksAt(marks: Marks, now: number): { keys: number[]; deadline: number }[] {
  const live = [];
  for (let at = 1; at < marks.length; at += WIDTH) {
    if (marks[at + DEADLINE] > now)
      live.push({ keys: [marks[at], marks[at + 1]], deadline: marks[at + DEADLINE] });
  }
  return live;
}

function write(marks: Marks, a: number, b: number, deadline: number): void {
  const at = placeOf(marks, a, b);
  if (marks[at + DEADLINE] === FREE) marks[0]++;
  marks[at] = a;
  marks[at + 1] = b;
  marks[at + DEADLINE] = deadline;
}

function withoutExpired(marks: Marks, now: number, site: number): Marks {
  let live = 0;
  for (let at = 1; at < marks.length; at += WIDTH) if (marks[at + DEADLINE] > now) live++;
  if (live >= MOST_ENTRIES) fail(`a table would have more than ${MOST_ENTRIES} entries`, site);
  const fresh = createMarks(Math.max(FEWEST_PLACES, 1 << (32 - Math.clz32(2 * live))));
  for (let at = 1; at < marks.length; at += WIDTH) {
    if (marks[at + DEADLINE] > now) write(fresh, marks[at], marks[at + 1], marks[at + DEADLINE]);
  }
  return fresh;
}

/** Returns the table, which is a new one if it had to be rebuilt. */
export function mark(host: Host, marks: Marks, a: number, b: number, lifetime: number, site: number): Marks {
  const now = host.now();
  const roomy = 4 * WIDTH * (marks[0] + 1) <= 3 * marks.length ? marks : withoutExpired(marks, now, site);
  write(roomy, a, b, now + checkDelay(lifetime, site));
  return roomy;
}

export function markRemaining(host: Host, marks: Marks, a: number, b: number): number | null {
  const left = marks[placeOf(marks, a, b) + DEADLINE] - host.now();
  return left > 0 ? left : null;
}
