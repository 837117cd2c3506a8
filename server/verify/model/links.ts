import type { LinkStatus } from '../../simulator/core/models';
import { NamedLinks } from '../../simulator/media/named-links';
import type { LinkStatuses } from '../../simulator/media/named-links';
import { Numbered } from '../tuples';

interface Topology {
  statuses: LinkStatuses;
  /** For each node, those that hear it. */
  listeners: number[][];
  /** By a change, the topology after it. */
  followers: Map<number, number>;
}

const STATUSES: LinkStatus[] = ['up', 'broken', 'silent'];

/** Each distinct state of the links is kept once, and known by a number. */
export class Topologies {
  private readonly all = new Numbered<Topology>();

  numberOf(statuses: LinkStatuses): number {
    const key = JSON.stringify(statuses.map(ends => [...ends].sort()));
    const listeners = statuses.map(ends =>
      [...ends.keys()].filter(end => ends.get(end) === 'up').sort((a, b) => a - b),
    );
    return this.all.numberOf(key, () => ({ statuses, listeners, followers: new Map() }));
  }

  listeners(topology: number, node: number): number[] {
    return this.all.values[topology].listeners[node];
  }

  status(topology: number, from: number, to: number): LinkStatus | undefined {
    return this.all.values[topology].statuses[from].get(to);
  }

  changed(topology: number, a: number, b: number, status: LinkStatus): number {
    const { statuses, followers } = this.all.values[topology];
    const change = (a * statuses.length + b) * STATUSES.length + STATUSES.indexOf(status);
    if (!followers.has(change)) {
      const copy = statuses.map(ends => new Map(ends));
      new NamedLinks([], copy).set(a, b, status);
      followers.set(change, this.numberOf(copy));
    }
    return followers.get(change)!;
  }
}
