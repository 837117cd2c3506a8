import { Fault } from '../../../language/runtime/faults';
import type { Host, NodeState } from '../../../language/runtime/host';
import { isUnreadable } from '../../../language/runtime/inspection';
import type { ObservedNetwork } from '../../../language/runtime/inspection';
import { clone } from '../../simulator/core/clone';
import { SimulatedNetwork } from '../../simulator/invariants/simulated-network';
import type { Simulation } from '../../simulator/simulation';
import type { SearchHost } from './search-host';

/** One invariant of a node's protocol: its place in the manifest, and its bit among the search's properties. */
export interface Duty {
  index: number;
  bit: number;
}

/** What a state of the search has to show. */
export interface Scene {
  state(node: number): NodeState;
  linked(a: number, b: number): boolean;
  metric(name: string, argument: string | null): number;
}

/** A state of the search as invariants and expectations see it. */
export class Observer extends SimulatedNetwork implements ObservedNetwork {
  scene!: Scene;
  /** Why an invariant was passed over in some state. */
  readonly gaps = new Map<string, string>();
  /** The node whose invariants run. It may be in the middle of a step. */
  private checked = -1;
  private checkedState: NodeState = {};

  constructor(
    private readonly base: Simulation,
    private readonly hosts: SearchHost[],
  ) {
    super(base);
    this.isUniform = new Set(base.hosts.map(host => host.manifest)).size === 1;
  }

  /** The bits of the duties that the node's state breaks. */
  brokenAt(node: number, state: NodeState, duties: Duty[]): number {
    const { handlers, manifest } = this.base.hosts[node];
    let broken = 0;
    [this.checked, this.checkedState] = [node, state];
    for (const { index, bit } of duties) {
      try {
        handlers.invariants[index](state, this.hosts[node], this);
      } catch (error) {
        if (!(error instanceof Fault)) throw error;
        if (isUnreadable(error)) this.gaps.set(manifest.invariants[index].name, error.message);
        else broken |= bit;
      }
    }
    this.checked = -1;
    return broken;
  }

  override state(node: number): NodeState {
    return node === this.checked ? this.checkedState : this.scene.state(node);
  }

  override host(node: number): Host {
    return this.hosts[node];
  }

  override linked(a: number, b: number): boolean {
    return this.scene.linked(a, b);
  }

  override metric(name: string, argument: string | null): number {
    return this.scene.metric(name, argument);
  }

  read<T extends object>(owner: T): T {
    return owner;
  }

  unsteady<T>(value: T): T {
    return value;
  }

  call(node: number, name: string, ...values: unknown[]): unknown {
    return this.handlers(node).functions[name](this.state(node), this.hosts[node], ...values);
  }

  each<T>(_: number, items: readonly T[], pass: (item: T) => void): void {
    for (const item of items) pass(item);
  }

  /** A record would change back with the rest, so the invariant gets a copy. */
  before<T>(work: () => T): T {
    return this.hosts[this.checked].journal.undone(() => clone(work()));
  }
}
