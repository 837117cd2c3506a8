// What a node does in a state with a message at a time. The handlers run once for each, and the answer is kept.

import { Fault } from '../../../language/runtime/faults';
import { BROADCAST } from '../../../language/runtime/host';
import type { DataPacket, NodeState, Packet } from '../../../language/runtime/host';
import { nextDeadline } from '../../../language/runtime/timers';
import { MOST_EVENTS_AT_ONCE } from '../../simulator/core/limits';
import { GREATEST_DRAW } from '../../simulator/core/turns';
import type { Simulation } from '../../simulator/simulation';
import { FAULT, VANISHED } from '../properties';
import type { Duties } from '../properties';
import { Numbered, Tuples } from '../tuples';
import type { Freezer, Selection } from './frozen-state';
import type { Message } from './messages';
import type { Duty, Observer } from './observer';
import { Draws } from './search-host';
import type { Deeds, SearchHost } from './search-host';

/** Of one step. */
export const MOST_DRAW_COMBINATIONS = 4096;

/** One node's state. */
export interface Local {
  node: number;
  frozen: string;
  /** Its `start` has yet to come. */
  isNew: boolean;
  /** The sends that wait for their delay to end, in the order in which they will leave. */
  delayed: { due: number; send: number }[];
  /** The ids of the data that it keeps. */
  held: number[];
  /** When it next acts by itself. */
  due: number;
  /** The number of that part of it which other nodes' invariants read. */
  view: number;
}

/** A packet that leaves a node, and the messages that it can become. */
export interface Send {
  packet: Packet;
  to: number;
  frame: number;
  failure: number;
}

export interface Outcome {
  number: number;
  /** -1 after a fault. */
  local: number;
  sends: Send[];
  /** The bits of the properties that the step breaks, whatever the other nodes' states. */
  broken: number;
  /** The views after its firings, where they differ from the one before the step and the one after. */
  passedViews: number[];
  /** Whether no other node can tell that it has happened. */
  isPrivate: boolean;
  deeds: Deeds;
  draws: number[];
}

export interface NodeParts {
  host: SearchHost;
  freezer: Freezer;
  duties: Duties;
}

/** One run of the handlers. */
interface Run {
  state: NodeState;
  delayed: Local['delayed'];
  hasFault: boolean;
}

export class NodeSteps {
  readonly locals = new Numbered<Local>();
  readonly messages = new Numbered<Message>();
  readonly views = new Numbered<{ node: number; frozen: string; isNew: boolean }>();
  readonly times = new Numbered<number>();
  /** For each node, the places of the rules that have fired. */
  readonly fired: Set<number>[];
  /** Whether a step had more combinations of draws than were tried. */
  hasTooManyDraws = false;
  readonly boot = this.messageOf({ kind: 'boot' });
  readonly wake = this.messageOf({ kind: 'wake' });

  private readonly sends = new Numbered<Send>();
  private readonly steps = new Tuples(3);
  private readonly step = new Int32Array(3);
  private readonly outcomes: Outcome[][] = [];
  private outcomeCount = 0;

  constructor(
    private readonly base: Simulation,
    readonly nodes: NodeParts[],
    private readonly observer: Observer,
    /** Undefined where no invariant reads another node's state. */
    private readonly selection: Selection | undefined,
    private readonly signalOf: (from: number, to: number) => number,
  ) {
    this.fired = nodes.map(() => new Set());
  }

  timeOf(nanoseconds: number): number {
    return this.times.numberOf(`${nanoseconds}`, () => nanoseconds);
  }

  messageOf(message: Message, packetText = ''): number {
    const key = `${JSON.stringify({ ...message, packet: undefined })}${packetText}`;
    return this.messages.numberOf(key, () => message);
  }

  private sendOf(from: number, packet: Packet, to: number): number {
    const { freezer } = this.nodes[from];
    const text = freezer.freezeValue(packet);
    return this.sends.numberOf(`${from} ${to} ${text}`, () => {
      // The receiver sets these two anew, so what they were makes no other frame.
      const aired = { ...packet, sender: -1, signal: 0 };
      const frame = this.messageOf({ kind: 'frame', packet: aired, from, to }, freezer.freezeValue(aired));
      return {
        packet,
        to,
        frame,
        failure: this.messageOf({ kind: 'failure', packet, to }, `${from} ${text}`),
      };
    });
  }

