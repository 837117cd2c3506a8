import type { Alarm, DataPacket, NodeState, Packet, RaisedEvent, Vector } from '../../language/runtime/host';
import type { InspectableHandlers, Journal } from '../../language/runtime/inspection';
import type { Manifest } from '../../language/runtime/manifest';
import type { OrderingHost } from '../../language/runtime/marks';
import { MAINS_ENERGY } from './batteries';
import type { Frame } from './events';
import { imprint, increase, recordDelivery } from './ledger';
import { draw } from './random';
import type { Simulation } from './simulation';
import type { World } from './world';

const DELIVERED = 1;

/** The nodes that a data packet has passed, last first. */
export interface Trail {
  node: number;
  before: Trail | null;
}

/** One node's view of the simulation. It keeps nothing that the world does not have. */
export class NodeHost implements OrderingHost {
  readonly handlers: InspectableHandlers;
  readonly manifest: Manifest;
  /** Copies from the node's record, which spare each reception a trip to memory. */
  state: NodeState;
  up: boolean;
  boots: number;
  journal: Journal | undefined = undefined;
  private readonly world: World;
  private readonly firings: Float64Array;

  constructor(
    private readonly simulation: Simulation,
    readonly address: number,
    protocol: number,
  ) {
    this.world = simulation.world;
    this.state = this.world.nodes[address].state;
    this.up = this.world.nodes[address].up;
    this.boots = this.world.nodes[address].boots;
    this.handlers = simulation.setup.protocols[protocol].handlers;
    this.manifest = simulation.setup.protocols[protocol].manifest;
    this.firings = this.world.ledger.firings[protocol];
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
    return this.world.firings - 1;
  }

  now(): number {
    return this.world.now;
  }

  random(): number {
    return draw(this.world.protocolStreams, this.address);
  }

  setAlarm(alarm: Alarm, turn = this.world.order++): void {
    this.simulation.setAlarm(this, alarm, turn);
  }

  reserveTurn(): number {
    return this.world.order++;
  }

  hasPassed(turn: number): boolean {
    return turn < this.world.turn;
  }

  raise(event: RaisedEvent): void {
    const { raised } = this.world;
    raised.push({ node: this.address, event, cause: this.firing });
    this.simulation.checkPending(raised.length);
  }

  send(packet: Packet, to: number, size: number, delay: number): void {
    const { simulation, world, address } = this;
    const ticket = packet.$type === 'Data' ? simulation.hand.settle(packet as DataPacket) : null;
    if (ticket) {
      ticket.copies++;
      if (simulation.setup.keepsTrails) extendTrail(packet as Packet & { $payload: Trail | null }, address);
    }
    const frame: Frame = {
      id: world.frames++,
      packet,
      from: address,
      to,
      size,
      ticket,
      cause: this.firing,
    };
    simulation.tracer?.sent?.(frame, delay);
    if (delay === 0) simulation.courier.depart(frame);
    else simulation.schedule('departure', world.now + delay, address, this.boots, frame);
  }

  deliver(data: DataPacket): void {
    const { simulation, world, address } = this;
    recordDelivery(world.ledger, simulation.hand.settle(data), world.now, data.size, data.hops);
    imprint(world, address, DELIVERED, data.id);
    simulation.batteries?.chargePacket(address);
    simulation.tracer?.delivered?.(address, data);
  }

  drop(data: DataPacket, reason: string): void {
    this.simulation.noteDrop(this.address, data, this.simulation.hand.settle(data), reason);
  }

  reclaim(neighbour: number): DataPacket[] {
    const { medium, hand } = this.simulation;
    const taken: DataPacket[] = [];
    for (const { packet, ticket } of medium.reclaim(this.address, neighbour)) {
      if (!ticket) continue;
      hand.take(packet as DataPacket, ticket, true);
      taken.push(packet as DataPacket);
    }
    return taken;
  }

  position(): Vector {
    return this.simulation.movement.position(this.address, this.world.now);
  }

  velocity(): Vector {
    return this.simulation.movement.velocity(this.address, this.world.now);
  }

  energy(): number {
    return this.simulation.batteries?.remaining(this.address) ?? MAINS_ENERGY;
  }

  queueLength(): number {
    return this.simulation.medium.queueLength(this.address);
  }

  mediumIdle(): boolean {
    return this.simulation.medium.isIdle(this.address);
  }

  fired(rule: number): void {
    const { simulation } = this;
    simulation.tracer?.fired?.(this.address, rule);
    this.firings[rule]++;
    this.world.firings++;
    simulation.hand.rule = rule;
  }

  buffered(data: DataPacket): void {
    const ticket = this.simulation.hand.settle(data);
    ticket.copies++;
    this.world.nodes[this.address].buffered.push({ ticket, data });
    this.simulation.tracer?.buffered?.(this.address, data);
  }

  released(data: DataPacket): void {
    const { buffered } = this.world.nodes[this.address];
    const [{ ticket }] = buffered.splice(
      buffered.findIndex(entry => entry.ticket.id === data.id),
      1,
    );
    this.simulation.hand.take(data, ticket, true);
  }

  count(counter: string, amount: number): void {
    increase(this.world.ledger.counters, counter, amount);
  }

  log(site: number, values: readonly unknown[]): void {
    this.simulation.tracer?.logged?.(this.address, site, values);
  }
}

function extendTrail(packet: { $payload: Trail | null }, node: number): void {
  if (packet.$payload?.node !== node) packet.$payload = Object.freeze({ node, before: packet.$payload });
}
