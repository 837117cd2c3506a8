import type { DataPacket } from '../../language/runtime/host';
import type { Happening } from '../../language/runtime/scenario';
import type { Arrival, Frame } from './events';
import { endCopy, imprint, transmissionTally } from './ledger';
import type { TransmissionTally } from './ledger';
import type { Simulation } from './simulation';
import type { World } from './world';

/** Takes frames to the medium, and accounts for each one's end. */
export class Courier {
  private readonly world: World;
  private readonly losses: Extract<Happening, { kind: 'lose' }>[];
  /** Arrivals that every listener has had. */
  readonly spare: Arrival[] = [];
  /** Most frames are of the same type as the one before. */
  private lastType = '';
  private lastTally: TransmissionTally = { count: 0, bytes: 0, hash: 0 };

  constructor(private readonly simulation: Simulation) {
    this.world = simulation.world;
    this.losses = simulation.spec.happenings.filter(happening => happening.kind === 'lose');
  }

  /** Hands a frame to the medium. */
  depart(frame: Frame): void {
    const { simulation, world } = this;
    const { packet, from, to, size, ticket } = frame;
    if (packet.$type !== this.lastType) {
      this.lastType = packet.$type;
      this.lastTally = transmissionTally(world.ledger, packet.$type);
    }
    const tally = this.lastTally;
    tally.count++;
    tally.bytes += size + simulation.medium.ipHeader;
    imprint(world, from, tally.hash ^ (to << 16) ^ packet.ttl, ticket ? ticket.id : size);
    simulation.batteries?.chargePacket(from);
    simulation.tracer?.departed?.(frame);
    if (this.losses.length > 0 && (this.isLostTo(frame, null) || this.isLostTo(frame, to)))
      this.lose(frame, 'link loss');
    else simulation.medium.transmit(frame);
  }

  /** Whether the scenario loses the frame for this listener alone, or with null for all. */
  private isLostTo({ packet, from }: Frame, listener: number | null): boolean {
    const { now } = this.world;
    return this.losses.some(
      loss =>
        loss.listener === listener &&
        loss.time <= now &&
        now < (loss.until ?? Infinity) &&
        [packet.$type, 'Packet'].includes(loss.packet) &&
        (loss.node ?? from) === from,
    );
  }

  // What a medium calls.

  /** Copies the first `count` listeners and signals. */
  arrive(
    frame: Frame,
    listeners: ArrayLike<number>,
    signals: ArrayLike<number>,
    count: number,
    delay: number,
  ): void {
    const arrival = this.spare.pop() ?? { frame, listeners: [0], signals: [Infinity], count, served: 0 };
    arrival.frame = frame;
    arrival.count = 0;
    arrival.served = 0;
    for (let index = 0; index < count; index++) {
      if (this.losses.length > 0 && this.isLostTo(frame, listeners[index])) continue;
      arrival.listeners[arrival.count] = listeners[index];
      arrival.signals[arrival.count++] = signals[index];
    }
    if (arrival.count === 0) return;
    if (frame.ticket) frame.ticket.copies++;
    this.simulation.schedule('arrival', this.world.now + delay, 0, 0, arrival);
  }

  finish(frame: Frame): void {
    if (frame.ticket) endCopy(this.world.ledger, frame.ticket);
  }

  lose(frame: Frame, reason: string): void {
    if (frame.ticket)
      this.simulation.noteDrop(frame.from, frame.packet as DataPacket, frame.ticket, reason, frame);
    this.finish(frame);
  }

  /** Tells the sender's rules that the frame did not get through. */
  giveUp(frame: Frame, delay: number): void {
    this.simulation.schedule(
      'failure',
      this.world.now + delay,
      frame.from,
      this.world.nodes[frame.from].boots,
      frame,
    );
  }
}
