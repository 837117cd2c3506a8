import type { Alarm, Scalar } from '../../../language/runtime/host';

/**
 * The protocols' pending alarms. A large network has hundreds of thousands, so they are numbers in a
 * four-way heap: as objects they would cost a trip to memory for each comparison, and burden the collector.
 */
export interface Alarms {
  heap: Float64Array;
  count: number;
  /** What each alarm carries. It stays in one place while its entry moves through the heap. */
  records: Scalar[];
  /** The first unused record, whose `Node` cell names the next; or -1. */
  unused: number;
}

const enum Entry {
  Time,
  Order,
  Record,
  Size,
}

const enum Cell {
  Node,
  Boots,
  Store,
  Key,
}

export function createAlarms(): Alarms {
  return { heap: new Float64Array(64 * Entry.Size), count: 0, records: [], unused: -1 };
}

export function firstTime(alarms: Alarms): number {
  return alarms.count > 0 ? alarms.heap[Entry.Time] : Infinity;
}

export function firstOrder(alarms: Alarms): number {
  return alarms.heap[Entry.Order];
}

export function firstNode({ heap, records }: Alarms): number {
  return records[(heap[Entry.Record] | 0) + Cell.Node] as number;
}

/** The node's boot count when it set the first alarm. */
export function firstBoots({ heap, records }: Alarms): number {
  return records[(heap[Entry.Record] | 0) + Cell.Boots] as number;
}

function move(heap: Float64Array, from: number, to: number): void {
  heap[to + Entry.Time] = heap[from + Entry.Time];
  heap[to + Entry.Order] = heap[from + Entry.Order];
  heap[to + Entry.Record] = heap[from + Entry.Record];
}

function precedes(heap: Float64Array, a: number, b: number): boolean {
  return heap[a] < heap[b] || (heap[a] === heap[b] && heap[a + Entry.Order] < heap[b + Entry.Order]);
}

export function addAlarm(alarms: Alarms, alarm: Alarm, order: number, node: number, boots: number): void {
  const { records } = alarms;
  const record = alarms.unused < 0 ? records.length : alarms.unused;
  if (alarms.unused >= 0) alarms.unused = records[record + Cell.Node] as number;
  records[record + Cell.Node] = node;
  records[record + Cell.Boots] = boots;
  records[record + Cell.Store] = alarm.store;
  records[record + Cell.Key] = alarm.key;

  if (alarms.count * Entry.Size === alarms.heap.length) {
    const larger = new Float64Array(2 * alarms.heap.length);
    larger.set(alarms.heap);
    alarms.heap = larger;
  }
  const { heap } = alarms;
  let index = alarms.count++;
  for (; index > 0; index = (index - 1) >> 2) {
    const parent = ((index - 1) >> 2) * Entry.Size;
    if (heap[parent] < alarm.due || (heap[parent] === alarm.due && heap[parent + Entry.Order] < order)) break;
    move(heap, parent, index * Entry.Size);
  }
  heap[index * Entry.Size + Entry.Time] = alarm.due;
  heap[index * Entry.Size + Entry.Order] = order;
  heap[index * Entry.Size + Entry.Record] = record;
}

export function takeAlarm(alarms: Alarms): Alarm {
  const { heap, records } = alarms;
  const record = heap[Entry.Record] | 0;
  const alarm = {
    due: heap[Entry.Time],
    store: records[record + Cell.Store] as string,
    key: records[record + Cell.Key],
  };
  records[record + Cell.Node] = alarms.unused;
  alarms.unused = record;

  const last = --alarms.count * Entry.Size;
  let hole = 0;
  for (let child = Entry.Size as number; child < last; child = 4 * hole + Entry.Size) {
    const end = Math.min(last, child + 4 * Entry.Size);
    for (let other = child + Entry.Size; other < end; other += Entry.Size)
      if (precedes(heap, other, child)) child = other;
    if (precedes(heap, last, child)) break;
    move(heap, child, hole);
    hole = child;
  }
  move(heap, last, hole);
  return alarm;
}

export interface PendingAlarm {
  kind: 'alarm';
  time: number;
  order: number;
  node: number;
  boots: number;
  item: Alarm;
}

/** In no particular order. */
export function listAlarms({ heap, count, records }: Alarms): PendingAlarm[] {
  return Array.from({ length: count }, (_, index) => {
    const [time, order, record] = heap.subarray(index * Entry.Size);
    const [node, boots, store, key] = records.slice(record, record + Cell.Key + 1) as [
      number,
      number,
      string,
      Scalar,
    ];
    return { kind: 'alarm', time, order, node, boots, item: { due: time, store, key } };
  });
}

/** Takes out the alarm that has this order, which need not be the first. */
export function removeAlarm(alarms: Alarms, order: number): void {
  const others = listAlarms(alarms).filter(other => other.order !== order);
  Object.assign(alarms, { count: 0, records: [], unused: -1 });
  for (const other of others) addAlarm(alarms, other.item, other.order, other.node, other.boots);
}
