import type { EventDetail } from '../debug/event-capture';
import { QuietProbe } from '../debug/quiet-probe';
import { isFor } from '../debug/candidates';
import { clone } from '../simulator/core/clone';
import type { Stimulus, Tracer } from '../simulator/core/tracer';
import { alarmKeys } from '../simulator/narration';
import type { Simulation } from '../simulator/simulation';

/** One coming of a rule's event. */
export interface Occasion extends Pick<EventDetail, 'node' | 'attempts' | 'taken'> {
  time: number;
  stimulus: Stimulus;
  /** Of the timer or entry, for an alarm. */
  keys: readonly unknown[];
  /** The rule's place in this node's protocol. */
  rule: number;
}

/** Notes the rules that are tried whenever one rule's event comes. It copies no state, so it can watch a whole run. */
export class RuleWatch extends QuietProbe implements Tracer {
  private simulation!: Simulation;
  private places: number[] = [];
  private occasion: Occasion | undefined;
  private operands: unknown[] = [];

  constructor(private readonly report: (occasion: Occasion) => void) {
    super();
  }

  /** `places` has the rule's place in each node's protocol, or -1. */
  watch(simulation: Simulation, places: number[]): void {
    this.simulation = simulation;
    this.places = places;
    simulation.tracer = this;
  }

  offered(node: number, offer: Stimulus): void {
    const { hosts, world } = this.simulation;
    const rule = this.places[node];
    if (rule < 0 || !isFor(hosts[node].manifest.rules[rule], offer)) return;
    const keys = alarmKeys(offer, world.nodes[node].state);
    const stimulus = offer.kind === 'raised' ? clone(offer) : offer;
    this.occasion = { time: world.now, node, stimulus, keys, rule, attempts: [], taken: false };
  }

  fired(): void {
    if (this.occasion) this.occasion.attempts.at(-1)!.fired = true;
  }

  handled(_node: number, taken: boolean): void {
    const { occasion } = this;
    this.occasion = undefined;
    // No rule is tried for the alarm of a timer that has been stopped or started again.
    if (!occasion?.attempts.length) return;
    occasion.taken = taken;
    this.report(occasion);
  }

  /** After a fault. The event that it broke off counts if the rule's outcome was known by then. */
  interrupted(): void {
    const { occasion } = this;
    const own = occasion?.attempts.find(({ rule }) => rule === occasion.rule);
    if (own?.fired || own?.failure) this.handled(occasion!.node, occasion!.attempts.at(-1)!.fired);
  }

  override consider(rule: number): void {
    this.occasion?.attempts.push({ rule, fired: false });
  }

  override operand<T>(value: T): T {
    if (this.occasion) this.operands.push(value);
    return value;
  }

  override test(site: number, passed: boolean): boolean {
    if (!this.occasion) return passed;
    if (!passed) this.occasion.attempts.at(-1)!.failure = { site, operands: clone(this.operands) };
    this.operands = [];
    return passed;
  }
}
