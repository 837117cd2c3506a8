import { Fault } from '../../language/runtime/faults';
import type { DataPacket } from '../../language/runtime/host';
import type { Manifest } from '../../language/runtime/manifest';
import type { Span } from '../../language/runtime/source';
import { timeText } from '../../language/runtime/value-text';
import { nodeName } from '../../language/scenario/scenario';
import type { Expectation, Need } from '../../language/scenario/scenario';
import type { Trail } from '../simulator/core/node-host';
import { namingOf } from '../simulator/core/run-fault';
import type { Tracer } from '../simulator/core/tracer';
import { InvariantChecker } from '../simulator/invariants/checker';
import type { Violation } from '../simulator/invariants/checker';
import { SimulatedNetwork, signaturesOf } from '../simulator/invariants/simulated-network';
import { Simulation } from '../simulator/simulation';
import { comparisonText } from './comparison-text';
import { setupOf } from './plan';
import type { Plan } from './plan';

export interface Verdict {
  text: string;
  span?: Span;
  passed: boolean;
  /** What was found instead. */
  detail?: string;
}

/** In the order in which they are judged. */
export const byTime = (expectations: Expectation[], duration: number): Expectation[] =>
  expectations.toSorted((a, b) => (a.time ?? duration) - (b.time ?? duration));

const timesText = (count: number): string => (count === 1 ? 'once' : `${count} times`);

/** A protocol in the place of the scenario's own may lack a name, or mean something else by it. */
export function lackOf(expectation: Expectation, manifests: Manifest[]): string | undefined {
  if (
    expectation.kind === 'fired' &&
    !manifests.some(({ rules }) => rules.some(rule => rule.name === expectation.rule))
  )
    return `${manifests[0].name} has no such rule`;
  const lacks = ({ kind, name, signature }: Need): boolean => {
    const found = manifests.map(manifest => signaturesOf(manifest).get(name));
    return !found.includes(signature) && !(kind === 'field' && found.every(each => each === undefined));
  };
  const need = expectation.kind === 'condition' ? expectation.needs.find(lacks) : undefined;
  return need && `${manifests[0].name} has no such '${need.name}'`;
}

/** Gathers what a scenario's expectations ask about, and judges each when its time has come. */
export class Judge implements Tracer {
  /** The first breach of each invariant. */
  readonly violations: Violation[] = [];
  private readonly firings = new Map<Expectation & { kind: 'fired' }, number>();
  private readonly lastTrails = new Map<string, Trail>();
  private readonly network: SimulatedNetwork;
  readonly checker: InvariantChecker | undefined;
  readonly verdicts: Verdict[] = [];
  private readonly waiting: Expectation[];
  /** Those that must always hold, and how each first failed. */
  private readonly steady: Expectation[];
  private readonly lapses = new Map<Expectation, string>();
  readonly baselines: Map<string, Simulation>;

  constructor(
    private readonly plan: Plan,
    private readonly simulation: Simulation,
    checksInvariants: boolean,
    /** Also hears of the first lapse of each `always expect`. */
    private readonly onViolation?: (violation: Violation) => void,
  ) {
    this.waiting = byTime(plan.spec.expectations, plan.spec.duration);
    this.steady = plan.spec.expectations.filter(({ always }) => always);
    this.baselines = new Map(
      [...plan.baselines].map(([key, chosen]) => [
        key,
        new Simulation(setupOf({ ...plan, protocols: plan.protocols.with(0, chosen) })),
      ]),
    );
    const named = plan.spec.expectations.flatMap(each => (each.kind === 'violated' ? each.invariant : []));
    const note = (violation: Violation): void => {
      if (this.violations.some(({ invariant }) => invariant === violation.invariant)) return;
      this.violations.push(violation);
      onViolation?.(violation);
    };
    if (checksInvariants || named.length > 0) this.checker = new InvariantChecker(simulation, note, named);
    this.network = new SimulatedNetwork(simulation, this.baselines);
    for (const expectation of plan.spec.expectations)
      if (expectation.kind === 'fired') this.firings.set(expectation, 0);
  }

  fired(node: number, rule: number): void {
    const { hosts, world } = this.simulation;
    const { name } = hosts[node].manifest.rules[rule];
    for (const [wanted, count] of this.firings) {
      const inTime = world.now >= (wanted.from ?? 0) && world.now < (wanted.until ?? Infinity);
      if (wanted.rule === name && (wanted.node ?? node) === node && inTime)
        this.firings.set(wanted, count + 1);
    }
  }

