// The same network, without states that cannot lead to any further breach. docs/verify.md lists these reductions.

import type { Case } from '../cases';
import type { Problem } from '../problem';
import type { Breach, IsExpanded, Visit } from '../search';
import { Budget, Cell, leftOf, localCell, queueCell } from './cells';
import { EMPTY } from './messages';
import { NetworkModel } from './network-model';
import type { Workspace } from './workspace';

/** Finding a queue's class takes a step for each of its packets. */
const LONGEST_CLASSED_QUEUE = 48;
/** About 200 MB. Classes that pay off are far fewer than the states. */
export const LARGEST_CLASSES = 2_000_000;

/** The case is better searched without classes of queues. */
export class ClassesTooCostly extends Error {}

export class ReducedModel extends NetworkModel {
  private readonly sizeBefore = this.shared.classes.size;
  private readonly other = new Int32Array(this.width);

  /** With `usesClasses`, a node's state and queue give way to the first of their class. */
  constructor(
    shared: Workspace,
    problem: Problem,
    chosen: Case,
    private readonly usesClasses: boolean,
  ) {
    super(shared, problem, chosen);
  }

  override successors(state: Int32Array, visit: Visit, isExpanded?: IsExpanded): void {
    const visitFirst: Visit = (next, broken) => {
      if (next) this.checkCost(next);
      visit(next && this.firstOfClass(next), broken);
    };
    for (let node = 0; node < this.nodes && this.keepsOrder(state); node++)
      if (this.actsPrivately(state, node, isExpanded)) return this.stepsOf(state, node, visitFirst);
    super.successors(state, visitFirst);
  }

  /** The same state with one loss less. */
  coveredBy(state: Int32Array): Int32Array | undefined {
    if (leftOf(state, Budget.Losses) === 0) return undefined;
    this.other.set(state);
    this.other[Cell.Budgets] -= 1 << Budget.Losses;
    return this.firstOfClass(this.other);
  }

  /** Whether nothing can get between a node and the packets in its queue. */
  private keepsOrder(state: Int32Array): boolean {
    if (this.shared.judgements.repeatsSteps) return false;
    const others =
      leftOf(state, Budget.Overtakes) + leftOf(state, Budget.Late) + leftOf(state, Budget.Reboots);
    return others === 0 && state[Cell.Scripted] > this.problem.lastReboot;
  }

  // If all that a node can do next is private, and nothing can give it another choice, then its step may as well
  // come first: every other order reaches the same states, as far as any property can tell.

  private actsPrivately(state: Int32Array, node: number, isExpanded?: IsExpanded): boolean {
    const { steps, queues, judgements, histories } = this.shared;
    const local = state[localCell(node)];
    const isDue = this.dueOf(state, node) <= this.now(state);
    const message = isDue ? steps.wake : queues.first(state[queueCell(node)]);
    // The order in which sources take their data decides the ids.
    if (message < 0 || steps.messages.values[message].kind === 'data') return false;
    if (!histories.isEmpty && !isDue && leftOf(state, Budget.Losses) > 0) return false;
    // Whatever the order, a node passes through the same states. Only what it is seen beside can differ.
    const linksMayChange =
      leftOf(state, Budget.Changes) > 0 || state[Cell.Scripted] <= this.problem.lastLinkChange;
    const isSeen = (linksMayChange ? judgements.isWatched : judgements.isCompared)[node];
    for (const outcome of steps.outcomesOf(local, message, state[Cell.Time])) {
      if (!outcome.isPrivate || (isSeen && outcome.local !== local)) return false;
      if (!histories.isEmpty && histories.changes(node, outcome.deeds)) return false;
      if (!isDue) continue;
      // A timer that keeps setting itself off must not keep all others waiting.
      this.other.set(state);
      this.other[localCell(node)] = outcome.local;
      if (isExpanded?.(this.firstOfClass(this.other))) return false;
    }
    return true;
  }

  // Classes of queues

  private hasClasses(state: Int32Array): boolean {
    return this.usesClasses && this.keepsOrder(state) && leftOf(state, Budget.Repeats) === 0;
  }

  private checkCost(state: Int32Array): void {
    if (!this.hasClasses(state)) return;
    if (this.shared.classes.size - this.sizeBefore > LARGEST_CLASSES) throw new ClassesTooCostly();
    for (let node = 0; node < this.nodes; node++)
      if (this.shared.queues.length(state[queueCell(node)]) > LONGEST_CLASSED_QUEUE)
        throw new ClassesTooCostly();
  }

  /** Changes the state. */
  private firstOfClass(state: Int32Array): Int32Array {
    if (!this.hasClasses(state)) return state;
    const { classes } = this.shared;
    const losses = leftOf(state, Budget.Losses);
    for (let node = 0; node < this.nodes; node++) {
      const queue = state[queueCell(node)];
      if (queue === EMPTY) continue;
      const found = classes.classOf(state[localCell(node)], queue, losses, state[Cell.Time]);
      state[localCell(node)] = classes.locals[found];
      state[queueCell(node)] = classes.queues[found];
    }
    return state;
  }

  /** The breach with a path that the network can really take, step by step. */
  unfold(breach: Breach): Breach {
    const path = breach.path.slice(0, 1);
    for (let place = 1; place < breach.path.length; place++) {
      const mustBreak = breach.isByStep && place === breach.path.length - 1;
      const text = breach.path[place]?.join();
      let found: Int32Array | null | undefined;
      const visit: Visit = (next, broken) => {
        const isWanted = (next && this.firstOfClass(next.slice()))?.join() === text;
        if (found === undefined && isWanted && (!mustBreak || broken & (1 << breach.property)))
          found = next && next.slice();
      };
      super.successors(path.at(-1)!, visit);
      path.push(found!);
      if (found && !mustBreak) path.push(...this.silentSteps(found));
    }
    return { ...breach, path };
  }

  /** The state after each of the steps that the classes pass over. */
  private *silentSteps(from: Int32Array): Generator<Int32Array> {
    const { classes, queues } = this.shared;
    const state = from.slice();
    const [losses, time] = [leftOf(state, Budget.Losses), state[Cell.Time]];
    for (let node = 0; node < this.nodes && this.hasClasses(state);) {
      const after = classes.afterSilent(state[localCell(node)], state[queueCell(node)], losses, time);
      if (after === undefined) {
        node++;
        continue;
      }
      state[localCell(node)] = after;
      state[queueCell(node)] = queues.without(state[queueCell(node)], 0);
      yield state.slice();
    }
  }
}
