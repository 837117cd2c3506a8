import { nodeName } from '../../../language/scenario/scenario';
import { timeText } from '../../../language/runtime/value-text';
import { setupOf } from '../../runs/plan';
import { clone } from '../../simulator/core/clone';
import { RunFault, partsText } from '../../simulator/core/run-fault';
import { Simulation } from '../../simulator/simulation';
import type { Tracer } from '../../simulator/core/tracer';
import { MOST_STOPS } from '../event-capture';
import { QuietProbe } from '../quiet-probe';
import type { Recording } from '../recording';
import type { Trap } from './breakpoints';
import { WatchError } from './evaluator';
import type { Moment } from './evaluator';
import { Describer, contentsOf, variableAt } from './variables';
import type { Variable } from './variables';
import { stepWithin } from './walker';
import type { Position } from './walker';

/** A breakpoint that was reached, or with `output` a line for the console. */
export interface Hit extends Position {
  trap?: Trap;
  output?: string;
  description?: string;
  /** For a variable that changed: its contents before the event. */
  was?: string;
}

/**
 * Runs the scenario once more from its start, and lists the hits. So they, and their counts,
 * are the same whichever way the debugger later passes them.
 */
export class Scanner extends QuietProbe implements Tracer {
  readonly hits: Hit[] = [];
  /** The events that have been scanned. */
  event = 0;
  private readonly simulation: Simulation;
  private readonly bySite = new Map<number, Trap[]>();
  private readonly watched = new Map<Trap, { text: string; contents: string }>();
  private readonly times = new Map<number, number>();
  private node = 0;
  private stops = 0;
  private firings = 0;
  private inBody = false;

  constructor(
    private readonly recording: Recording,
    traps: Trap[],
  ) {
    super();
    this.simulation = new Simulation(setupOf(recording.plan, this), clone(recording.checkpoints[0].world));
    this.simulation.tracer = this;
    this.armed = true;
    for (const trap of traps) {
      if (trap.site === undefined) this.watched.set(trap, this.look(trap));
      else this.bySite.set(trap.site, [...(this.bySite.get(trap.site) ?? []), trap]);
    }
    const logs = recording.plan.protocols.some(({ compiled }) => compiled.manifest.logs);
    if (traps.length === 0 && !logs) this.event = Infinity;
  }

  /** Scans up to an event that has been recorded, for about this long at most. */
  advance(limit: number, milliseconds: number): void {
    const deadline = performance.now() + milliseconds;
    try {
      for (; this.event < limit && (this.event % 64 !== 0 || performance.now() < deadline); this.event++) {
        this.stops = this.firings = 0;
        this.simulation.step();
      }
    } catch (error) {
      if (!(error instanceof RunFault)) throw error;
      this.event = Infinity;
    }
  }

  offered(node: number): void {
    this.node = node;
  }

  override consider(): void {
    this.inBody = false;
  }

  fired(): void {
    this.firings++;
    this.inBody = true;
  }

  override statement(site: number, locals: readonly unknown[]): void {
    this.stops++;
    const traps = this.bySite.get(site);
    if (traps === undefined) return;
    for (const trap of traps)
      if (trap.manifest === this.simulation.hosts[this.node].manifest) this.spring(trap, locals);
  }

  logged(node: number, site: number, values: readonly unknown[]): void {
    const { spec, hosts } = this.simulation;
    this.add({ output: this.stamped(partsText(values, site, spec, hosts[node].manifest)) });
  }

  handled(node: number): void {
    for (const [trap, before] of this.watched) {
      const [owner, ...names] = pathOf(trap);
      const after = owner === node ? this.look(trap) : before;
      if (after.contents === before.contents) continue;
      this.watched.set(trap, after);
      const change = after.text === before.text ? 'changes' : `changes from ${before.text} to ${after.text}`;
      this.spring(trap, [], { description: `${names.at(-1)} ${change}`, was: before.contents });
    }
  }

  private look(trap: Trap): { text: string; contents: string } {
    const { world, spec } = this.simulation;
    const [node, ...names] = pathOf(trap);
    const variable = variableAt(
      new Describer(spec, trap.manifest, this.simulation.hosts[node]).state(
        node,
        world.nodes[node].state,
        '',
      ),
      names,
    );
    return { text: variable?.text ?? 'none', contents: contentsOf(variable) };
  }

  private stamped(text: string): string {
    return `${timeText(this.simulation.world.now)} ${nodeName(this.simulation.spec, this.node)}: ${text}`;
  }

  private spring(trap: Trap, locals: readonly unknown[], details: Partial<Hit> = {}): void {
    const { simulation, node } = this;
    const moment: Moment = { simulation, node, state: simulation.world.nodes[node].state, locals };
    try {
      if (trap.condition && !trap.condition.at(moment)) return;
      const times = (this.times.get(trap.breakpoint.id) ?? 0) + 1;
      this.times.set(trap.breakpoint.id, times);
      if (!trap.counts(times)) return;
      const describer = new Describer(simulation.spec, trap.manifest, simulation.hosts[this.node]);
      const parts = trap.message?.map(part =>
        typeof part === 'string' ? part : describer.text(part.at(moment), part.type),
      );
      this.add({ trap, output: parts && this.stamped(parts.join('')), ...details });
    } catch (error) {
      if (!(error instanceof WatchError)) throw error;
      this.add({ trap, description: `The breakpoint's expression failed: ${error.message}` });
    }
  }

  private add(details: Partial<Hit>): void {
    const { log } = this.recording;
    const step = stepWithin(log, this.event, this.firings, this.inBody);
    if (step !== undefined) this.hits.push({ step, stop: Math.min(this.stops, MOST_STOPS) - 1, ...details });
    // An entry that expires unheard has no step of its own.
    else if (details.was !== undefined && log.firstOfEvent(this.event) < log.length)
      this.hits.push({ ...details, step: log.firstOfEvent(this.event), stop: -1 });
  }
}

export const pathOf = ({ breakpoint: { place } }: Trap): NonNullable<Variable['path']> =>
  'variable' in place ? place.variable : [0];
