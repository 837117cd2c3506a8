import type { Packet } from '../../language/runtime/host';
import type { Ticket } from './ledger';

/** A packet between a rule's `send` and its end on the air. */
export interface Frame {
  /** Counts all frames of the run. */
  readonly id: number;
  readonly packet: Packet;
  readonly from: number;
  /** A node, or BROADCAST. */
  readonly to: number;
  /** Bytes, without the IP header. */
  readonly size: number;
  /** For data. The frame is one of the ticket's copies. */
  readonly ticket: Ticket | null;
  /** The firing that sent it. */
  readonly cause: number;
}

/** One transmission reaching all who hear it. A listener that it is not addressed to overhears it. */
export interface Arrival {
  frame: Frame;
  /** Only the first `count` are in use, since arrivals are used again. */
  readonly listeners: number[];
  readonly signals: number[];
  count: number;
  /** How many listeners have had it. */
  served: number;
}

interface Shape<Kind, Item> {
  readonly kind: Kind;
  time: number;
  /** Breaks ties in time. */
  order: number;
  /** The node's boot count, so that a reboot voids what was pending; or a flow's or happening's number. */
  readonly tag: number;
  readonly node: number;
  readonly item: Item;
}

export type Event =
  | Shape<'start' | 'flow' | 'happening', null>
  | Shape<'departure' | 'failure', Frame>
  | Shape<'arrival', Arrival>;

function precedes(a: Event, b: Event): boolean {
  return a.time < b.time || (a.time === b.time && a.order < b.order);
}

/** `heap` is a binary heap, earliest first. */
export function push(heap: Event[], event: Event): void {
  let index = heap.length;
  while (index > 0) {
    const parent = (index - 1) >> 1;
    if (!precedes(event, heap[parent])) break;
    heap[index] = heap[parent];
    index = parent;
  }
  heap[index] = event;
}

export function pop(heap: Event[]): Event {
  const first = heap[0];
  const last = heap.pop()!;
  const { length } = heap;
  if (length === 0) return first;
  let index = 0;
  for (let child = 1; child < length; child = 2 * index + 1) {
    if (child + 1 < length && precedes(heap[child + 1], heap[child])) child++;
    if (!precedes(heap[child], last)) break;
    heap[index] = heap[child];
    index = child;
  }
  heap[index] = last;
  return first;
}