  /** For `boot`, give -1 minus the node's address as `local`. */
  outcomesOf(local: number, message: number, time: number): Outcome[] {
    this.step[0] = local;
    this.step[1] = message;
    this.step[2] = time;
    const number = this.steps.add(this.step);
    return (this.outcomes[number] ??= this.workOut(
      local,
      this.messages.values[message],
      this.times.values[time],
    ));
  }

  private workOut(local: number, message: Message, time: number): Outcome[] {
    const before = this.locals.values[local] as Local | undefined;
    const node = before?.node ?? -1 - local;
    const { host, freezer, duties } = this.nodes[node];
    const found = new Map<string, { delay: number; finish(): Outcome }>();
    host.draws = new Draws();
    let tries = 0;
    do {
      let broken = 0;
      const views = new Set<number>();
      const run = this.run(node, before, message, time, (state, hasFired) => {
        broken |= this.observer.brokenAt(node, state, hasFired ? duties.ownFirings : duties.own);
        if (hasFired) views.add(this.viewOf(node, state, false));
      });
      const { deeds, sends, held, hasVanished } = host;
      const draws = host.draws.values;
      for (const rule of deeds.fired) this.fired[node].add(rule);
      broken |= (run.hasFault ? FAULT : 0) | (hasVanished ? VANISHED : 0);
      const frozen = run.hasFault ? '' : freezer.freeze(run.state);
      const numbers = sends.map(({ packet, to }) => this.sendOf(node, packet, to));
      // Of the runs that differ only in the delays of their sends, the quickest stands for all.
      const key = draws.length === 0 ? '' : JSON.stringify([frozen, numbers, deeds, broken, [...views]]);
      const delay = sends.reduce((sum, each) => sum + each.delay, 0);
      if (delay >= (found.get(key)?.delay ?? Infinity)) continue;
      const finish = (): Outcome => {
        const later = numbers.flatMap((send, index) =>
          sends[index].delay > 0 ? { due: time + sends[index].delay, send } : [],
        );
        const delayed = [...run.delayed, ...later].sort((a, b) => a.due - b.due);
        const leaving = numbers
          .filter((_, index) => sends[index].delay === 0)
          .map(send => this.sends.values[send]);
        deeds.sent = leaving.map(({ packet }) => packet.$type);
        const isNew = message.kind === 'boot' && !run.hasFault && this.needsStart(node, frozen, time);
        const after = run.hasFault
          ? -1
          : this.localOf({ node, frozen, isNew, delayed, held: held.toSorted() }, run.state);
        const view = this.locals.values[after]?.view;
        const passedViews = [...views].filter(each => each !== view && each !== before?.view);
        const isPrivate = leaving.length === 0 && view === before?.view && passedViews.length === 0;
        return {
          number: this.outcomeCount++,
          local: after,
          sends: leaving,
          broken,
          passedViews,
          isPrivate,
          deeds,
          draws,
        };
      };
      found.set(key, { delay, finish });
    } while (host.draws.advance() && ++tries < MOST_DRAW_COMBINATIONS);
    this.hasTooManyDraws ||= tries === MOST_DRAW_COMBINATIONS;
    return [...found.values()].map(({ finish }) => finish());
  }

  /** A start at which no rule fires is no step. */
  private needsStart(node: number, frozen: string, time: number): boolean {
    const { host } = this.nodes[node];
    const fresh = { node, frozen, isNew: true, delayed: [], held: [], due: 0, view: 0 };
    host.draws = new Draws();
    const { hasFault } = this.run(node, fresh, { kind: 'wake' }, time, () => undefined);
    return hasFault || host.deeds.fired.length > 0;
  }

  private localOf(local: Omit<Local, 'due' | 'view'>, state: NodeState): number {
    const { node, frozen, isNew, delayed, held } = local;
    return this.locals.numberOf(`${node} ${isNew} ${JSON.stringify(delayed)}${frozen}`, () => {
      const deadline = nextDeadline(state, this.base.hosts[node].manifest.stores)?.due ?? Infinity;
      const due = isNew ? 0 : Math.min(deadline, delayed[0]?.due ?? Infinity);
      return { node, frozen, isNew, delayed, held, due, view: this.viewOf(node, state, isNew, frozen) };
    });
  }

