import { BROADCAST } from '../../../language/runtime/host';
import type { Packet } from '../../../language/runtime/host';
import type { Frame } from '../events';
import type { Simulation } from '../simulation';
import { Timer, plan } from './agenda';
import type { WifiSetting, WifiState } from './state';

export const ARP_BYTES = 28;
const MOST_ARP_REQUESTS = 3;

/** A request is a broadcast, and a reply a unicast. No protocol's packet can have this type. */
export interface Arp extends Packet {
  $type: '$arp';
  target: number;
}

export const isArp = (packet: Packet): packet is Arp => packet.$type === '$arp';

/** Between the rules and the MAC: address resolution and the interface queue. */
export class LinkLayer {
  constructor(
    private readonly simulation: Simulation,
    private readonly setting: WifiSetting,
    private readonly state: WifiState,
  ) {}

  bytesOf(frame: Frame): number {
    return isArp(frame.packet) ? frame.size : frame.size + this.setting.ipHeader;
  }

  private pair(node: number, neighbour: number): number {
    return node * this.state.stations.length + neighbour;
  }

  /** No timer repeats a request: each further packet for that neighbour does, and takes the waiting one's place. */
  send(frame: Frame): void {
    const { resolved, resolving } = this.state;
    const pair = this.pair(frame.from, frame.to);
    if (frame.to === BROADCAST || !this.setting.arp || resolved[pair >> 3] & (1 << (pair & 7)))
      return this.descend(frame);
    const { frame: waiting, requests } = resolving.get(pair) ?? { frame: null, requests: 0 };
    if (requests >= MOST_ARP_REQUESTS) {
      resolving.delete(pair);
      if (waiting) this.giveUp(waiting);
      return this.giveUp(frame);
    }
    if (waiting) this.simulation.lose(waiting, 'no link address');
    resolving.set(pair, { frame, requests: requests + 1 });
    this.sendArp(frame.from, BROADCAST, frame.to);
  }

  private sendArp(from: number, to: number, target: number): void {
    const packet: Arp = { $type: '$arp', ttl: 1, target };
    this.descend({ id: -1, packet, from, to, size: ARP_BYTES, ticket: null, cause: -1 });
  }

  private descend(frame: Frame): void {
    this.state.descending.push(frame);
    plan(this.state.agenda, this.simulation.world.now + this.setting.linkDelay, Timer.Descent, 0);
  }

  /** Puts the oldest descending frame into its queue, and returns its node. Routing packets go to the front. */
  enqueue(): number {
    const frame = this.state.descending.shift()!;
    if (!this.simulation.hosts[frame.from].up) {
      this.simulation.lose(frame, 'node down');
      return frame.from;
    }
    const { queue, frame: sending } = this.state.stations[frame.from];
    if (queue.length === 0 || frame.ticket !== null || isArp(frame.packet)) queue.push(frame);
    else queue.unshift(frame);
    if (queue.length + (sending === null ? 0 : 1) > this.setting.queue)
      this.simulation.lose(queue.pop()!, 'queue full');
    return frame.from;
  }

  ascend(frame: Frame, listeners: number[], signals: number[]): void {
    const { packet, from, to } = frame;
    if (!isArp(packet)) return this.simulation.arrive(frame, listeners, signals, this.setting.linkDelay);
    const { resolved, resolving } = this.state;
    for (const node of to === BROADCAST ? listeners : listeners.filter(listener => listener === to)) {
      const pair = this.pair(node, from);
      resolved[pair >> 3] |= 1 << (pair & 7);
      const waiting = resolving.get(pair)?.frame;
      resolving.delete(pair);
      if (waiting) this.descend(waiting);
      if (to === BROADCAST && packet.target === node) this.sendArp(node, from, from);
    }
  }

  giveUp(frame: Frame): void {
    if (!isArp(frame.packet)) this.simulation.giveUp(frame, 0);
  }

  reclaim(node: number, neighbour: number): Frame[] {
    const station = this.state.stations[node];
    const taken = station.queue.filter(frame => frame.to === neighbour);
    if (taken.length > 0) station.queue = station.queue.filter(frame => frame.to !== neighbour);
    return taken;
  }

  /** Makes a node forget all addresses, and returns the frames that waited for one. */
  forget(node: number): Frame[] {
    const { resolved, resolving, stations } = this.state;
    return stations.flatMap((_, neighbour) => {
      const pair = this.pair(node, neighbour);
      const waiting = resolving.get(pair)?.frame;
      resolved[pair >> 3] &= ~(1 << (pair & 7));
      resolving.delete(pair);
      return waiting ?? [];
    });
  }
}