  delivered(node: number, data: DataPacket): void {
    this.lastTrails.set(`${data.source} ${node}`, { node, before: data.$payload as Trail | null });
  }

  /** An event and those that it raises count as one. */
  private watchConditions(node: number): void {
    const { world } = this.simulation;
    for (const expectation of world.raised.length === 0 ? this.steady : []) {
      const detail = this.lapses.has(expectation) ? undefined : this.objection(expectation);
      if (detail === undefined) continue;
      this.lapses.set(expectation, `at ${timeText(world.now)} ${detail}`);
      const { text, where } = expectation;
      const message = `expected always ${text}, but ${detail}`;
      const firing = world.statistics.firings - 1;
      if (where)
        this.onViolation?.({
          isLapse: true,
          invariant: text,
          message,
          span: where.item,
          node,
          time: world.now,
          firing,
        });
    }
  }

  /** What must watch the run. */
  get tracers(): Tracer[] {
    const watches = this.plan.spec.expectations.some(({ kind }) => kind === 'fired' || kind === 'path');
    const steady: Tracer = {
      handled: node => this.watchConditions(node),
      happened: each => each.kind === 'turn' && each.act === 'check' && this.watchConditions(each.node),
    };
    return [
      ...(watches ? [this] : []),
      ...(this.checker ? [this.checker] : []),
      ...(this.steady.length > 0 ? [steady] : []),
    ];
  }

  /** When the next expectation is due; undefined if all are judged. */
  get nextTime(): number | undefined {
    const next = this.waiting.at(this.verdicts.length);
    return next && (next.time ?? this.plan.spec.duration);
  }

  /** The run must be at `nextTime`, after all of its events. */
  judgeNext(): void {
    const expectation = this.waiting[this.verdicts.length];
    for (const baseline of this.baselines.values()) baseline.runUntil(this.simulation.world.now);
    const detail = this.lapses.get(expectation) ?? this.objection(expectation);
    this.verdicts.push({
      text: expectation.always ? `always ${expectation.text}` : expectation.text,
      span: expectation.where?.item,
      passed: detail === undefined,
      detail,
    });
  }

  private objection(expectation: Expectation): string | undefined {
    const lack = lackOf(
      expectation,
      this.simulation.setup.protocols.map(({ manifest }) => manifest),
    );
    if (lack) return lack;
    switch (expectation.kind) {
      case 'fired': {
        const count = this.firings.get(expectation)!;
        if (expectation.times === null ? count > 0 : count === expectation.times) return undefined;
        return count === 0 ? 'it did not fire' : `it fired ${timesText(count)}`;
      }
      case 'path': {
        const nodes: number[] = [];
        let trail = this.lastTrails.get(`${expectation.source} ${expectation.destination}`) ?? null;
        for (; trail; trail = trail.before) nodes.unshift(trail.node);
        if (nodes.join() === expectation.nodes.join()) return undefined;
        return nodes.length === 0
          ? 'nothing was delivered'
          : `the last packet took ${nodes.map(node => nodeName(this.plan.spec, node)).join(', ')}`;
      }
      case 'violated': {
        const violation = this.violations.find(({ invariant }) => invariant === expectation.invariant);
        if (violation) return expectation.negated ? violation.message : undefined;
        const exists = this.simulation.hosts.some(({ manifest }) =>
          manifest.invariants.some(({ name }) => name === expectation.invariant),
        );
        const gap = exists
          ? this.checker!.unchecked().get(expectation.invariant)
          : 'no node has such an invariant';
        return gap
          ? `it could not be checked: ${gap}`
          : expectation.negated
            ? undefined
            : 'it held throughout';
      }
      case 'condition':
        return this.evaluate(expectation);
    }
  }

  private evaluate({ index, text }: Expectation & { kind: 'condition' }): string | undefined {
    const { sites, spec, conditions } = this.plan;
    let operands: unknown[] = [];
    let objection: string | undefined;
    try {
      conditions[index](this.network, {
        operand: value => (operands.push(value), value),
        test: (site, passed) => {
          const naming = namingOf(spec, this.simulation.setup.protocols[0].manifest);
          const subject = sites[site].text === text ? 'it' : sites[site].text;
          if (!passed)
            objection = `${subject} was ${comparisonText(sites[site], operands, naming) ?? 'false'}`;
          operands = [];
          return passed;
        },
      });
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      return error.message;
    }
    return objection;
  }
}
