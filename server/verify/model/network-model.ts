// The states of one case, and the steps between them. docs/verify.md describes this model.

import { BROADCAST } from '../../../language/runtime/host';
import type { DataPacket, Packet } from '../../../language/runtime/host';
import { DEFAULT_PAYLOAD } from '../../../language/scenario/scenario';
import type { Happening } from '../../../language/scenario/scenario';
import type { LinkStatus } from '../../simulator/core/models';
import { isLostBy } from '../../simulator/core/network-layer';
import { createStatuses } from '../../simulator/media/named-links';
import { pairsOf } from '../cases';
import type { Case, Pair } from '../cases';
import { MOST_PACKETS } from '../problem';
import type { Problem } from '../problem';
import type { Model, Visit } from '../search';
import { Budget, Cell, leftOf, localCell, queueCell } from './cells';
import { EMPTY } from './messages';
import type { Message } from './messages';
import type { Outcome, Send } from './node-steps';
import { noDeeds } from './search-host';
import type { Workspace } from './workspace';

/** The step that has just been visited. */
export interface Step {
  kind: 'begin' | 'take' | 'repeat' | 'miss' | 'wake' | 'hand over' | 'link' | 'reboot' | 'time';
  node: number;
  /** In the node's queue. */
  place: number;
  /** The other end of a link, and the link's new status. */
  peer: number;
  status: LinkStatus;
  /** Of the node's handlers, and for `begin` of every node's. */
  outcomes: Outcome[];
}

export class NetworkModel implements Model {
  readonly width: number;
  readonly step: Step = { kind: 'begin', node: 0, place: 0, peer: 0, status: 'up', outcomes: [] };
  /** How many states have been seen in which all is over. */
  ends = 0;
  private readonly next: Int32Array;
  protected readonly nodes: number;
  private readonly pairs: Pair[];
  /** The message for each timed item that is a send, and then for each of the case's packets. */
  private readonly handed: number[];
  private readonly numbered = new Map<number, number>();
  private readonly endTime: number;
  /** Whether the latest step may have changed what invariants of other nodes read. */
  private isVisible = true;

  constructor(
    protected readonly shared: Workspace,
    protected readonly problem: Problem,
    private readonly chosen: Case,
  ) {
    const { steps } = shared;
    this.nodes = chosen.nodes;
    this.width = localCell(this.nodes);
    this.next = new Int32Array(this.width);
    this.pairs = pairsOf(this.nodes);
    const dataOf = (destination: number, size: number, isScripted: boolean): number =>
      steps.messageOf({ kind: 'data', destination, size, id: -1, isScripted });
    this.handed = [
      ...problem.script.map(each => (each.kind === 'send' ? dataOf(each.destination, each.size, true) : -1)),
      ...chosen.packets.map(([, destination]) => dataOf(destination, DEFAULT_PAYLOAD, false)),
    ];
    this.endTime = steps.timeOf(problem.plan.spec.duration);
  }

  initial(visit: Visit): void {
    const { next, shared, step } = this;
    const { losses, repeats, overtakes, late, changes, reboots } = this.problem.bounds;
    next.fill(0);
    next[Cell.Time] = shared.steps.timeOf(0);
    next[Cell.Topology] = shared.topologies.numberOf(
      createStatuses(this.chosen.links ?? this.problem.links, this.nodes),
    );
    next[Cell.Budgets] = [losses, repeats, overtakes, late, changes, reboots].reduce(
      (all, count, index) => all | (count << (4 * index)),
      0,
    );
    const boot = (node: number, outcomes: Outcome[]): void => {
      Object.assign(step, { kind: 'begin', outcomes });
      this.isVisible = true;
      if (node === this.nodes) return visit(next, 0);
      for (const outcome of shared.steps.outcomesOf(-1 - node, shared.steps.boot, next[Cell.Time])) {
        next[localCell(node)] = outcome.local;
        if (outcome.local < 0) visit(null, outcome.broken);
        else boot(node + 1, [...outcomes, outcome]);
      }
    };
    boot(0, []);
  }

  successors(state: Int32Array, visit: Visit): void {
    for (let node = 0; node < this.nodes; node++) this.stepsOf(state, node, visit);
    this.outsideSteps(state, visit);
    this.moveTime(state, visit);
  }

  brokenIn(state: Int32Array): number {
    const { judgements } = this.shared;
    const broken = (this.isVisible ? judgements.ofNetwork(state) : 0) | judgements.ofEveryState(state);
    if (!this.isEnd(state)) return broken;
    this.ends++;
    return broken | judgements.ofEnd(state, this.endTime);
  }

  protected now(state: Int32Array): number {
    return this.shared.steps.times.values[state[Cell.Time]];
  }

  protected dueOf(state: Int32Array, node: number): number {
    return this.shared.steps.locals.values[state[localCell(node)]].due;
  }

  /** When a node or the scenario next acts by itself. */
  private nextTime(state: Int32Array): number {
    let time = this.problem.script[state[Cell.Scripted]]?.time ?? Infinity;
    for (let node = 0; node < this.nodes; node++) time = Math.min(time, this.dueOf(state, node));
    return time;
  }

