// Which properties a state of the search breaks. Each answer is kept for all states that look the same to it.

import { Fault } from '../../../language/runtime/faults';
import type { NodeState } from '../../../language/runtime/host';
import type { BuiltScenario, Expectation } from '../../../language/scenario/scenario';
import type { Property } from '../properties';
import { Tuples } from '../tuples';
import { Cell, localCell } from './cells';
import { FINAL_FIGURES } from './history';
import type { Histories } from './history';
import type { Topologies } from './links';
import type { NodeSteps, Outcome } from './node-steps';
import type { Observer } from './observer';

const MOST_THAWED = 20_000;
const SILENT_PROBE = {
  operand: <T>(value: T): T => value,
  test: (_: number, passed: boolean): boolean => passed,
};

/** Answers by a tuple of all that they depend on. */
class Answers {
  readonly key: Int32Array;
  private readonly keys: Tuples;
  private readonly answers: number[] = [];

  constructor(width: number) {
    this.key = new Int32Array(width);
    this.keys = new Tuples(width);
  }

  /** Undefined for a key that is new. Then `keep` must follow. */
  find(): number | undefined {
    const number = this.keys.add(this.key);
    return number < this.answers.length ? this.answers[number] : undefined;
  }

  keep(answer: number): number {
    this.answers.push(answer);
    return answer;
  }
}

interface Claim {
  bit: number;
  expectation: Expectation;
}

export class Judgements {
  /** For each node, whether an expectation that must always hold reads it. */
  readonly isWatched: boolean[];
  /** The same for those that compare it with other nodes or with figures. */
  readonly isCompared: boolean[];
  /** Whether some invariant is checked by taking a step again. */
  readonly repeatsSteps: boolean;
  private readonly isReadAtEnds: boolean[];
  private readonly always: Claim[];
  private readonly atEnds: Claim[];
  private readonly readsViews: boolean;
  private readonly ofViews: Answers;
  private readonly ofSteps: Answers;
  private readonly ofAlways: Answers;
  private readonly ofEnds: Answers;
  private readonly thawed = new Map<string, NodeState>();

  constructor(
    private readonly steps: NodeSteps,
    private readonly observer: Observer,
    private readonly topologies: Topologies,
    private readonly histories: Histories,
    private readonly conditions: BuiltScenario['conditions'],
    properties: Property[],
  ) {
    const { nodes } = steps;
    const claims = (kind: Property['kind']): Claim[] =>
      properties.flatMap((each, place) =>
        each.kind === kind ? each.expectations.map(expectation => ({ bit: 1 << place, expectation })) : [],
      );
    [this.always, this.atEnds] = [claims('always'), claims('end')];
    this.isWatched = this.nodesReadBy(this.always);
    this.isCompared = this.nodesReadBy(
      this.always.filter(
        ({ expectation: each }) =>
          each.kind === 'condition' && (!each.reads.isNodeByNode || each.reads.figures.length > 0),
      ),
    );
    this.isReadAtEnds = this.nodesReadBy(this.atEnds);
    this.readsViews = nodes.some(({ duties }) => duties.network.length > 0);
    this.repeatsSteps = nodes.some(({ duties }) => duties.firings.length > 0);
    [this.ofViews, this.ofSteps] = [new Answers(nodes.length + 1), new Answers(nodes.length + 2)];
    [this.ofAlways, this.ofEnds] = [new Answers(nodes.length + 4), new Answers(nodes.length + 4)];
  }

  private nodesReadBy(claims: Claim[]): boolean[] {
    const reads = claims.flatMap(({ expectation }) =>
      expectation.kind === 'condition' ? expectation.reads : [],
    );
    const readsData = reads.some(({ figures }) => figures.some(({ name }) => FINAL_FIGURES.includes(name)));
    return this.steps.nodes.map(
      (_, node) => readsData || reads.some(({ nodes }) => nodes?.includes(node) ?? true),
    );
  }

  /** Nothing may change the state. */
  private stateOf({ node, frozen }: { node: number; frozen: string }): NodeState {
    if (this.thawed.size > MOST_THAWED) this.thawed.clear();
    const key = `${node}${frozen}`;
    if (!this.thawed.has(key)) this.thawed.set(key, this.steps.nodes[node].freezer.thaw(frozen));
    return this.thawed.get(key)!;
  }

