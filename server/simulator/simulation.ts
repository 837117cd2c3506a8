import { Fault } from '../../language/runtime/faults';
import { BROADCAST } from '../../language/runtime/host';
import type { Alarm, DataPacket, Datagram } from '../../language/runtime/host';
import type { Flow, ScenarioSpec } from '../../language/runtime/scenario';
import { addAlarm, firstBoots, firstNode, firstOrder, firstTime, takeAlarm } from './alarms';
import { Batteries } from './batteries';
import { Courier } from './courier';
import { Director } from './director';
import { pop, push } from './events';
import type { Arrival, Event, Frame } from './events';
import { Hand } from './hand';
import { IdealMedium } from './ideal-medium';
import type { IdealState } from './ideal-medium';
import { endCopy, imprint, increase, issueTicket } from './ledger';
import type { Ticket } from './ledger';
import {
  EVENTS_BETWEEN_MEMORY_CHECKS,
  MOST_EVENTS_AT_ONCE,
  MOST_PENDING_ALARMS,
  MOST_PENDING_EVENTS,
  REFUSALS,
  memoryShortage,
} from './limits';
import type { Medium } from './medium';
import { Movement } from './movement';
import { NodeHost } from './node-host';
import { RunFault, circumstances, reasonOf } from './run-fault';
import type { Tracer } from './tracer';
import { flowsOf, singlesOf } from './traffic';
import type { Injection } from './traffic';
import type { WifiState } from './wifi/state';
import { WifiMedium } from './wifi/wifi-medium';
import { createWorld } from './world';
import type { Setup, World } from './world';

const DROPPED = 2;

/** Moves a World forward. Everything that lasts from one step to the next is in the World. */
export class Simulation {
  readonly spec: ScenarioSpec;
  readonly world: World;
  readonly hosts: NodeHost[];
  readonly movement: Movement;
  readonly medium: Medium;
  readonly courier: Courier;
  readonly batteries: Batteries | undefined;
  readonly hand = new Hand();
  /** Whether any node listens to unicasts for others. */
  readonly overhears: boolean;
  tracer: Tracer | undefined;
  private readonly sensesSignal: boolean;
  private readonly flows: Flow[];
  private readonly director: Director;
  /** The node whose handlers ran last. */
  active = 0;
  private lastFired = { node: 0, rule: -1 };

  constructor(
    readonly setup: Setup,
    world?: World,
  ) {
    const { spec, nodeCount } = setup;
    this.spec = spec;
    this.tracer = undefined;
    const flows = (this.flows = flowsOf(spec, nodeCount));
    const singles = singlesOf(spec, nodeCount);
    this.overhears = setup.protocols.some(({ handlers }) => handlers.overhear);
    this.sensesSignal = setup.protocols.some(({ manifest }) => manifest.sensesSignal);
    this.world = world ?? createWorld(setup, flows, singles);
    this.courier = new Courier(this);
    this.director = new Director(this, flows, singles);
    this.movement = new Movement(spec, this.world.movement);
    this.batteries = spec.battery
      ? new Batteries(spec.battery, this.world.batteries!, this.world)
      : undefined;
    this.medium = this.createMedium();
    this.hosts = Array.from({ length: nodeCount }, (_, node) => {
      const choice = spec.protocols.findLastIndex(({ nodes }) => nodes.includes(node));
      return new NodeHost(this, node, Math.max(0, choice));
    });
    if (!world) this.explaining(() => this.director.begin());
  }

  private createMedium(): Medium {
    const { medium } = this.spec;
    const state = this.world.medium;
    return medium.kind === 'wifi'
      ? new WifiMedium(this, medium, state as WifiState)
      : new IdealMedium(this, medium, state as IdealState);
  }

  schedule<K extends Event['kind']>(
    kind: K,
    time: number,
    node: number,
    tag: number,
    item: (Event & { kind: K })['item'],
  ): void {
    const { world } = this;
    push(world.queue, { kind, time, order: world.order++, tag, node, item } as Event);
    if (time < world.nextAt) world.nextAt = time;
    this.checkPending(world.queue.length);
  }

  /** Using a flow's event again spares the collector much work, since the heap then holds few young objects. */
  private repeat(event: Event, time: number): void {
    const { world } = this;
    if (time === Infinity) return;
    event.time = time;
    event.order = world.order++;
    push(world.queue, event);
    if (time < world.nextAt) world.nextAt = time;
  }

