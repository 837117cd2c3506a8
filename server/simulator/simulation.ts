import { Fault } from '../../language/runtime/faults';
import { BROADCAST } from '../../language/runtime/host';
import type { DataPacket, Datagram } from '../../language/runtime/host';
import type { Flow, Happening, ScenarioSpec } from '../../language/runtime/scenario';
import { Batteries, createBatteries } from './batteries';
import { pop, precedes, push } from './events';
import type { Arrival, Event, Frame } from './events';
import { Hand } from './hand';
import { IdealMedium, createIdealState, setLink } from './ideal-medium';
import type { IdealState } from './ideal-medium';
import { createLedger, endCopy, imprint, increase, issueTicket, recordTransmission } from './ledger';
import type { Ticket } from './ledger';
import type { Medium } from './medium';
import { Movement, createMovement } from './movement';
import { NodeHost } from './node-host';
import { createStreams } from './random';
import { RunFault, circumstances, reasonOf } from './run-fault';
import type { Tracer } from './tracer';
import { flowsOf, nextPacketTime } from './traffic';
import { createWifiState } from './wifi/state';
import type { WifiState } from './wifi/state';
import { WifiMedium } from './wifi/wifi-medium';
import type { Setup, World } from './world';

export const MOST_EVENTS_AT_ONCE = 200_000;
export const MOST_PENDING_EVENTS = 1_000_000;
const DROPPED = 2;

type Injection = Extract<Happening, { kind: 'send' }>;

