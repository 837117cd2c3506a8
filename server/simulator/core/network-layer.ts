import type { DataPacket } from '../../../language/runtime/host';
import type { Happening } from '../../../language/scenario/scenario';
import type { Arrival, Frame, PacketRecord } from './frames';
import type { Context, UpperLayer } from './models';
import type { World } from './world';

/** Whether a scenario's `lose` takes a packet from this listener alone, or with null from all. */
export const isLostBy = (
  loss: Happening & { kind: 'lose' },
  type: string,
  from: number,
  listener: number | null,
  now: number,
): boolean =>
  loss.listener === listener &&
  loss.time <= now &&
  now < (loss.until ?? Infinity) &&
  [type, 'Packet'].includes(loss.packet) &&
  (loss.node ?? from) === from;

/** Between the nodes' rules and the medium. It applies the scenario's losses, and has each frame's end counted. */
export class NetworkLayer implements UpperLayer {
  private readonly world: World;
  private readonly losses: Extract<Happening, { kind: 'lose' }>[];
  /** Arrivals that every listener has had. */
  readonly spare: Arrival[] = [];

  constructor(private readonly context: Context) {
    this.world = context.world;
    this.losses = context.spec.happenings.filter(happening => happening.kind === 'lose');
  }

  /** Hands a frame to the medium. */
  depart(frame: Frame): void {
    const { context } = this;
    context.ledger.departed(frame, frame.size + context.medium.ipHeader);
    context.batteries?.chargePacket(frame.from, frame.packet.$type);
    context.tracer?.departed?.(frame);
    if (this.losses.length > 0 && (this.isLostTo(frame, null) || this.isLostTo(frame, frame.to)))
      this.lose(frame, 'link loss');
    else context.medium.transmit(frame);
  }

  /** One copy of a data packet is dropped. `frame` is given if a rule had sent it. */
  drop(
    node: number,
    data: DataPacket,
    record: PacketRecord,
    reason: string,
    rule: number,
    frame?: Frame,
  ): void {
    this.context.ledger.dropped(node, record, reason, rule);
    this.context.tracer?.dropped?.(node, data, reason, frame);
  }

  private isLostTo({ packet, from }: Frame, listener: number | null): boolean {
    return this.losses.some(loss => isLostBy(loss, packet.$type, from, listener, this.world.now));
  }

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
    if (frame.record) this.context.ledger.copied(frame.record);
    this.context.scheduler.schedule('arrival', this.world.now + delay, 0, 0, arrival);
  }

  finish(frame: Frame): void {
    if (frame.record) this.context.ledger.copyEnded(frame.record);
  }

  lose(frame: Frame, reason: string): void {
    if (frame.record)
      this.drop(frame.from, frame.packet as DataPacket, frame.record, reason, frame.rule, frame);
    else this.context.tracer?.discarded?.(frame, reason);
    this.finish(frame);
  }

  giveUp(frame: Frame, delay: number, cause?: string): void {
    frame.failure = cause ?? null;
    this.context.tracer?.gaveUp?.(frame);
    this.context.scheduler.schedule(
      'failure',
      this.world.now + delay,
      frame.from,
      this.world.nodes[frame.from].boots,
      frame,
    );
  }
}
