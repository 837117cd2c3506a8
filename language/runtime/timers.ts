// The order in which a node's deadlines come where a scenario or a search chooses the events.

import type { DataBuffer } from './buffers';
import type { Alarm, NodeState } from './host';
import type { StoreInfo } from './manifest';
import { isTable } from './tables';
import { propertyName } from './value-text';

/** The earliest deadline. Those of one time go in the order of their stores, and then of their keys. */
export function nextDeadline(state: NodeState, stores: StoreInfo[]): Alarm | undefined {
  let next: Alarm | undefined;
  for (const { name, kind } of stores) {
    const store = state[propertyName(name)];
    const slots = isTable(store) ? store.order : [];
    const first = kind === 'buffer' ? (store as DataBuffer).held[0] : undefined;
    for (const { key, deadline: due } of first ? [{ key: 0, deadline: first.deadline }] : slots) {
      if (key === null || due > (next?.due ?? Number.MAX_VALUE)) continue;
      if (due !== next?.due || (name === next.store && String(key) < String(next.key)))
        next = { due, store: name, key };
    }
  }
  return next;
}
