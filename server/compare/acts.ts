import type { DataPacket, Packet } from '../../language/runtime/host';
import { traitsOf } from '../../language/scenario/settings';
import type { Recording } from '../debug/recording';
import type { Frame } from '../simulator/core/frames';
import type { Tracer } from '../simulator/core/tracer';
import { Narration } from '../simulator/narration';

/** Something that a node does, and that can be seen from outside it. */
export interface Act {
  /** What is done and by whom, but not when. */
  what: string;
  /** Equal for two acts that count as the same. */
  key: string;
  node: number;
  /** When the rule fired, and when the act takes effect: later, for a send with a delay. */
  decided: number;
  due: number;
  step: number;
  frame?: Frame;
  text(): string;
}

/** Reports the acts of a recorded run. It must come after the recorder among the tracers. */
export class ActTracer implements Tracer {
  private readonly narration: Narration;
  /** Where frames queue and take time on the air, their sizes and their order decide when they arrive. */
  private readonly hasAirtime: boolean;
  /** For each node, how many frames it hands over at each time that has not passed. */
  private readonly departures: Map<number, number>[];

  constructor(
    private readonly recording: Recording,
    private readonly report: (act: Act) => void,
  ) {
    const { spec, hosts } = recording.simulation;
    this.narration = new Narration(spec);
    this.hasAirtime = traitsOf(spec.medium).radio;
    this.departures = hosts.map(() => new Map());
  }

  sent(frame: Frame, delay: number): void {
    const { from, to, packet, size } = frame;
    const { world, spec } = this.recording.simulation;
    if (world.now + delay > spec.duration) return;
    const airtime = this.hasAirtime ? `${size} ${this.turnOf(from, world.now, world.now + delay)}` : '';
    const text = (): string => this.narration.sending(frame, delay) + (this.hasAirtime ? ` (${size}B)` : '');
    this.add(from, `send ${to}`, packet, text, delay, airtime, frame);
  }

  delivered(node: number, data: DataPacket): void {
    this.add(node, 'deliver', data, () => `deliver Data #${data.id}`);
  }

  buffered(node: number, data: DataPacket): void {
    this.add(node, 'buffer', data, () => `buffer Data #${data.id}`);
  }

  /** The reason is only a name, like that of a rule. */
  dropped(node: number, data: DataPacket, reason: string): void {
    this.add(node, 'drop', data, () => `drop Data #${data.id} (${reason})`);
  }

  private turnOf(node: number, now: number, due: number): number {
    const counts = this.departures[node];
    for (const time of counts.keys()) if (time < now) counts.delete(time);
    const turn = counts.get(due) ?? 0;
    counts.set(due, turn + 1);
    return turn;
  }

  private add(
    node: number,
    verb: string,
    packet: Packet,
    text: () => string,
    delay = 0,
    airtime = '',
    frame?: Frame,
  ): void {
    const { log, simulation } = this.recording;
    const decided = simulation.world.now;
    const due = decided + delay;
    const id = 'id' in packet && packet.$type === 'Data' ? packet.id : '';
    const what = `${node} ${verb} ${packet.$type} ${id}`;
    const step = log.deeds.data.step[log.deeds.length - 1];
    this.report({ what, key: `${what} ${due} ${airtime}`, node, decided, due, step, frame, text });
  }
}