  private isEnd(state: Int32Array): boolean {
    for (let node = 0; node < this.nodes; node++) if (state[queueCell(node)] !== EMPTY) return false;
    return (
      state[Cell.Injected] === this.chosen.packets.length &&
      this.nextTime(state) > this.problem.plan.spec.duration
    );
  }

  // The steps

  private begin(state: Int32Array, kind: Step['kind'], node: number): Int32Array {
    const { next, step, width } = this;
    for (let cell = 0; cell < width; cell++) next[cell] = state[cell];
    step.kind = kind;
    step.node = node;
    this.isVisible = false;
    return next;
  }

  protected stepsOf(state: Int32Array, node: number, visit: Visit): void {
    const { steps, queues } = this.shared;
    const queue = state[queueCell(node)];
    if (this.dueOf(state, node) <= this.now(state))
      return this.handle(state, 'wake', node, steps.wake, queue, 0, visit);
    if (queue === EMPTY) return;
    this.takeFrom(state, node, queues.first(queue), 0, visit);
    if (leftOf(state, Budget.Overtakes) > 0)
      queues
        .messages(queue)
        .forEach((message, place) => place > 0 && this.takeFrom(state, node, message, place, visit));
  }

  private takeFrom(state: Int32Array, node: number, message: number, place: number, visit: Visit): void {
    const { steps, queues } = this.shared;
    const queue = state[queueCell(node)];
    const [rest, spent] = [queues.without(queue, place), place > 0 ? 1 << Budget.Overtakes : 0];
    const waiting = steps.messages.values[message];
    this.step.place = place;
    this.handle(
      state,
      'take',
      node,
      waiting.kind === 'data' ? this.withId(message, state[Cell.Taken]) : message,
      rest,
      spent,
      visit,
    );
    if (waiting.kind !== 'frame') return;
    if (leftOf(state, Budget.Repeats) > 0)
      this.handle(state, 'repeat', node, message, queue, spent + (1 << Budget.Repeats), visit);
    if (place > 0 || leftOf(state, Budget.Losses) === 0) return;
    const next = this.begin(state, 'miss', node);
    next[queueCell(node)] = rest;
    next[Cell.Budgets] -= 1 << Budget.Losses;
    this.noteLoss(node, waiting.packet, 'link loss');
    visit(next, 0);
  }

  private withId(message: number, id: number): number {
    const { steps } = this.shared;
    const key = message * MOST_PACKETS + id;
    if (!this.numbered.has(key))
      this.numbered.set(key, steps.messageOf({ ...steps.messages.values[message], id } as Message));
    return this.numbered.get(key)!;
  }

  private noteLoss(node: number, packet: Packet, reason: string): void {
    if (packet.$type === 'Data') this.noteDrops(node, [(packet as DataPacket).id], reason);
  }

  private noteDrops(node: number, ids: number[], reason: string): void {
    const { histories } = this.shared;
    if (histories.isEmpty) return;
    const dropped = ids.map((id): [number, string] => [id, reason]);
    this.next[Cell.History] = histories.after(this.next[Cell.History], node, { ...noDeeds(), dropped });
  }

  /** `queue` is the node's after the step, and `spent` comes off the budgets. */
  private handle(
    state: Int32Array,
    kind: Step['kind'],
    node: number,
    message: number,
    queue: number,
    spent: number,
    visit: Visit,
  ): void {
    const { steps, judgements, histories } = this.shared;
    for (const outcome of steps.outcomesOf(state[localCell(node)], message, state[Cell.Time])) {
      const broken = judgements.ofStep(state, node, message, outcome);
      const next = this.begin(state, kind, node);
      this.step.outcomes[0] = outcome;
      this.isVisible = !outcome.isPrivate;
      next[localCell(node)] = outcome.local;
      next[queueCell(node)] = queue;
      next[Cell.Budgets] -= spent;
      if (steps.messages.values[message].kind === 'data') next[Cell.Taken]++;
      if (!histories.isEmpty) next[Cell.History] = histories.after(next[Cell.History], node, outcome.deeds);
      for (const send of outcome.sends) this.transmit(node, send);
      visit(outcome.local < 0 ? null : next, broken);
    }
  }

  private enqueue(node: number, message: number): void {
    this.next[queueCell(node)] = this.shared.queues.append(this.next[queueCell(node)], message);
  }

  private isLost({ packet }: Send, from: number, listener: number | null): boolean {
    const { losses } = this.problem;
    return (
      losses.length > 0 &&
      losses.some(loss => isLostBy(loss, packet.$type, from, listener, this.now(this.next)))
    );
  }

  /** As the ideal medium does it, but into the nodes' queues. */
  private transmit(from: number, send: Send): void {
    const { topologies, base } = this.shared;
    const { to } = send;
    const topology = this.next[Cell.Topology];
    if (this.isLost(send, from, null) || this.isLost(send, from, to))
      return this.noteLoss(from, send.packet, 'link loss');
    for (const node of topologies.listeners(topology, from))
      if ((to === BROADCAST || to === node || base.overhears) && !this.isLost(send, from, node))
        this.enqueue(node, send.frame);
    const status = to === BROADCAST ? 'up' : topologies.status(topology, from, to);
    if (status === 'silent') this.noteLoss(from, send.packet, 'link loss');
    else if (status !== 'up') this.enqueue(from, send.failure);
  }

