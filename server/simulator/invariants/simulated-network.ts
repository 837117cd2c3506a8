import { fail } from '../../../language/runtime/faults';
import type { Host, NodeState } from '../../../language/runtime/host';
import { plainTable, unreadable } from '../../../language/runtime/inspection';
import type { InspectableHandlers, Network } from '../../../language/runtime/inspection';
import type { Manifest } from '../../../language/runtime/manifest';
import type { Table } from '../../../language/runtime/tables';
import type { FigureName } from '../../../language/scenario/figures';
import { nodeName } from '../../../language/scenario/scenario';
import { isTcpFigure } from '../../../language/scenario/transport';
import { WHY_NONE, tcpFiguresOf } from '../accounting/connections';
import { activityIn, dropsOf, figuresOf, flowsIn, meanOf, percentileOf } from '../accounting/figures';
import type { RunPart } from '../accounting/figures';
import { delaysOf } from '../accounting/tallies';
import type { Simulation } from '../simulation';

const signatures = new WeakMap<Manifest, Map<string, string>>();

export function signaturesOf(manifest: Manifest): Map<string, string> {
  if (!signatures.has(manifest)) {
    // The first release's exported modules also say how a table is kept.
    const plain = manifest.signatures.map(([name, text]): [string, string] => [
      name,
      text.replace(/ of marks$/, ''),
    ]);
    signatures.set(manifest, new Map(plain));
  }
  return signatures.get(manifest)!;
}

/** A simulation as invariants and expectations see it. */
export class SimulatedNetwork implements Network {
  /** Set by whoever knows the state before the last firing. */
  earlier: NodeState = {};

  /** Whether the reader is known to have the protocol of every node. */
  protected isUniform = false;
  private addresses: readonly number[] | undefined;

  constructor(
    private readonly simulation: Simulation,
    private readonly baselines = new Map<string, Simulation>(),
  ) {}

  nodes(): readonly number[] {
    return (this.addresses ??= this.simulation.hosts.map(host => host.address));
  }

  role(name: string): readonly number[] {
    return this.simulation.setup.roles.get(name)!;
  }

  nodesWith(name: string): number[] {
    return this.nodes().filter(node => signaturesOf(this.simulation.hosts[node].manifest).has(name));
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

  having(node: number, name: string, signature: string, site: number): number {
    if (this.isUniform) return node;
    const { manifest } = this.simulation.hosts[node];
    const found = signaturesOf(manifest).get(name);
    if (found === signature) return node;
    const lack = found === undefined ? `has no '${name}'` : `has '${name}' as ${found}, not as ${signature}`;
    throw unreadable(`${nodeName(this.simulation.spec, node)} runs ${manifest.name}, which ${lack}`, site);
  }

  present<T>(value: T | undefined, name: string, site: number): T {
    if (value === undefined)
      throw unreadable(`it reads ${name} from a node whose protocol has no such field`, site);
    return value;
  }

  table(state: NodeState, name: string, host: Host): Table {
    return plainTable(state, name, host);
  }

  previous(): NodeState {
    return this.earlier;
  }

  linked(a: number, b: number): boolean {
    return this.simulation.medium.linked(a, b);
  }

  hopsBetween(a: number, b: number): number | null {
    const nodes = this.nodes();
    const hops = new Map([[a, 0]]);
    for (const [node, count] of hops) {
      if (node === b) return count;
      for (const next of nodes) if (!hops.has(next) && this.linked(node, next)) hops.set(next, count + 1);
    }
    return null;
  }

  metric(
    name: string,
    argument: string | null,
    baseline: string | null,
    site: number,
  ): number | readonly number[] {
    return this.metricOf(
      baseline === null ? this.simulation : this.baselines.get(baseline)!,
      {},
      name,
      argument ?? '',
      site,
    );
  }

  protected metricOf(
    run: Simulation,
    selection: RunPart,
    name: string,
    argument: string,
    site: number,
  ): number | readonly number[] {
    const { transmissions, counters, samples } = activityIn(run, selection);
    switch (name) {
      case 'drops':
        return (
          (selection.node === undefined
            ? dropsOf(flowsIn(run, selection))
            : run.ledger.whole.nodes![selection.node].drops
          ).get(argument) ?? 0
        );
      case 'transmissions':
        return transmissions.get(argument)?.count ?? 0;
      case 'counted':
        return counters.get(argument) ?? 0;
      case 'recorded':
        return samples.get(argument) ?? [];
      case 'delays':
        return Array.from(delaysOf(flowsIn(run, selection)));
      default: {
        if (!isTcpFigure(name)) return figuresOf(run, selection)[name as FigureName];
        const figures = tcpFiguresOf(run, selection) ?? fail(`'${name}' needs a TCP flow`, site);
        return figures[name] ?? fail(WHY_NONE[name]!, site);
      }
    }
  }

  mean(values: readonly number[], site: number): number {
    if (values.length === 0) fail('there is no value to take the mean of', site);
    return meanOf(values);
  }

  percentile(values: readonly number[], percent: number, site: number): number {
    if (percent < 0 || percent > 100) fail('a percentile is from 0 to 100', site);
    if (values.length === 0) fail('there is no value to take a percentile of', site);
    return percentileOf(Float64Array.from(values).sort(), percent);
  }
}