/** Moves a World forward. Everything that lasts from one step to the next is in the World. */
export class Simulation {
  readonly spec: ScenarioSpec;
  readonly world: World;
  readonly hosts: NodeHost[];
  readonly movement: Movement;
  readonly medium: Medium;
  readonly batteries: Batteries | undefined;
  readonly hand = new Hand();
  /** Whether any node listens to unicasts for others. */
  readonly overhears: boolean;
  tracer: Tracer | undefined;
  private readonly flows: Flow[];
  /** One for each pair of nodes between which the scenario sends single packets. They are tallied as flows. */
  private readonly singles: Injection[];
  private readonly losses: Extract<Happening, { kind: 'lose' }>[];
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
    this.flows = flowsOf(spec, nodeCount);
    const sends = spec.happenings.filter(happening => happening.kind === 'send');
    this.singles = [
      ...new Map(sends.map(send => [send.source * nodeCount + send.destination, send])).values(),
    ];
    this.losses = spec.happenings.filter(happening => happening.kind === 'lose');
    this.overhears = setup.protocols.some(({ handlers }) => handlers.overhear);
    this.world = world ?? this.createWorld();
    this.movement = new Movement(spec, this.world.movement);
    this.batteries = spec.battery
      ? new Batteries(spec.battery, this.world.batteries!, this.world)
      : undefined;
    this.medium = this.createMedium();
    this.hosts = Array.from({ length: nodeCount }, (_, node) => {
      const choice = spec.protocols.findLastIndex(({ nodes }) => nodes.includes(node));
      return new NodeHost(this, node, Math.max(0, choice));
    });
    if (!world) this.explaining(() => this.begin());
  }

  private createWorld(): World {
    const { spec, nodeCount, protocols } = this.setup;
    return {
      now: 0,
      order: 0,
      firings: 0,
      frames: 0,
      burst: 0,
      queue: [],
      alarms: [],
      nextAt: Infinity,
      raised: [],
      arriving: null,
      nodes: Array.from({ length: nodeCount }, () => ({ state: {}, up: true, boots: 0, buffered: [] })),
      protocolStreams: createStreams(spec.seed, 'protocol', nodeCount),
      trafficStreams: createStreams(spec.seed, 'traffic', this.flows.length),
      movement: createMovement(spec, nodeCount),
      medium:
        spec.medium.kind === 'wifi'
          ? createWifiState(spec.medium, nodeCount, spec.seed)
          : createIdealState(spec, nodeCount),
      batteries: createBatteries(spec, nodeCount),
      ledger: createLedger(
        [...this.flows, ...this.singles],
        protocols.map(({ manifest }) => manifest.rules.length),
      ),
    };
  }

  private createMedium(): Medium {
    const { medium } = this.spec;
    const state = this.world.medium;
    return medium.kind === 'wifi'
      ? new WifiMedium(this, medium, state as WifiState)
      : new IdealMedium(this, medium, state as IdealState);
  }

  private begin(): void {
    this.hosts.forEach((_, node) => this.boot(node));
    this.spec.happenings.forEach((happening, index) => {
      if (happening.kind !== 'move' || happening.where)
        this.schedule('happening', happening.time, 0, index, null);
    });
    this.flows.forEach((_, index) => this.scheduleFlow(index));
  }

  schedule<K extends Event['kind']>(
    kind: K,
    time: number,
    node: number,
    tag: number,
    item: (Event & { kind: K })['item'],
  ): void {
    const { world } = this;
    // What is due after the end is never needed, unless it holds a packet.
    if (time > this.spec.duration && (kind === 'alarm' || kind === 'flow')) return;
    const heap = kind === 'alarm' ? world.alarms : world.queue;
    push(heap, { kind, time, order: world.order++, tag, node, item } as Event);
    if (time < world.nextAt) world.nextAt = time;
    if (heap.length > MOST_PENDING_EVENTS)
      this.refuse(
        `more than ${MOST_PENDING_EVENTS} packets and timers are pending; is a flood growing without end?`,
      );
  }

  /** Runs all events up to and including `time`. */
  runUntil(time: number): void {
    this.explaining(() => {
      const { world } = this;
      while (this.advance(time))
        while (world.arriving !== null && world.raised.length === 0) this.serve(world.arriving);
    });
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
      this.leave(host, host.handlers.handle(world.nodes[node].state, host, event), 'no rule');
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
        this.happen({ kind: 'fail', node, time: world.now }, 'battery empty');
      return true;
    }
    world.now = Math.max(world.now, Math.min(next, limit));
    if (world.now > before) world.burst = 0;
    if (next > limit) return false;
    this.countBurst(1);
    const { queue, alarms } = world;
    const event = pop(
      queue.length === 0 || (alarms.length > 0 && precedes(alarms[0], queue[0])) ? alarms : queue,
    );
    world.nextAt = Math.min(
      queue.length > 0 ? queue[0].time : Infinity,
      alarms.length > 0 ? alarms[0].time : Infinity,
    );
    this.dispatch(event);
    return true;
  }

  private countBurst(events: number): void {
    this.world.burst += events;
    if (this.world.burst > MOST_EVENTS_AT_ONCE)
      this.refuse('a storm of events at one instant; does a timer or a raised event set itself off again?');
  }

  private dispatch(event: Event): void {
    const { world } = this;
    const { node } = event;
    const record = world.nodes[node];
    const current = record.up && record.boots === event.tag;
    switch (event.kind) {
      case 'arrival':
        return this.serve(event.item);
      case 'flow':
        this.originate(this.flows[event.tag], event.tag);
        return this.scheduleFlow(event.tag);
      case 'alarm': {
        if (!current) return;
        const host = this.enter(node);
        this.tracer?.offered?.(node, { kind: 'alarm', alarm: event.item });
        return this.leave(host, host.handlers.wake(record.state, host, event.item), 'no rule');
      }
      case 'departure':
        return current ? this.depart(event.item) : this.lose(event.item, 'node down');
      case 'failure':
        return current ? this.reportFailure(event.item) : this.lose(event.item, 'node down');
      case 'start': {
        if (!current) return;
        const host = this.enter(node);
        this.tracer?.offered?.(node, { kind: 'start' });
        return this.leave(host, host.handlers.start(record.state, host), 'no rule');
      }
      case 'happening':
        return this.happen(this.spec.happenings[event.tag], 'node down');
    }
  }

  private enter(node: number): NodeHost {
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

  private scheduleFlow(index: number): void {
    const { world } = this;
    const time = nextPacketTime(
      this.flows[index],
      world.ledger.flows[index].sent,
      world.now,
      world.trafficStreams,
      index,
    );
    // A packet handed over at the very end could never arrive.
    if (time < this.spec.duration) this.schedule('flow', time, 0, index, null);
  }

  private originate({ source, destination, size }: Flow | Injection, flow: number): void {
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
    const signal = arrival.signals[arrival.served++];
    world.arriving = arrival.served < listeners.length ? arrival : null;
    const host = this.enter(node);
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
    this.leave(host, host.handlers.failure(this.world.nodes[from].state, host, packet, to), 'link failure');
  }

  private happen(happening: Happening, reason: string): void {
    this.tracer?.happened?.(happening);
    const { medium } = this.world;
    if (happening.kind === 'send') {
      const { source, destination } = happening;
      const single = this.singles.findIndex(
        send => send.source === source && send.destination === destination,
      );
      this.originate(happening, this.flows.length + single);
    } else if (happening.kind === 'fail' || happening.kind === 'reboot') {
      this.shutDown(happening.node, reason);
      if (happening.kind === 'reboot' && !this.batteries?.isEmpty(happening.node)) this.boot(happening.node);
    } else if (medium.kind === 'ideal' && (happening.kind === 'break' || happening.kind === 'heal')) {
      setLink(
        medium,
        happening.a,
        happening.b,
        happening.kind === 'heal' ? 'up' : happening.silently ? 'silent' : 'broken',
      );
    }
  }

  private boot(node: number): void {
    this.medium.startUp(node);
    this.enter(node).reset(true);
    this.schedule('start', this.world.now, node, ++this.world.nodes[node].boots, null);
  }

  private shutDown(node: number, reason: string): void {
    const record = this.world.nodes[node];
    const host = this.enter(node);
    for (const { data, ticket } of record.buffered.splice(0)) {
      this.noteDrop(node, data as DataPacket, ticket, reason);
      endCopy(this.world.ledger, ticket);
    }
    this.medium.shutDown(node);
    host.reset(false);
  }

  noteDrop(node: number, data: DataPacket, ticket: Ticket, reason: string, frame?: Frame): void {
    ticket.reason = reason;
    imprint(this.world.ledger, this.world.now, node, DROPPED, ticket.id);
    this.tracer?.dropped?.(node, data, reason, frame);
  }

  /** Hands a frame to the medium. */
  depart(frame: Frame): void {
    const { ledger, now } = this.world;
    const { packet, from, to, size, ticket } = frame;
    const type = recordTransmission(ledger, packet.$type, size + this.medium.ipHeader);
    imprint(ledger, now, from, type ^ (to << 16) ^ packet.ttl, ticket ? ticket.id : size);
    this.batteries?.chargePacket(from);
    this.tracer?.departed?.(frame);
    if (this.losses.length > 0 && this.isDoomed(frame)) this.lose(frame, 'link loss');
    else this.medium.transmit(frame);
  }

  private isDoomed({ packet, from }: Frame): boolean {
    const { now } = this.world;
    return this.losses.some(
      loss =>
        loss.time <= now &&
        now < (loss.until ?? Infinity) &&
        [packet.$type, 'Packet'].includes(loss.packet) &&
        (loss.node ?? from) === from,
    );
  }

  // What a medium calls.

  arrive(frame: Frame, listeners: number[], signals: number[], delay: number): void {
    if (frame.ticket) frame.ticket.copies++;
    this.schedule('arrival', this.world.now + delay, 0, 0, { frame, listeners, signals, served: 0 });
  }

  finish(frame: Frame): void {
    if (frame.ticket) endCopy(this.world.ledger, frame.ticket);
  }

  lose(frame: Frame, reason: string): void {
    if (frame.ticket) this.noteDrop(frame.from, frame.packet as DataPacket, frame.ticket, reason, frame);
    this.finish(frame);
  }

  /** Tells the sender's rules that the frame did not get through. */
  giveUp(frame: Frame, delay: number): void {
    this.schedule('failure', this.world.now + delay, frame.from, this.world.nodes[frame.from].boots, frame);
  }
}
