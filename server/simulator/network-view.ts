import type { FigureName } from '../../language/runtime/figures';
import type { Host, NodeState } from '../../language/runtime/host';
import type { InspectableHandlers, Network } from '../../language/runtime/inspection';
import { dropsOf, figuresOf } from './figures';
import type { Simulation } from './simulation';

/** A simulation as invariants and expectations see it. */
export class NetworkView implements Network {
  /** Set by whoever knows the state before the last firing. */
  earlier: NodeState = {};

  constructor(
    private readonly simulation: Simulation,
    private readonly baselines = new Map<string, Simulation>(),
  ) {}

  nodes(): number[] {
    return this.simulation.hosts.map(host => host.address);
  }

  state(node: number): NodeState {
    return this.simulation.world.nodes[node].state;
  }

  host(node: number): Host {
    return this.simulation.hosts[node];
  }

  handlers(node: number): InspectableHandlers {
    return this.simulation.hosts[node].handlers;
  }

  previous(): NodeState {
    return this.earlier;
  }

  linked(a: number, b: number): boolean {
    return this.simulation.medium.linked(a, b);
  }

  metric(name: string, argument: string | null, baseline: string | null): number {
    const simulation = baseline === null ? this.simulation : this.baselines.get(baseline)!;
    const { ledger } = simulation.world;
    if (name === 'drops') return dropsOf(ledger.flows).get(argument ?? '') ?? 0;
    if (name === 'transmissions') return ledger.transmissions.get(argument ?? '')?.count ?? 0;
    if (name === 'counted') return ledger.counters.get(argument ?? '') ?? 0;
    return figuresOf(simulation)[name as FigureName];
  }
}