  setAlarm({ address, boots }: NodeHost, alarm: Alarm, turn: number): void {
    const { world } = this;
    if (alarm.due > this.spec.duration) return;
    addAlarm(world.alarms, alarm, turn, address, boots);
    if (alarm.due < world.nextAt) world.nextAt = alarm.due;
    if (world.alarms.count > MOST_PENDING_ALARMS) this.refuse(REFUSALS.alarms);
  }

  checkPending(count: number): void {
    if (count > MOST_PENDING_EVENTS) this.refuse(REFUSALS.events);
  }

  /** Runs all events up to and including `time`. */
  runUntil(time: number): void {
    this.explaining(() => {
      while (this.runSome(time)) {
        const shortage = memoryShortage();
        if (shortage) this.refuse(shortage);
      }
    });
  }

  /** False when no event is left up to `limit`. */
  private runSome(limit: number): boolean {
    const { world } = this;
    for (let count = 0; count < EVENTS_BETWEEN_MEMORY_CHECKS; count++) {
      if (!this.advance(limit)) return false;
      while (world.arriving !== null && world.raised.length === 0) this.serve(world.arriving);
    }
    return true;
  }

  /** Runs one event, which calls the handlers of at most one node. False when none is left up to `limit`. */
  step(limit = this.spec.duration): boolean {
    return this.explaining(() => this.advance(limit));
  }