  private show(state: Int32Array, time: number, stateOf?: (node: number) => NodeState): void {
    const { steps, topologies, histories } = this;
    const locals = steps.nodes.map((_, node) => steps.locals.values[state[localCell(node)]]);
    for (const { host } of steps.nodes) host.time = time;
    this.observer.scene = {
      state: stateOf ?? (node => this.stateOf(locals[node])),
      linked: (a, b) => topologies.status(state[Cell.Topology], a, b) === 'up',
      metric: (name, argument) =>
        histories.figure(
          state[Cell.History],
          name,
          argument,
          state[Cell.Taken],
          locals.flatMap(({ held }) => held),
        ),
    };
  }

  /** The invariants that read several nodes: those of one node with its view in the middle of a step, or else all. */
  ofNetwork(state: Int32Array, only = -1, view = 0): number {
    if (!this.readsViews) return 0;
    const { steps, ofViews } = this;
    const { key } = ofViews;
    const count = steps.nodes.length;
    for (let node = 0; node < count; node++)
      key[node] = node === only ? view : steps.locals.values[state[localCell(node)]].view;
    key[count] = only;
    const known = ofViews.find();
    if (known !== undefined) return known;
    const views = steps.nodes.map((_, node) => steps.views.values[key[node]]);
    const states = views.map(each => this.stateOf(each));
    this.show(state, 0, node => states[node]);
    let broken = 0;
    for (const [node, { duties }] of steps.nodes.entries())
      if (only < 0 ? !views[node].isNew : node === only)
        broken |= this.observer.brokenAt(node, states[node], duties.network);
    return ofViews.keep(broken);
  }

  /** What a node's step from this state breaks. */
  ofStep(state: Int32Array, node: number, message: number, outcome: Outcome): number {
    let { broken } = outcome;
    for (const view of outcome.passedViews) broken |= this.ofNetwork(state, node, view);
    if (!this.repeatsSteps || outcome.deeds.fired.length === 0) return broken;
    const { steps, ofSteps } = this;
    const count = steps.nodes.length;
    for (let other = 0; other < count; other++) ofSteps.key[other] = state[localCell(other)];
    ofSteps.key[count] = outcome.number;
    ofSteps.key[count + 1] = state[Cell.Topology];
    const known = ofSteps.find();
    if (known !== undefined) return broken | known;
    this.show(state, steps.times.values[state[Cell.Time]]);
    const { firings } = steps.nodes[node].duties;
    return (
      broken |
      ofSteps.keep(steps.brokenDuring(state[localCell(node)], message, state[Cell.Time], outcome, firings))
    );
  }

  ofEveryState(state: Int32Array): number {
    return this.always.length === 0
      ? 0
      : this.ofClaims(state, state[Cell.Time], this.always, this.isWatched, this.ofAlways);
  }

  /** `time` is the end of the run. */
  ofEnd(state: Int32Array, time: number): number {
    if (this.atEnds.length + this.always.length === 0) return 0;
    const always =
      this.always.length === 0 ? 0 : this.ofClaims(state, time, this.always, this.isWatched, this.ofAlways);
    return always | this.ofClaims(state, time, this.atEnds, this.isReadAtEnds, this.ofEnds);
  }

  private ofClaims(
    state: Int32Array,
    time: number,
    claims: Claim[],
    isRead: boolean[],
    answers: Answers,
  ): number {
    const { key } = answers;
    const count = isRead.length;
    for (let node = 0; node < count; node++) key[node] = isRead[node] ? state[localCell(node)] : 0;
    key[count] = time;
    key[count + 1] = state[Cell.Topology];
    key[count + 2] = state[Cell.History];
    key[count + 3] = state[Cell.Taken];
    const known = answers.find();
    if (known !== undefined) return known;
    this.show(state, this.steps.times.values[time]);
    return answers.keep(
      claims.reduce(
        (broken, { bit, expectation }) => (this.holds(expectation, state) ? broken : broken | bit),
        0,
      ),
    );
  }

  private holds(expectation: Expectation, state: Int32Array): boolean {
    if (expectation.kind === 'fired' || expectation.kind === 'path')
      return this.histories.holds(state[Cell.History], expectation);
    try {
      return (
        expectation.kind !== 'condition' || this.conditions[expectation.index](this.observer, SILENT_PROBE)
      );
    } catch (error) {
      if (error instanceof Fault) return false;
      throw error;
    }
  }
}
