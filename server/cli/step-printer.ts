import type { DataPacket } from '../../language/runtime/host';
import { NANOSECONDS } from '../../language/runtime/value-types';
import type { Happening } from '../../language/scenario/scenario';
import type { Frame } from '../simulator/core/frames';
import { partsText } from '../simulator/core/run-fault';
import type { Stimulus, Tracer } from '../simulator/core/tracer';
import { Narration, alarmKeys } from '../simulator/narration';
import type { Simulation } from '../simulator/simulation';

/** Writes a line for each firing: time, node, rule, event, and what the rule did. */
export class StepPrinter implements Tracer {
  private readonly narration: Narration;
  private readonly nodeWidth: number;
  private readonly ruleWidth: number;
  private event = '';
  private pending: { heading: string; deeds: string[] } | undefined;

  constructor(
    private readonly simulation: Simulation,
    private readonly write: (line: string) => void,
  ) {
    const { spec, hosts, setup } = simulation;
    this.narration = new Narration(spec);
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
    const { hosts, world } = this.simulation;
    this.event = this.narration.stimulus(
      stimulus,
      hosts[node].manifest,
      alarmKeys(stimulus, world.nodes[node].state),
    );
  }

  fired(node: number, rule: number): void {
    this.handled();
    const { name } = this.simulation.hosts[node].manifest.rules[rule];
    const heading = `${this.time}  ${this.narration.node(node).padEnd(this.nodeWidth)}  ${name.padEnd(this.ruleWidth)}  ${this.event}`;
    this.pending = { heading, deeds: [] };
  }

  handled(): void {
    if (!this.pending) return;
    const { heading, deeds } = this.pending;
    this.pending = undefined;
    this.write(deeds.length > 0 ? `${heading}  =>  ${deeds.join('; ')}` : heading);
  }

  private did(node: number, deed: string): void {
    if (this.pending) this.pending.deeds.push(deed);
    else this.write(`${this.time}  ${this.narration.node(node).padEnd(this.nodeWidth)}  -- ${deed}`);
  }

  sent(frame: Frame, delay: number): void {
    this.did(frame.from, this.narration.sending(frame, delay));
  }

  delivered(node: number, data: DataPacket): void {
    this.did(node, `deliver ${this.narration.packet(data)}`);
  }

  buffered(node: number, data: DataPacket): void {
    this.did(node, `buffer ${this.narration.packet(data)}`);
  }

  dropped(node: number, data: DataPacket, reason: string): void {
    this.did(node, `drop Data #${data.id} (${reason})`);
  }

  logged(node: number, site: number, values: readonly unknown[]): void {
    const { spec, hosts } = this.simulation;
    this.did(node, `log ${partsText(values, site, spec, hosts[node].manifest)}`);
  }

  happened(happening: Happening): void {
    this.write(`${this.time}  -- ${this.narration.happening(happening)}`);
  }
}
