import type { RaisedEvent } from '../../../language/runtime/host';
import { listAlarms } from './alarms';
import type { PendingAlarm } from './alarms';
import type { Event } from './events';
import type { Frame } from './frames';
import type { World } from './world';

/** One listener's share of a transmission. `place` is in the arrival's list of listeners. */
export interface PendingReception {
  kind: 'reception';
  time: number;
  order: number;
  node: number;
  item: Frame;
  place: number;
  event: Event & { kind: 'arrival' };
}

export type Pending =
  | Exclude<Event, { kind: 'arrival' }>
  | PendingAlarm
  | PendingReception
  | { kind: 'raised'; time: number; order: number; node: number; item: RaisedEvent };

/** All that waits in the queue and among the alarms, in the order in which the clock would take it. */
export function scheduledIn({ queue, alarms }: World): Pending[] {
  const events = queue.flatMap((event): Pending[] => {
    if (event.kind !== 'arrival') return [event];
    const {
      time,
      order,
      item: { frame, listeners, count },
    } = event;
    return listeners
      .slice(0, count)
      .map((node, place) => ({ kind: 'reception', time, order, node, item: frame, place, event }));
  });
  return [...events, ...listAlarms(alarms)].sort((a, b) => a.time - b.time || a.order - b.order);
}

/** What may be fired next. An event that a rule has raised goes before all others, so then there is no choice. */
export function pendingIn(world: World): Pending[] {
  if (world.arriving) throw new Error('The clock has given a transmission to only some of its listeners.');
  if (world.raised.length === 0) return scheduledIn(world);
  const [{ node, event }] = world.raised;
  return [{ kind: 'raised', time: world.now, order: world.turn, node, item: event }];
}
