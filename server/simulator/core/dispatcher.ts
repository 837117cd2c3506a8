import { BROADCAST } from '../../../language/runtime/host';
import type { Alarm, DataPacket, Datagram } from '../../../language/runtime/host';
import { EventData } from './event-data';
import type { Arrival, Frame, Segment } from './frames';
import type { Context } from './models';
import type { NetworkLayer } from './network-layer';
import { NodeHost, OrderingNodeHost } from './node-host';
import type { Raised, World } from './world';

/** Gives events to the nodes' handlers, one node at a time, and accounts for the data that they leave. */
export class Dispatcher {
  readonly hosts: NodeHost[];
  /** The node whose handlers ran last. */
  active = 0;
  private readonly world: World;
  private readonly data = new EventData();
  private readonly sensesSignal: boolean;
  private readonly lastFired = { node: 0, rule: -1 };

  constructor(
    private readonly context: Context,
    private readonly network: NetworkLayer,
  ) {
    const { spec, nodeCount, roles, protocols, listsEveryExpiry } = context.setup;
    const HostClass = listsEveryExpiry ? NodeHost : OrderingNodeHost;
    this.world = context.world;
    this.sensesSignal = protocols.some(({ manifest }) => manifest.sensesSignal);
    const runners = spec.protocols.map(
      ({ nodes, role }) => new Set(role === undefined ? nodes : roles.get(role)),
    );
    this.hosts = Array.from({ length: nodeCount }, (_, node) => {
      const choice = runners.findLastIndex(nodes => nodes.has(node));
      return new HostClass(context, network, this.data, node, Math.max(0, choice));
    });
  }

  /** The rule that is firing, or else the last that did. */
  get lastRule(): { node: number; rule: number } {
    return this.data.rule >= 0 ? { node: this.active, rule: this.data.rule } : this.lastFired;
  }

  enter(node: number): NodeHost {
    this.active = node;
    return this.hosts[node];
  }

  /** `unclaimed` is the reason for dropping the event's data where no rule took it. */
  private leave(host: NodeHost, taken: boolean, unclaimed: string): void {
    const { data: eventData, context } = this;
    for (let index = 0; index < eventData.count; index++) {
      const { data, record, isUnsettled } = eventData.copies[index];
      if (isUnsettled) {
        const culprit = eventData.culpritOf(eventData.copies[index], taken);
        if (culprit >= 0) context.ledger.vanished(host.manifest.rules[culprit].name);
        this.network.drop(host.address, data, record, culprit >= 0 ? 'vanished' : unclaimed, culprit);
      }
      context.ledger.copyEnded(record);
    }
    if (eventData.rule >= 0) {
      this.lastFired.node = host.address;
      this.lastFired.rule = eventData.rule;
    }
    eventData.count = 0;
    eventData.rule = -1;
    context.tracer?.handled?.(host.address, taken);
  }

  start(node: number): void {
    const host = this.enter(node);
    this.context.tracer?.offered?.(node, { kind: 'start' });
    this.leave(host, host.handlers.start(host.state, host), 'no rule');
  }

  wake(node: number, alarm: Alarm): void {
    const host = this.enter(node);
    this.context.tracer?.offered?.(node, { kind: 'alarm', alarm });
    this.leave(host, host.handlers.wake(host.state, host, alarm), 'no rule');
  }

  handle({ node, event, cause }: Raised): void {
    const host = this.enter(node);
    this.context.tracer?.offered?.(node, { kind: 'raised', event, cause });
    this.leave(host, host.handlers.handle(host.state, host, event), 'no rule');
  }

  /** Gives a node's rules a packet from its application. */
  originate(flow: number, size: number, segment: Segment | null): void {
    const { context } = this;
    const ends = context.flows[flow];
    const source = segment?.isAck ? ends.destination : ends.source;
    const destination = segment?.isAck ? ends.source : ends.destination;
    const datagram: Datagram = { id: this.world.nextData++, source, destination, size, $payload: null };
    const record = context.ledger.originated(datagram.id, flow, segment);
    const host = this.enter(source);
    const { up, state } = host;
    context.tracer?.offered?.(source, { kind: 'originate', datagram, segment });
    context.tracer?.took?.(source, record, 'originate');
    this.data.add(datagram as DataPacket, record, true);
    this.leave(host, up && host.handlers.originate(state, host, datagram), up ? 'no rule' : 'node down');
  }

  /** Gives a transmission to its next listener. The others wait in `world.arriving`. */
  receive(arrival: Arrival): void {
    const { world, context } = this;
    const { frame, listeners } = arrival;
    const { packet, record, from, to } = frame;
    const node = listeners[arrival.served];
    const host = this.enter(node);
    // A fraction would be an allocation for each listener, and another in each packet.
    const signal = this.sensesSignal || context.tracer !== undefined ? arrival.signals[arrival.served] : 0;
    if (++arrival.served === arrival.count) {
      world.arriving = null;
      this.network.spare.push(arrival);
    } else if (arrival.served === 1) {
      world.arriving = arrival;
    }
    const { up, state, handlers } = host;
    const addressed = to === node || to === BROADCAST;
    if (record) {
      // The last listener takes over the arrival's own copy.
      if (world.arriving) context.ledger.copied(record);
      context.tracer?.took?.(node, record, 'receive', frame);
      this.data.add(packet as DataPacket, record, addressed);
    }
    if (!up) return this.leave(host, false, 'node down');
    context.tracer?.offered?.(node, { kind: addressed ? 'receive' : 'overhear', frame, signal });
    const taken = addressed
      ? handlers.receive(state, host, packet, from, signal)
      : handlers.overhear?.(state, host, packet, from, signal, to);
    this.leave(host, taken ?? false, 'no rule');
  }

  reportFailure(frame: Frame): void {
    const { packet, record, from, to } = frame;
    const host = this.enter(from);
    if (record) {
      this.context.ledger.routeLost(record);
      this.context.tracer?.took?.(from, record, 'failure', frame);
      this.data.add(packet as DataPacket, record, true);
    }
    this.context.tracer?.offered?.(from, { kind: 'failure', frame });
    this.leave(host, host.handlers.failure(host.state, host, packet, to), 'link failure');
  }
}
