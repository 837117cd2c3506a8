import type {
  Alarm,
  DataPacket,
  Host,
  NodeState,
  Packet,
  RaisedEvent,
  Vector,
} from '../../../language/runtime/host';
import type { InspectableHandlers, Journal } from '../../../language/runtime/inspection';
import type { Manifest } from '../../../language/runtime/manifest';
import type { OrderingHost } from '../../../language/runtime/marks';
import type { EventData } from './event-data';
import type { Frame, PacketRecord } from './frames';
import type { Context } from './models';
import type { NetworkLayer } from './network-layer';
import { draw } from './random';
import type { World } from './world';

/** What `energy` reads where the scenario has no batteries. */
export const MAINS_ENERGY = 1e6;

/** The nodes that a data packet has passed, last first. */
export interface Trail {
  node: number;
  before: Trail | null;
}

/** One node's view of the simulation. It keeps nothing that the world does not have. */
export class NodeHost implements Host {
  readonly handlers: InspectableHandlers;
  readonly manifest: Manifest;
  /** Copies from the node's record, which spare each reception a trip to memory. */
  state: NodeState;
  up: boolean;
  boots: number;
  journal: Journal | undefined = undefined;
  protected readonly world: World;

  constructor(
    private readonly context: Context,
    private readonly network: NetworkLayer,
    private readonly data: EventData,
    readonly address: number,
    private readonly protocol: number,
  ) {
    this.world = context.world;
    this.state = this.world.nodes[address].state;
    this.up = this.world.nodes[address].up;
    this.boots = this.world.nodes[address].boots;
    this.handlers = context.setup.protocols[protocol].handlers;
    this.manifest = context.setup.protocols[protocol].manifest;
  }

  /** Switches the node on or off. Either way it forgets everything. */
  reset(up: boolean): void {
    const record = this.world.nodes[this.address];
    this.up = record.up = up;
    if (up) this.boots = ++record.boots;
    this.state = record.state = this.handlers.createState(this);
  }

  /** Whether the node has been up ever since that boot. */
  isStill(boots: number): boolean {
    return this.up && this.boots === boots;
  }

  get firing(): number {
    return this.world.statistics.firings - 1;
  }

  get rule(): number {
    return this.data.rule;
  }

  actFor(rule: number, firing: number): void {
    this.data.rule = rule;
    this.data.earlierFiring = firing;
  }

  now(): number {
    return this.world.now;
  }

  random(): number {
    return this.context.turns?.draw(this.address) ?? draw(this.world.protocolStreams, this.address);
  }

  setAlarm(alarm: Alarm, turn = this.world.order++): void {
    this.context.scheduler.setAlarm(this.address, this.boots, alarm, turn);
  }

  raise(event: RaisedEvent): void {
    this.context.scheduler.raise({ node: this.address, event, cause: this.firing });
  }

  send(packet: Packet, to: number, size: number, delay: number, power?: number): void {
    const { context, world, address } = this;
    const record = packet.$type === 'Data' ? this.settle(packet as DataPacket) : null;
    if (record) {
      context.ledger.copied(record);
      if (context.setup.keepsTrails) extendTrail(packet as Packet & { $payload: Trail | null }, address);
    }
    const frame: Frame = {
      id: world.statistics.frames++,
      packet,
      from: address,
      to,
      size,
      record,
      cause: this.data.earlierFiring < 0 ? this.firing : this.data.earlierFiring,
      rule: this.data.rule,
      failure: null,
    };
    if (power !== undefined) frame.power = power;
    context.tracer?.sent?.(frame, delay);
    if (delay === 0) this.network.depart(frame);
    else context.scheduler.schedule('departure', world.now + delay, address, this.boots, frame);
  }

  /** A rule has its data from the event, or sees it in one of the node's buffers. */
  private settle(data: DataPacket): PacketRecord {
    return this.data.settle(data) ?? this.inBuffer(data);
  }

  private inBuffer({ id }: DataPacket): PacketRecord {
    const { record } = this.world.nodes[this.address].buffered.find(entry => entry.record.id === id)!;
    this.context.tracer?.took?.(this.address, record, 'copy');
    return record;
  }

  deliver(data: DataPacket): void {
    const { context, address } = this;
    const record = this.settle(data);
    context.ledger.delivered(address, record, data);
    // The transport answers in an event of its own, since rules may not be called from here.
    if (record.segment && address === data.destination)
      context.scheduler.schedule('segment', this.world.now, address, 0, record);
    context.batteries?.chargePacket(address, data.$type);
    context.tracer?.delivered?.(address, data);
  }

  drop(data: DataPacket, reason: string): void {
    this.network.drop(this.address, data, this.settle(data), reason, this.data.rule);
  }

  reclaim(neighbour: number): DataPacket[] {
    const taken: DataPacket[] = [];
    for (const frame of this.context.medium.reclaim?.(this.address, neighbour) ?? []) {
      const { packet, record } = frame;
      if (!record) {
        this.context.tracer?.discarded?.(frame, 'link failure');
        continue;
      }
      this.context.tracer?.took?.(this.address, record, 'reclaim', frame);
      this.data.add(packet as DataPacket, record, true);
      taken.push(packet as DataPacket);
    }
    return taken;
  }

  position(): Vector {
    return this.context.movement.position(this.address, this.world.now);
  }

  positionOf(node: number): Vector {
    return this.context.movement.position(node, this.world.now);
  }

  velocity(): Vector {
    return this.context.movement.velocity(this.address, this.world.now);
  }

  energy(): number {
    return this.context.batteries?.remaining(this.address) ?? MAINS_ENERGY;
  }

  queueLength(): number {
    return this.context.medium.queueLength?.(this.address) ?? 0;
  }

  mediumIdle(): boolean {
    return this.context.medium.isIdle?.(this.address) ?? true;
  }

  fired(rule: number): void {
    const { context } = this;
    context.tracer?.fired?.(this.address, rule);
    context.ledger.fired(this.protocol, rule);
    this.world.statistics.firings++;
    this.data.rule = rule;
  }

  buffered(data: DataPacket): void {
    const record = this.settle(data);
    this.context.ledger.copied(record);
    this.world.nodes[this.address].buffered.push({ record, data });
    this.context.tracer?.buffered?.(this.address, data);
  }

  released(data: DataPacket): void {
    const { buffered } = this.world.nodes[this.address];
    const [{ record }] = buffered.splice(
      buffered.findIndex(entry => entry.record.id === data.id),
      1,
    );
    this.context.tracer?.took?.(this.address, record, this.data.earlierFiring < 0 ? 'release' : 'timer');
    this.data.add(data, record, true);
  }

  count(counter: string, amount: number): void {
    this.context.ledger.counted(this.address, counter, amount);
    this.context.tracer?.counted?.(this.address, counter, amount);
  }

  record(samples: string, value: number): void {
    this.context.ledger.recorded(this.address, samples, value);
  }

  log(site: number, values: readonly unknown[]): void {
    this.context.tracer?.logged?.(this.address, site, values);
  }
}

/** Lets some table entries expire without an event, which is quicker. See language/runtime/marks.ts. */
export class OrderingNodeHost extends NodeHost implements OrderingHost {
  reserveTurn(): number {
    return this.world.order++;
  }

  hasPassed(turn: number): boolean {
    return turn < this.world.turn;
  }
}

export function extendTrail(packet: { $payload: Trail | null }, node: number): void {
  if (packet.$payload?.node !== node) packet.$payload = Object.freeze({ node, before: packet.$payload });
}
