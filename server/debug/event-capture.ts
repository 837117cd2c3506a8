import type { NodeState } from '../../language/runtime/host';
import { clone } from '../simulator/core/clone';
import type { Simulation } from '../simulator/simulation';
import type { Stimulus, Tracer } from '../simulator/core/tracer';
import { QuietProbe } from './quiet-probe';

/** A rule, function or action that is running, at one of its statements. */
export interface Call {
  site: number;
  locals: readonly unknown[];
}

/** A moment just before a statement. */
export interface Stop {
  site: number;
  depth: number;
  /** How many rules had fired in the event by then, the running one included. */
  firings: number;
  /** The rule that is being tried or is firing, and which of the two. */
  rule: number;
  fired: boolean;
  /** Outermost first. Kept only for the stops near the one that is looked at. */
  snapshot?: { calls: Call[]; state: NodeState };
}

export interface Attempt {
  rule: number;
  fired: boolean;
  failure?: { site: number; operands: unknown[] };
}

export interface Firing {
  rule: number;
  before: NodeState;
  transition?: { keys: readonly unknown[]; from: string };
  /** The stop at which it first drops data. */
  dropsAt?: number;
  logs: { site: number; values: readonly unknown[] }[];
}

/** Everything that happened within one event. */
export interface EventDetail {
  event: number;
  /** -1 if no node's handlers were called. */
  node: number;
  stimulus?: Stimulus;
  attempts: Attempt[];
  firings: Firing[];
  taken: boolean;
  stops: Stop[];
  /** The first of the stops that have a snapshot. */
  window: number;
}

const WINDOW = 64;
/** The window that has a stop. */
export const windowAt = (stop: number): number => stop - (stop % WINDOW);
/** Beyond this, the statements of one event can no longer be stepped singly. */
export const MOST_STOPS = 200_000;

/** Records one event in full, and lets all others pass. */
export class EventCapture extends QuietProbe implements Tracer {
  private detail: EventDetail | undefined;
  private simulation!: Simulation;
  private operands: unknown[] = [];
  private wantsSnapshots = false;
  private depth = 0;
  private readonly calls: Call[] = [];

  /** `window` is undefined where no debugger will look at the stops. */
  begin(simulation: Simulation, event: number, window: number | undefined): EventDetail {
    this.simulation = simulation;
    this.armed = true;
    this.wantsSnapshots = window !== undefined;
    simulation.tracer = this;
    return (this.detail = {
      event,
      node: -1,
      attempts: [],
      firings: [],
      taken: false,
      stops: [],
      window: window ?? -1,
    });
  }

  end(): void {
    this.armed = false;
    this.detail = undefined;
    this.simulation.tracer = undefined;
  }

  private get state(): NodeState {
    return this.simulation.world.nodes[this.detail!.node].state;
  }

  offered(node: number, stimulus: Stimulus): void {
    Object.assign(this.detail!, { node, stimulus });
  }

  fired(_node: number, rule: number): void {
    this.detail!.attempts.at(-1)!.fired = true;
    this.detail!.firings.push({ rule, before: clone(this.state), logs: [] });
  }

  logged(_node: number, site: number, values: readonly unknown[]): void {
    this.detail!.firings.at(-1)!.logs.push({ site, values: clone(values) });
  }

  dropped(): void {
    const { firings, stops } = this.detail!;
    if (firings.length > 0) firings.at(-1)!.dropsAt ??= stops.length - 1;
  }

  handled(_node: number, taken: boolean): void {
    this.detail!.taken = taken;
  }

  override consider(rule: number): void {
    this.depth = 0;
    this.calls.length = 0;
    this.detail?.attempts.push({ rule, fired: false });
  }

  override operand<T>(value: T): T {
    if (this.detail) this.operands.push(value);
    return value;
  }

  override test(site: number, passed: boolean): boolean {
    if (!this.detail) return passed;
    if (!passed) this.detail.attempts.at(-1)!.failure = { site, operands: clone(this.operands) };
    this.operands = [];
    return passed;
  }

  override transition(keys: readonly unknown[], from: string): void {
    if (this.detail) this.detail.firings.at(-1)!.transition = { keys, from };
  }

  override enter(): void {
    this.depth++;
  }

  override leave(): void {
    this.depth--;
  }

  override statement(site: number, locals: readonly unknown[]): void {
    this.calls[this.depth] = { site, locals };
    this.calls.length = this.depth + 1;
    const { stops, firings, attempts, window } = this.detail!;
    if (stops.length >= MOST_STOPS) return;
    const near = this.wantsSnapshots && stops.length >= window && stops.length < window + WINDOW;
    // One copy for both, so that a local that is a table's entry stays that entry.
    const snapshot = near ? clone({ calls: this.calls, state: this.state }) : undefined;
    const { rule, fired } = attempts.at(-1)!;
    stops.push({ site, depth: this.depth, firings: firings.length, rule, fired, snapshot });
  }
}
