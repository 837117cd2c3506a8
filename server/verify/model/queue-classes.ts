// A node takes its packets in their order, so its state and its queue settle all that it will do with them.
// Two such pairs are in one class if nobody could tell them apart, whatever packets arrive later.

import { Numbered, Tuples } from '../tuples';
import type { Histories } from './history';
import type { Message, Queues } from './messages';
import type { NodeSteps, Outcome } from './node-steps';

const NONE = -1;
/** The last number of a term tells its kind. A class with choices has its node and its losses there. */
const enum Term {
  Leaf = -1,
  Take = -2,
  Miss = -3,
}
/** The effect of a step that nobody can notice. */
const SILENT = 0;

export class QueueClasses {
  /** For each class, the first pair that was found in it. That one does not begin with a silent packet. */
  readonly locals: number[] = [];
  readonly queues: number[] = [];

  /** A node's state, its queue, the losses that are left, and the time. */
  private readonly pairs = new Tuples(4);
  private readonly classOfPair: number[] = [];
  /** Classes and their parts, each made of the numbers of smaller ones. */
  private readonly terms = new Tuples(4);
  private readonly key = new Int32Array(4);
  private readonly effects = new Numbered<void>();
  private readonly effectOfOutcome = new Map<Outcome, number>();

  /** Of the nodes that `isWatched`, expectations see the whole state. Of the others, invariants see the view. */
  constructor(
    private readonly steps: NodeSteps,
    private readonly waiting: Queues,
    private readonly histories: Histories,
    private readonly isWatched: boolean[],
  ) {
    this.effects.numberOf('silent', () => undefined);
  }

  /** The count of tuples that are kept. */
  get size(): number {
    return this.pairs.count + this.terms.count;
  }

  classOf(local: number, queue: number, losses: number, time: number): number {
    const pair = this.pairs.add(this.keyOf(local, queue, losses, time));
    if (pair === this.classOfPair.length) {
      this.classOfPair.push(NONE);
      this.classOfPair[pair] = this.workOut(local, queue, losses, time);
    }
    return this.classOfPair[pair];
  }

  /** The node's state after its first packet, if it makes no difference to anybody when that is taken, or whether. */
  afterSilent(local: number, queue: number, losses: number, time: number): number | undefined {
    const message = this.nextOf(local, queue, time);
    if (message === NONE) return undefined;
    const { node } = this.steps.locals.values[local];
    const outcomes = this.steps.outcomesOf(local, message, time);
    const [{ local: after }] = outcomes;
    if (outcomes.length > 1 || this.effectOf(node, outcomes[0]) !== SILENT) return undefined;
    if (this.seenOf(after) !== this.seenOf(local)) return undefined;
    if (!this.mayBeMissed(message, losses)) return after;
    const rest = this.waiting.without(queue, 0);
    const isAlike =
      this.classOf(local, rest, losses - 1, time) === this.classOf(after, rest, losses - 1, time);
    return isAlike && this.effectOfMiss(message) === SILENT ? after : undefined;
  }

  private workOut(local: number, queue: number, losses: number, time: number): number {
    const message = this.nextOf(local, queue, time);
    if (message === NONE) return this.found(this.termOf(local, queue, NONE, Term.Leaf), local, queue);
    const rest = this.waiting.without(queue, 0);
    const silent = this.afterSilent(local, queue, losses, time);
    if (silent !== undefined) return this.classOf(silent, rest, losses, time);

    const { node } = this.steps.locals.values[local];
    let choices = NONE;
    const offer = (effect: number, after: number, left: number): void => {
      const next = after < 0 ? NONE : this.classOf(after, rest, left, time);
      choices = this.termOf(choices, effect, next, left < losses ? Term.Miss : Term.Take);
    };
    for (const outcome of this.steps.outcomesOf(local, message, time))
      offer(this.effectOf(node, outcome), outcome.local, losses);
    if (this.mayBeMissed(message, losses)) offer(this.effectOfMiss(message), local, losses - 1);
    return this.found(this.termOf(choices, this.seenOf(local), time, 16 * node + losses), local, queue);
  }

  private found(term: number, local: number, queue: number): number {
    if (this.locals[term] === NONE) [this.locals[term], this.queues[term]] = [local, queue];
    return term;
  }

  /** The packet that the node takes next. None where a deadline goes first, or data whose id is still open. */
  private nextOf(local: number, queue: number, time: number): number {
    const { locals, messages, times } = this.steps;
    const message = this.waiting.first(queue);
    const isOpen = message < 0 || messages.values[message].kind === 'data';
    return isOpen || locals.values[local].due <= times.values[time] ? NONE : message;
  }

  private mayBeMissed(message: number, losses: number): boolean {
    return losses > 0 && this.steps.messages.values[message].kind === 'frame';
  }

  private seenOf(local: number): number {
    const { node, view } = this.steps.locals.values[local];
    return this.isWatched[node] ? local : view;
  }

  private effectOf(node: number, outcome: Outcome): number {
    let effect = this.effectOfOutcome.get(outcome);
    if (effect === undefined) {
      const { sends, passedViews, broken, deeds } = outcome;
      const history = this.histories.isEmpty ? 0 : this.histories.after(0, node, deeds);
      const text = JSON.stringify([sends.map(({ failure }) => failure), passedViews, broken, history]);
      const isSilent = sends.length + passedViews.length + broken + history === 0;
      effect = isSilent ? SILENT : this.effects.numberOf(text, () => undefined);
      this.effectOfOutcome.set(outcome, effect);
    }
    return effect;
  }

  /** Expectations may ask which data was lost. */
  private effectOfMiss(message: number): number {
    const { packet } = this.steps.messages.values[message] as Message & { kind: 'frame' };
    return this.histories.isEmpty || packet.$type !== 'Data' ? SILENT : -1 - message;
  }

  private termOf(a: number, b: number, c: number, d: number): number {
    const term = this.terms.add(this.keyOf(a, b, c, d));
    if (term === this.locals.length) {
      this.locals.push(NONE);
      this.queues.push(NONE);
    }
    return term;
  }

  private keyOf(a: number, b: number, c: number, d: number): Int32Array {
    const { key } = this;
    key[0] = a;
    key[1] = b;
    key[2] = c;
    key[3] = d;
    return key;
  }
}