  private outsideSteps(state: Int32Array, visit: Visit): void {
    const { script, bounds } = this.problem;
    const { packets, change } = this.chosen;
    const item = script[state[Cell.Scripted]] as Happening | undefined;
    if (item && item.time <= this.now(state) && !this.awaitsSource(state)) {
      if (item.kind === 'send')
        this.handOver(state, item.source, this.handed[state[Cell.Scripted]], Cell.Scripted, visit);
      if (item.kind === 'reboot') this.reboot(state, item.node, Cell.Scripted, 1, visit);
      if (item.kind === 'heal') this.setLink(state, item.a, item.b, 'up', Cell.Scripted, 1, visit);
      if (item.kind === 'break')
        this.setLink(state, item.a, item.b, item.silently ? 'silent' : 'broken', Cell.Scripted, 1, visit);
    }
    const injected = state[Cell.Injected];
    if (injected < packets.length)
      this.handOver(state, packets[injected][0], this.handed[script.length + injected], Cell.Injected, visit);
    const changes = leftOf(state, Budget.Changes);
    if (changes === bounds.changes && change) this.toggle(state, change, visit);
    else if (changes > 0) for (const pair of this.pairs) this.toggle(state, pair, visit);
    if (leftOf(state, Budget.Reboots) > 0)
      for (let node = 0; node < this.nodes; node++)
        this.reboot(state, node, Cell.Budgets, -1 << Budget.Reboots, visit);
  }

  /** Timed items happen in their order, and a send has happened when its source has taken the data. */
  private awaitsSource(state: Int32Array): boolean {
    const place = state[Cell.Scripted] - 1;
    const last = this.problem.script[place] as Happening | undefined;
    return (
      last?.kind === 'send' &&
      this.shared.queues.messages(state[queueCell(last.source)]).includes(this.handed[place])
    );
  }

  private handOver(state: Int32Array, node: number, message: number, counter: Cell, visit: Visit): void {
    const next = this.begin(state, 'hand over', node);
    next[counter]++;
    this.enqueue(node, message);
    visit(next, 0);
  }

  private toggle(state: Int32Array, [a, b]: Pair, visit: Visit): void {
    const { topologies } = this.shared;
    const isUp =
      topologies.status(state[Cell.Topology], a, b) === 'up' ||
      topologies.status(state[Cell.Topology], b, a) === 'up';
    this.setLink(state, a, b, isUp ? 'broken' : 'up', Cell.Budgets, -1 << Budget.Changes, visit);
  }

  private setLink(
    state: Int32Array,
    a: number,
    b: number,
    status: LinkStatus,
    counter: Cell,
    amount: number,
    visit: Visit,
  ): void {
    const next = this.begin(state, 'link', a);
    this.step.peer = b;
    this.step.status = status;
    next[counter] += amount;
    next[Cell.Topology] = this.shared.topologies.changed(state[Cell.Topology], a, b, status);
    visit(next, 0);
  }

  /** Frames on their way and the application's data stay. The link layer's reports do not. */
  private reboot(state: Int32Array, node: number, counter: Cell, amount: number, visit: Visit): void {
    const { steps, queues } = this.shared;
    const waiting = queues.messages(state[queueCell(node)]);
    const isReport = (message: number): boolean => steps.messages.values[message].kind === 'failure';
    for (const outcome of steps.outcomesOf(-1 - node, steps.boot, state[Cell.Time])) {
      const next = this.begin(state, 'reboot', node);
      this.step.outcomes[0] = outcome;
      this.isVisible = true;
      next[counter] += amount;
      next[localCell(node)] = outcome.local;
      next[queueCell(node)] = queues.of(waiting.filter(message => !isReport(message)));
      this.noteDrops(node, steps.locals.values[state[localCell(node)]].held, 'node down');
      for (const message of waiting.filter(isReport).map(each => steps.messages.values[each]))
        if (message.kind === 'failure') this.noteLoss(node, message.packet, 'node down');
      visit(outcome.local < 0 ? null : next, outcome.broken);
    }
  }

  /** Time moves on when nothing waits, or only as many packets as may still be late. */
  private moveTime(state: Int32Array, visit: Visit): void {
    const { steps, queues } = this.shared;
    let waiting = 0;
    for (let node = 0; node < this.nodes; node++) waiting += queues.length(state[queueCell(node)]);
    if (waiting > leftOf(state, Budget.Late)) return;
    const time = this.nextTime(state);
    if (time <= this.now(state) || time > this.problem.plan.spec.duration) return;
    const next = this.begin(state, 'time', 0);
    next[Cell.Budgets] -= waiting << Budget.Late;
    next[Cell.Time] = steps.timeOf(time);
    visit(next, 0);
  }
}
