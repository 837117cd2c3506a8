import { BROADCAST } from '../../language/runtime/host';
import type { Packet } from '../../language/runtime/host';
import { keysOfSlot, slotFor } from '../../language/runtime/inspection';
import type { Manifest } from '../../language/runtime/manifest';
import { keyedName, timeText, valueText } from '../../language/runtime/value-text';
import { nodeName } from '../../language/scenario/scenario';
import type { Happening, ScenarioSpec } from '../../language/scenario/scenario';
import type { Frame, Segment } from './core/frames';
import { namingOf } from './core/run-fault';
import type { Stimulus } from './core/tracer';

/** What a data packet is to TCP. */
export function segmentText({ isAck, number, isRepeat }: Segment): string {
  return isAck ? `ACK ${number}` : `${number === 0 ? 'SYN' : `segment ${number}`}${isRepeat ? ' again' : ''}`;
}

export const dataText = (id: number, segment?: Segment | null): string =>
  segment ? `Data #${id} [${segmentText(segment)}]` : `Data #${id}`;

/** Puts what happens in a run into a few words, for the terminal and the panel. */
export class Narration {
  private readonly segments = new Map<number, Segment>();

  constructor(private readonly spec: ScenarioSpec) {}

  /** Lets it name a TCP packet later, where there is no frame to tell. */
  notice(stimulus: Stimulus): void {
    if (stimulus.kind === 'originate' && stimulus.segment)
      this.segments.set(stimulus.datagram.id, stimulus.segment);
  }

  data(id: number): string {
    return dataText(id, this.segments.get(id));
  }

  node(address: number): string {
    return nodeName(this.spec, address);
  }

  packet({ packet, record }: Frame): string {
    return record ? dataText(record.id, record.segment) : packet.$type;
  }

  contents(packet: Packet, manifest: Manifest): string {
    return valueText(packet, { kind: 'record', name: packet.$type }, namingOf(this.spec, manifest));
  }

  sending(frame: Frame, delay: number): string {
    const { to } = frame;
    const what =
      to === BROADCAST ? `broadcast ${this.packet(frame)}` : `send ${this.packet(frame)} to ${this.node(to)}`;
    const after = delay > 0 ? ` after ${timeText(Number(delay.toPrecision(3)))}` : '';
    return what + after + (frame.power ? ` power ${Number((1000 * frame.power).toPrecision(3))}mW` : '');
  }

  /** `keys` are those of the timer or entry that an alarm is for. */
  stimulus(stimulus: Stimulus, manifest: Manifest, keys: readonly unknown[] = []): string {
    const naming = namingOf(this.spec, manifest);
    switch (stimulus.kind) {
      case 'start':
        return 'start';
      case 'originate':
        return `originate ${dataText(stimulus.datagram.id, stimulus.segment)} for ${this.node(stimulus.datagram.destination)}`;
      case 'receive':
      case 'overhear':
        return `${stimulus.kind} ${this.packet(stimulus.frame)} from ${this.node(stimulus.frame.from)}`;
      case 'failure': {
        const { to, failure } = stimulus.frame;
        return `failure of ${this.packet(stimulus.frame)} to ${this.node(to)}${failure ? ` (${failure})` : ''}`;
      }
      case 'alarm': {
        const store = manifest.stores.find(({ name }) => name === stimulus.alarm.store)!;
        return `${store.kind === 'timer' ? 'timer' : 'expire'} ${keyedName(store.name, store.keys, keys, naming)}`;
      }
      case 'raised': {
        const { name, values } = stimulus.event;
        const { parameters } = manifest.events.find(event => event.name === name)!;
        return `${name}(${values.map((value, index) => valueText(value, parameters[index].type, naming)).join(', ')})`;
      }
    }
  }

  happening(happening: Happening): string {
    switch (happening.kind) {
      case 'break':
      case 'heal':
        return `link ${this.node(happening.a)} - ${this.node(happening.b)} ${happening.kind}s`;
      case 'send':
        return `${this.node(happening.source)} sends a packet to ${this.node(happening.destination)}`;
      case 'turn':
        return happening.act === 'miss'
          ? `${this.node(happening.node)} misses ${happening.packet} from ${this.node(happening.peer!)}`
          : `${this.node(happening.node)} is checked`;
      case 'flush':
        return `${this.node(happening.node)} empties its queue`;
      case 'lose': {
        const end = (word: string, node: number | null): string =>
          node === null ? '' : ` ${word} ${this.node(node)}`;
        return `every ${happening.packet}${end('from', happening.node)}${end('to', happening.listener)} is lost`;
      }
      default:
        return `${this.node(happening.node)} ${happening.kind}s`;
    }
  }
}

/** The keys of the timer or entry that an alarm is for. They must be read before the handlers remove it. */
export function alarmKeys(stimulus: Stimulus, state: Record<string, unknown>): readonly unknown[] {
  if (stimulus.kind !== 'alarm') return [];
  const slot = slotFor(stimulus.alarm, state);
  return slot ? keysOfSlot(slot) : [];
}