  private explaining<T>(work: () => T): T {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      const { manifest } = this.hosts[this.active];
      const where = circumstances(this.spec, manifest, error.rule ?? -1, this.active, this.world.now);
      throw new RunFault(
        `${reasonOf(error, this.spec, manifest)} (${where})`,
        manifest.sites[error.site].span,
      );
    }
  }

  private refuse(reason: string): never {
    const { node, rule } = this.hand.rule >= 0 ? { node: this.active, rule: this.hand.rule } : this.lastFired;
    const { manifest } = this.hosts[node];
    const where = circumstances(this.spec, manifest, rule, node, this.world.now);
    throw new RunFault(`${reason} (${where})`, manifest.rules[rule]?.span ?? this.spec.where?.item);
  }

  private advance(limit: number): boolean {
    const { world, batteries } = this;
    if (world.raised.length > 0) {
      const { node, event, cause } = world.raised.shift()!;
      this.countBurst(1 + Math.floor(world.raised.length / 64));
      const host = this.enter(node);
      this.tracer?.offered?.(node, { kind: 'raised', event, cause });
      this.leave(host, host.handlers.handle(host.state, host, event), 'no rule');
      return true;
    }
    if (world.arriving) {
      this.serve(world.arriving);
      return true;
    }
    const before = world.now;
    this.medium.advance(limit);
    const next = world.nextAt;
    if (batteries && batteries.state.nextCheck <= Math.min(next, limit)) {
      world.now = Math.max(world.now, batteries.state.nextCheck);
      for (const node of batteries.check())
        this.director.happen({ kind: 'fail', node, time: world.now }, 'battery empty');
      return true;
    }
    world.now = Math.max(world.now, Math.min(next, limit));
    if (world.now > before) world.burst = 0;
    if (next > limit) {
      world.turn = world.order;
      return false;
    }
    this.countBurst(1);
    const { queue, alarms } = world;
    const isQueued = queue.length > 0 && queue[0].time === next;
    if (isQueued && (firstTime(alarms) > next || queue[0].order < firstOrder(alarms))) this.dispatch();
    else this.wake();
    return true;
  }

  private findNext(): void {
    const { world } = this;
    world.nextAt = Math.min(world.queue.length > 0 ? world.queue[0].time : Infinity, firstTime(world.alarms));
  }

  private wake(): void {
    const { alarms } = this.world;
    const node = firstNode(alarms);
    const current = this.hosts[node].isStill(firstBoots(alarms));
    this.world.turn = firstOrder(alarms);
    const alarm = takeAlarm(alarms);
    this.findNext();
    if (!current) return;
    const host = this.enter(node);
    this.tracer?.offered?.(node, { kind: 'alarm', alarm });
    this.leave(host, host.handlers.wake(host.state, host, alarm), 'no rule');
  }

  private countBurst(events: number): void {
    this.world.burst += events;
    if (this.world.burst > MOST_EVENTS_AT_ONCE) this.refuse(REFUSALS.storm);
  }

  private dispatch(): void {
    const { world } = this;
    const event = pop(world.queue);
    world.turn = event.order;
    this.findNext();
    const { node } = event;
    const current = this.hosts[node].isStill(event.tag);
    switch (event.kind) {
      case 'arrival':
        return this.serve(event.item);
      case 'flow':
        this.originate(this.flows[event.tag], event.tag);
        return this.repeat(event, this.director.nextOfFlow(event.tag));
      case 'departure':
        return current ? this.courier.depart(event.item) : this.courier.lose(event.item, 'node down');
      case 'failure':
        return current ? this.reportFailure(event.item) : this.courier.lose(event.item, 'node down');
      case 'start': {
        if (!current) return;
        const host = this.enter(node);
        this.tracer?.offered?.(node, { kind: 'start' });
        return this.leave(host, host.handlers.start(host.state, host), 'no rule');
      }
      case 'happening':
        return this.director.happen(this.spec.happenings[event.tag], 'node down');
    }
  }

  enter(node: number): NodeHost {
    this.active = node;
    return this.hosts[node];
  }

  /** Accounts for the data that the node had in hand. `unclaimed` is the reason where no rule took the event. */
  private leave(host: NodeHost, taken: boolean, unclaimed: string): void {
    const { hand } = this;
    const { ledger } = this.world;
    for (let index = 0; index < hand.count; index++) {
      const { data, ticket, owed, takenBy } = hand.held[index];
      if (owed) {
        const culprit = takenBy >= 0 ? takenBy : taken ? hand.rule : -1;
        if (culprit >= 0) increase(ledger.vanished, host.manifest.rules[culprit].name);
        this.noteDrop(host.address, data, ticket, culprit >= 0 ? 'vanished' : unclaimed);
      }
      endCopy(ledger, ticket);
    }
    if (hand.rule >= 0) {
      this.lastFired.node = host.address;
      this.lastFired.rule = hand.rule;
    }
    hand.count = 0;
    hand.rule = -1;
    this.tracer?.handled?.(host.address, taken);
  }

  /** Gives a node's rules a packet from its application. */
  originate({ source, destination, size }: Flow | Injection, flow: number): void {
    const { world } = this;
    const ticket = issueTicket(world.ledger, flow, world.now);
    const datagram: Datagram = { id: ticket.id, source, destination, size, $payload: null };
    const host = this.enter(source);
    const { up, state } = host;
    this.tracer?.offered?.(source, { kind: 'originate', datagram });
    this.hand.take(datagram as DataPacket, ticket, true);
    this.leave(host, up && host.handlers.originate(state, host, datagram), up ? 'no rule' : 'node down');
  }

  /** Gives a transmission to its next listener. */
  private serve(arrival: Arrival): void {
    const { world } = this;
    const { frame, listeners } = arrival;
    const { packet, ticket, from, to } = frame;
    const node = listeners[arrival.served];
    const host = this.enter(node);
    // A fraction would be an allocation for each listener, and another in each packet.
    const signal = this.sensesSignal || this.tracer !== undefined ? arrival.signals[arrival.served] : 0;
    if (++arrival.served === arrival.count) {
      world.arriving = null;
      this.courier.spare.push(arrival);
    } else if (arrival.served === 1) {
      world.arriving = arrival;
    }
    const { up, state } = host;
    const addressed = to === node || to === BROADCAST;
    if (ticket) {
      // The last listener takes over the arrival's own copy.
      if (world.arriving) ticket.copies++;
      this.hand.take(packet as DataPacket, ticket, addressed);
    }
    if (!up) return this.leave(host, false, 'node down');
    this.tracer?.offered?.(node, { kind: addressed ? 'receive' : 'overhear', frame, signal });
    const { handlers } = host;
    const taken = addressed
      ? handlers.receive(state, host, packet, from, signal)
      : handlers.overhear?.(state, host, packet, from, signal, to);
    this.leave(host, taken ?? false, 'no rule');
  }

  private reportFailure(frame: Frame): void {
    const { packet, ticket, from, to } = frame;
    const host = this.enter(from);
    if (ticket) {
      this.world.ledger.flows[ticket.flow].routeLosses++;
      this.hand.take(packet as DataPacket, ticket, true);
    }
    this.tracer?.offered?.(from, { kind: 'failure', frame });
    this.leave(host, host.handlers.failure(host.state, host, packet, to), 'link failure');
  }

  noteDrop(node: number, data: DataPacket, ticket: Ticket, reason: string, frame?: Frame): void {
    ticket.reason = reason;
    imprint(this.world, node, DROPPED, ticket.id);
    this.tracer?.dropped?.(node, data, reason, frame);
  }
}
