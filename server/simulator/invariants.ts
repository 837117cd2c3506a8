import { Fault } from '../../language/runtime/faults';
import type { Span } from '../../language/runtime/source';
import { clone } from './clone';
import { NetworkView } from './network-view';
import { circumstances, reasonOf } from './run-fault';
import type { Simulation } from './simulation';
import type { Tracer } from './tracer';

export interface Violation {
  invariant: string;
  message: string;
  span: Span;
  node: number;
  time: number;
  /** The number of the firing after which it was found. */
  firing: number;
}

/**
 * Checks the invariants after each firing, from the view of the node that fired: nothing else has changed.
 * In a mixed network, only those count that every protocol has.
 */
export class InvariantChecker implements Tracer {
  private readonly network: NetworkView;
  private readonly shared: Set<string>;
  private lastRule = -1;

  constructor(
    private readonly simulation: Simulation,
    private readonly onViolation: (violation: Violation) => void,
  ) {
    this.network = new NetworkView(simulation);
    const [first, ...others] = simulation.setup.protocols.map(({ manifest }) =>
      manifest.invariants.map(({ name }) => name),
    );
    this.shared = new Set(first.filter(name => others.every(names => names.includes(name))));
  }

  fired(node: number, rule: number): void {
    if (this.shared.size === 0) return;
    this.handled(node);
    this.lastRule = rule;
    this.network.earlier = clone(this.network.state(node));
  }

  handled(node: number): void {
    const rule = this.lastRule;
    if (rule < 0) return;
    this.lastRule = -1;
    const { spec, world, hosts } = this.simulation;
    const { manifest, handlers } = hosts[node];
    manifest.invariants.forEach(({ name }, index) => {
      try {
        if (this.shared.has(name))
          handlers.invariants[index](world.nodes[node].state, hosts[node], this.network);
      } catch (error) {
        if (!(error instanceof Fault)) throw error;
        const where = circumstances(spec, manifest, rule, node, world.now);
        const message = `invariant ${name} is broken: ${reasonOf(error, spec, manifest)} (${where})`;
        this.onViolation({
          invariant: name,
          message,
          span: manifest.sites[error.site].span,
          node,
          time: world.now,
          firing: world.firings - 1,
        });
      }
    });
  }
}