  private viewOf(node: number, state: NodeState, isNew: boolean, frozen?: string): number {
    const { freezer } = this.nodes[node];
    const key = this.selection ? `${node} ${isNew} ${freezer.freeze(state, this.selection)}` : '';
    return this.views.numberOf(key, () => ({ node, frozen: frozen ?? freezer.freeze(state), isNew }));
  }

  /** Takes a step again, to check after each firing those invariants that depend on more than the views. */
  brokenDuring(local: number, message: number, time: number, { draws }: Outcome, duties: Duty[]): number {
    const before = this.locals.values[local];
    const { node } = before;
    const values = [...draws];
    this.nodes[node].host.draws = Object.assign(new Draws(), {
      next: () => Math.min(GREATEST_DRAW, values.shift()!),
    });
    let broken = 0;
    this.run(node, before, this.messages.values[message], this.times.values[time], (state, hasFired) => {
      if (hasFired) broken |= this.observer.brokenAt(node, state, duties);
    });
    return broken;
  }

  /** Runs an event and those that it raises. `check` is called after each firing, and at the end if none was last. */
  private run(
    node: number,
    before: Local | undefined,
    message: Message,
    time: number,
    check: (state: NodeState, hasFired: boolean) => void,
  ): Run {
    const { host, freezer } = this.nodes[node];
    const { handlers } = this.base.hosts[node];
    const run: Run = {
      state: before ? freezer.thaw(before.frozen) : {},
      delayed: before?.delayed ?? [],
      hasFault: false,
    };
    let isFiring = false;
    const endFiring = (): void => {
      if (isFiring) check(run.state, true);
      isFiring = false;
      host.journal.clear();
    };
    host.begin(time, before?.held ?? []);
    host.onFiring = () => {
      endFiring();
      isFiring = true;
    };
    try {
      if (!before) return { ...run, state: handlers.createState(host) };
      host.leave(
        this.offer(node, before, run, message),
        message.kind === 'failure' ? 'link failure' : 'no rule',
      );
      for (let count = 0; host.raised.length > 0; count++) {
        endFiring();
        if (count + host.raised.length > MOST_EVENTS_AT_ONCE) return { ...run, hasFault: true };
        host.leave(handlers.handle(run.state, host, host.raised.shift()!), 'no rule');
      }
      endFiring();
      // An entry may expire with no firing, or after one.
      if (message.kind === 'wake') check(run.state, false);
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      run.hasFault = true;
    }
    return run;
  }

  private offer(node: number, before: Local, run: Run, message: Message): boolean {
    const { host } = this.nodes[node];
    const { handlers, manifest } = this.base.hosts[node];
    const { state } = run;
    if ('packet' in message && message.packet.$type === 'Data')
      host.take(
        message.packet as DataPacket,
        message.kind === 'failure' || message.to === node || message.to === BROADCAST,
      );
    switch (message.kind) {
      case 'frame': {
        const { packet, from, to } = message;
        const signal = manifest.sensesSignal ? this.signalOf(from, node) : 0;
        return to === node || to === BROADCAST
          ? handlers.receive(state, host, packet, from, signal)
          : (handlers.overhear?.(state, host, packet, from, signal, to) ?? false);
      }
      case 'failure':
        if (message.packet.$type === 'Data') host.deeds.routeLosses++;
        return handlers.failure(state, host, message.packet, message.to);
      case 'data': {
        const { id, destination, size } = message;
        const datagram = { id, source: node, destination, size, $payload: null };
        host.take(datagram as DataPacket, true);
        return handlers.originate(state, host, datagram);
      }
      default: {
        if (before.isNew) return handlers.start(state, host);
        const alarm = nextDeadline(state, manifest.stores);
        if (alarm && alarm.due <= host.time) return handlers.wake(state, host, alarm);
        const { packet, to } = this.sends.values[run.delayed[0].send];
        run.delayed = run.delayed.slice(1);
        host.sends.push({ packet, to, delay: 0 });
        return false;
      }
    }
  }
}
