import type { Alarm } from '../../../language/runtime/host';
import { addAlarm, firstOrder, firstTime, removeAlarm, takeAlarm } from './alarms';
import type { PendingAlarm } from './alarms';
import { pop, push, remove } from './events';
import type { Event } from './events';
import { MOST_PENDING_ALARMS, MOST_PENDING_EVENTS, REFUSALS } from './limits';
import type { Raised, World } from './world';

/** Keeps the world's pending events. It fires none. */
export class Scheduler {
  constructor(
    private readonly world: World,
    private readonly end: number,
    private readonly refuse: (reason: string) => never,
  ) {}

  schedule<K extends Event['kind']>(
    kind: K,
    time: number,
    node: number,
    boots: number,
    item: (Event & { kind: K })['item'],
  ): void {
    const { world } = this;
    push(world.queue, { kind, time, order: world.order++, node, boots, item } as Event);
    if (time < world.nextAt) world.nextAt = time;
    this.checkPending(world.queue.length);
  }

  /** Using an event again spares the collector much work, since the heap then holds few young objects. */
  repeat(event: Event, time: number): void {
    const { world } = this;
    event.time = time;
    event.order = world.order++;
    push(world.queue, event);
    if (time < world.nextAt) world.nextAt = time;
  }

  setAlarm(node: number, boots: number, alarm: Alarm, turn: number): void {
    const { world } = this;
    if (alarm.due > this.end) return;
    addAlarm(world.alarms, alarm, turn, node, boots);
    if (alarm.due < world.nextAt) world.nextAt = alarm.due;
    if (world.alarms.count > MOST_PENDING_ALARMS) this.refuse(REFUSALS.alarms);
  }

  raise(raised: Raised): void {
    this.checkPending(this.world.raised.push(raised));
  }

  private checkPending(count: number): void {
    if (count > MOST_PENDING_EVENTS) this.refuse(REFUSALS.events);
  }

  /** Whether the first of all is in the queue, and not among the alarms. */
  isEventNext(): boolean {
    const { queue, alarms, nextAt } = this.world;
    const isDue = queue.length > 0 && queue[0].time === nextAt;
    return isDue && (firstTime(alarms) > nextAt || queue[0].order < firstOrder(alarms));
  }

  takeEvent(): Event {
    const event = pop(this.world.queue);
    this.took(event.order);
    return event;
  }

  takeAlarm(): Alarm {
    const order = firstOrder(this.world.alarms);
    const alarm = takeAlarm(this.world.alarms);
    this.took(order);
    return alarm;
  }

  /** Takes out one that need not be the first. */
  remove(pending: Event | PendingAlarm): void {
    if (pending.kind === 'alarm') removeAlarm(this.world.alarms, pending.order);
    else remove(this.world.queue, pending);
    this.took(pending.order);
  }

  private took(order: number): void {
    const { world } = this;
    world.turn = order;
    world.nextAt = Math.min(world.queue.length > 0 ? world.queue[0].time : Infinity, firstTime(world.alarms));
  }
}
