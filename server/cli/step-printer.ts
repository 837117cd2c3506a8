import type { DataPacket, NodeState, Packet } from '../../language/runtime/host';
import { NANOSECONDS } from '../../language/runtime/value-types';
import type { Happening } from '../../language/scenario/scenario';
import { tablesOf } from '../debug/state-tables';
import type { TableView } from '../messages/views';
import { TurnNotes } from '../runs/turn-notes';
import { clone } from '../simulator/core/clone';
import type { Frame } from '../simulator/core/frames';
import { namingOf, partsText } from '../simulator/core/run-fault';
import type { Stimulus, Tracer } from '../simulator/core/tracer';
import { Narration, alarmKeys } from '../simulator/narration';
import type { Simulation } from '../simulator/simulation';
import type { StepFilter, StepFlags } from './step-filter';

/** A firing that passes the filter so far. */
interface Pending {
  node: number;
  heading: string;
  deeds: string[];
  /** Whether its event or one of its deeds has passed the filter of packets. */
  hasPacket: boolean;
  fields: string[];
  before?: NodeState;
}

const INDENT = ' '.repeat(15);

/** Writes a line for each firing: time, node, rule, event, and what the rule did. */
export class StepPrinter implements Tracer {
  private readonly narration: Narration;
  private readonly nodeWidth: number;
  private readonly ruleWidth: number;
  private readonly turnNotes: TurnNotes | undefined;
  private event = '';
  private packet: Packet | undefined;
  private arrived = false;
  private firing = false;
  private pending: Pending | undefined;
  /** How many steps have been written. */
  count = 0;

  constructor(
    private readonly simulation: Simulation,
    private readonly write: (line: string) => void,
    private readonly filter: StepFilter,
    private readonly shows: Pick<StepFlags, 'fields' | 'changes'>,
  ) {
    const { spec, hosts, setup } = simulation;
    this.narration = new Narration(spec);
    this.turnNotes = simulation.turns && new TurnNotes(simulation);
    this.nodeWidth = Math.max(...hosts.map(host => this.narration.node(host.address).length));
    this.ruleWidth = Math.max(
      0,
      ...setup.protocols.flatMap(({ manifest }) => manifest.rules.map(({ name }) => name.length)),
    );
  }

  private get time(): string {
    return (this.simulation.world.now / NANOSECONDS).toFixed(6).padStart(11);
  }

  offered(node: number, stimulus: Stimulus): void {
    this.writeTurnNotes();
    this.turnNotes?.offered(node, stimulus);
    this.narration.notice(stimulus);
    const { hosts, world } = this.simulation;
    this.packet =
      'frame' in stimulus
        ? stimulus.frame.packet
        : stimulus.kind === 'originate'
          ? ({ ...stimulus.datagram, $type: 'Data' } as DataPacket)
          : undefined;
    this.arrived = 'frame' in stimulus;
    this.event = this.narration.stimulus(
      stimulus,
      hosts[node].manifest,
      alarmKeys(stimulus, world.nodes[node].state),
    );
  }

  fired(node: number, rule: number): void {
    this.endFiring();
    const { name } = this.simulation.hosts[node].manifest.rules[rule];
    const { world } = this.simulation;
    this.firing = true;
    if (!this.filter.passes(world.now, node, name)) return;
    const heading = `${this.time}  ${this.narration.node(node).padEnd(this.nodeWidth)}  ${name.padEnd(this.ruleWidth)}  ${this.event}`;
    this.pending = {
      node,
      heading,
      deeds: [],
      hasPacket: this.filter.passesPacket(this.packet),
      fields: this.arrived ? this.fieldsOf('in ', node, this.packet!) : [],
      before: this.shows.changes ? clone(world.nodes[node].state) : undefined,
    };
  }

  handled(): void {
    this.endFiring();
    this.writeTurnNotes();
  }

  /** They pass every filter, since they explain the order of all steps. */
  writeTurnNotes(): void {
    if (this.turnNotes) for (const note of this.turnNotes.take()) this.write(`${this.time}  -- ${note}`);
  }

  private endFiring(): void {
    const { pending } = this;
    this.firing = false;
    this.pending = undefined;
    if (!pending?.hasPacket) return;
    const { node, heading, deeds, fields, before } = pending;
    this.step(deeds.length > 0 ? `${heading}  =>  ${deeds.join('; ')}` : heading);
    for (const line of [...fields, ...(before ? this.changesSince(before, node) : [])])
      this.write(INDENT + line);
  }

  private step(line: string): void {
    this.count++;
    this.write(line);
  }

  private fieldsOf(direction: string, node: number, packet: Packet): string[] {
    const { manifest } = this.simulation.hosts[node];
    return this.shows.fields ? [`${direction} ${this.narration.contents(packet, manifest)}`] : [];
  }

  private changesSince(before: NodeState, node: number): string[] {
    const { spec, hosts, world } = this.simulation;
    const host = hosts[node];
    const naming = namingOf(spec, host.manifest);
    return tablesOf(before, world.nodes[node].state, host.manifest, naming, host).flatMap(changeLines);
  }

  private did(node: number, deed: string, packet?: Packet): void {
    const { pending, filter } = this;
    if (pending) {
      pending.deeds.push(deed);
      pending.hasPacket ||= filter.passesPacket(packet);
    } else if (
      !this.firing &&
      filter.passes(this.simulation.world.now, node) &&
      filter.passesPacket(packet)
    ) {
      this.step(`${this.time}  ${this.narration.node(node).padEnd(this.nodeWidth)}  -- ${deed}`);
    }
  }

  sent(frame: Frame, delay: number): void {
    this.did(frame.from, this.narration.sending(frame, delay), frame.packet);
    this.pending?.fields.push(...this.fieldsOf('out', frame.from, frame.packet));
  }

  delivered(node: number, data: DataPacket): void {
    this.did(node, `deliver ${this.narration.data(data.id)}`, data);
  }

  buffered(node: number, data: DataPacket): void {
    this.did(node, `buffer ${this.narration.data(data.id)}`, data);
  }

  dropped(node: number, data: DataPacket, reason: string): void {
    // A packet that no rule took from the application has no type yet.
    this.did(node, `drop ${this.narration.data(data.id)} (${reason})`, { ...data, $type: 'Data' });
  }

  logged(node: number, site: number, values: readonly unknown[]): void {
    const { spec, hosts } = this.simulation;
    this.did(node, `log ${partsText(values, site, spec, hosts[node].manifest)}`);
  }

  happened(happening: Happening): void {
    this.writeTurnNotes();
    if (this.filter.passesHappening(this.simulation.world.now, happening))
      this.step(`${this.time}  -- ${this.narration.happening(happening)}`);
  }
}

/** A line for each row that is new (+), gone (-) or changed (~). */
function changeLines({ name, columns, keys, rows }: TableView): string[] {
  return rows.flatMap(({ cells, change }) => {
    const row =
      keys > 0
        ? `${name}[${cells
            .slice(0, keys)
            .map(({ text }) => text)
            .join(', ')}]`
        : name;
    if (change === 'removed') return `- ${row}`;
    const values = cells.flatMap(({ text, was }, column) => {
      if (column < keys || (!change && was === undefined)) return [];
      return `${columns[column]}: ${was === undefined ? '' : `${was} -> `}${text}`;
    });
    return change || values.length > 0 ? `${change ? '+' : '~'} ${row} ${values.join(', ')}` : [];
  });
}
