// Chooses the events of a scenario that lists their order, as a counterexample of `verify` does.

import { slotFor } from '../../../language/runtime/inspection';
import { nextDeadline } from '../../../language/runtime/timers';
import type { Turn } from '../../../language/scenario/scenario';
import type { Event } from './events';
import type { NodeHost } from './node-host';
import { scheduledIn } from './pending';
import type { Pending } from './pending';
import { modelState } from './world';
import type { Setup, World } from './world';

/** The greatest value of a draw, which a scenario writes as 1. */
export const GREATEST_DRAW = 1 - Number.EPSILON / 2;

interface Progress {
  /** How many turns have yet to be taken. */
  left: number;
  /** Whether the clock chooses from now on. */
  isOver: boolean;
  /** For each node, how many of its listed draws it has had. */
  drawn: number[];
  /** The place among the happenings of a turn that could not be taken, or -1. */
  impossible: number;
}

/** What to do next. `turn` is used up by it; without one, the event is fired as the clock would. */
export interface Choice {
  event?: Pending;
  turn?: { happening: Turn; event: Event & { kind: 'happening' } };
}

export class Turns {
  private readonly progress: Progress;

  constructor(
    private readonly setup: Setup,
    private readonly world: World,
  ) {
    this.progress = modelState(world, 'turns', () => ({
      left: setup.spec.happenings.filter(({ kind }) => kind === 'turn').length,
      isOver: false,
      drawn: Array<number>(setup.nodeCount).fill(0),
      impossible: -1,
    }));
  }

  /** Tells of the turn that could not be taken, if there was one. */
  get note(): string | undefined {
    const turn = this.setup.spec.happenings[this.progress.impossible] as Turn | undefined;
    const line = turn?.where ? ` in line ${turn.where.item.range.start.line + 1}` : '';
    return turn && `the turn${line} could not be taken, so the clock chooses the order from there on`;
  }

  /** A node's listed draws come first. While the scenario chooses, its further draws are 0. */
  draw(node: number): number | undefined {
    const listed = this.setup.spec.draws?.flatMap(each => (each.node === node ? each.values : [])) ?? [];
    if (this.progress.drawn[node] < listed.length)
      return Math.min(GREATEST_DRAW, listed[this.progress.drawn[node]++]);
    return this.progress.isOver ? undefined : 0;
  }

  /** The scenario's next event. Undefined once the clock chooses. */
  next(): Pending | undefined {
    this.progress.isOver ||= this.progress.left === 0;
    if (this.progress.isOver) return undefined;
    return scheduledIn(this.world).find(({ kind }) =>
      ['happening', 'application', 'period', 'segment'].includes(kind),
    );
  }

  /** The time must be that of `next`. */
  choose(next: Pending, hosts: NodeHost[]): Choice {
    const happening = next.kind === 'happening' ? this.setup.spec.happenings[next.item] : undefined;
    if (next.kind !== 'happening' || (happening?.kind !== 'turn' && happening?.kind !== 'send'))
      return { event: next };
    const host = hosts[happening.kind === 'send' ? happening.source : happening.node];
    const own = scheduledIn(this.world).filter(
      each =>
        each.node === host.address &&
        (each.kind === 'reception' || ('boots' in each && host.isStill(each.boots))),
    );
    const start = own.find(({ kind }) => kind === 'start');
    if (happening.kind === 'send') return { event: start ?? next };
    if (start && happening.act !== 'start' && happening.act !== 'check') return { event: start };

    const { event, isEarly } =
      happening.act === 'wake'
        ? this.deadlineAt(host, own)
        : { event: eventFor(happening, own), isEarly: false };
    if (isEarly) return { event };
    if (!event && happening.act !== 'check') {
      Object.assign(this.progress, { left: 0, isOver: true, impossible: next.item });
      return {};
    }
    this.progress.left--;
    return { event, turn: { happening, event: next } };
  }

  /** An alarm may come before its deadline. It then only sets the next one. */
  private deadlineAt(host: NodeHost, own: Pending[]): { event?: Pending; isEarly: boolean } {
    const { now } = this.world;
    const deadline = nextDeadline(host.state, host.manifest.stores);
    if (!deadline || deadline.due > now)
      return { event: own.find(({ kind, time }) => kind === 'departure' && time <= now), isEarly: false };
    const { due, store, key } = deadline;
    const event = own.find(
      each => each.kind === 'alarm' && each.item.store === store && each.item.key === key,
    );
    const armed = slotFor(deadline, host.state)?.armed ?? due;
    return { event, isEarly: event !== undefined && (event.time < due || armed < due) };
  }
}

function eventFor({ act, packet, peer, skipping = 0 }: Turn, own: Pending[]): Pending | undefined {
  if (act === 'check') return undefined;
  if (act === 'start') return own.find(({ kind }) => kind === 'start');
  return own.filter(each =>
    act === 'failure'
      ? each.kind === 'failure' && each.item.packet.$type === packet && each.item.to === peer
      : each.kind === 'reception' && each.item.packet.$type === packet && each.item.from === peer,
  )[skipping];
}
