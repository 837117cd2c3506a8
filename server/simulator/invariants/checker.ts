import { Fault } from '../../../language/runtime/faults';
import { isUnreadable } from '../../../language/runtime/inspection';
import type { Described, Manifest } from '../../../language/runtime/manifest';
import type { Span } from '../../../language/runtime/source';
import type { Happening } from '../../../language/scenario/scenario';
import { clone } from '../core/clone';
import { circumstances, reasonOf } from '../core/run-fault';
import type { Tracer } from '../core/tracer';
import type { Simulation } from '../simulation';
import { WatchedNetwork } from './watched-network';

export interface Violation {
  invariant: string;
  message: string;
  span: Span;
  node: number;
  time: number;
  /** The number of the firing after which it was found. */
  firing: number;
  /** Whether it is of an `always expect`, whose text is then the `invariant`. */
  isLapse?: boolean;
}

/** What is checked at the nodes of one protocol. */
interface Duties {
  /** Places in its manifest's list. */
  invariants: number[];
  /** Whether every node tells the journal of all that these read. */
  remembers: boolean;
  hasFired: boolean;
}

/** A protocol of the network that has inherited this invariant and removed it. */
export const removerOf = ({ name, origin }: Described, running: Manifest[]): Manifest | undefined =>
  running.find(
    ({ invariants, lineage }) => lineage.includes(origin) && !invariants.some(each => each.name === name),
  );

/** Checks a node's invariants after each of its firings. */
export class InvariantChecker implements Tracer {
  private readonly network: WatchedNetwork;
  private readonly duties = new Map<Manifest, Duties>();
  /** Why an invariant was passed over, always or at some firing. */
  private readonly gaps = new Map<string, string>();
  private lastRule = -1;

  /** `named` are the invariants that expectations ask about. */
  constructor(
    private readonly simulation: Simulation,
    private readonly onViolation: (violation: Violation) => void,
    named: string[] = [],
  ) {
    this.network = new WatchedNetwork(simulation);
    const running = [...new Map(simulation.hosts.map(host => [host.manifest, host])).values()];
    for (const host of simulation.hosts) host.journal = this.network.journal;
    for (const { manifest, handlers } of running) {
      const manifests = running.map(host => host.manifest);
      const invariants = manifest.invariants.flatMap((invariant, index) => {
        const { name } = invariant;
        const lacking = manifests.filter(other => !other.invariants.some(each => each.name === name));
        const remover = named.includes(name) ? undefined : removerOf(invariant, manifests);
        // An exported module of the first release cannot tell what it may read at such a node.
        const stranger = handlers.observation ? undefined : lacking[0];
        if (remover) this.gaps.set(name, `${remover.name} removes it`);
        else if (stranger) this.gaps.set(name, `${stranger.name} does not have it`);
        return remover || stranger ? [] : index;
      });
      const remembers = handlers.observation?.resources.every(resource =>
        running.every(other => other.handlers.observation?.resources.includes(resource)),
      );
      this.duties.set(manifest, { invariants, remembers: remembers ?? false, hasFired: false });
    }
  }

  /** Each invariant of the network that has not been checked in full so far, with the reason. */
  unchecked(): Map<string, string> {
    const all = [...this.duties].flatMap(([{ invariants }, { hasFired }]) =>
      invariants.map(({ name }) => ({ name, hasFired })),
    );
    const idle = all.filter(({ name }) => !all.some(other => other.name === name && other.hasFired));
    return new Map([
      ...idle.map(({ name }): [string, string] => [name, 'no rule fired at a node that has it']),
      ...this.gaps,
    ]);
  }

  happened(happening: Happening): void {
    if (['fail', 'reboot', 'enter', 'leave'].includes(happening.kind)) this.network.forget();
    if (happening.kind !== 'turn' || happening.act !== 'check') return;
    this.network.beginChecks();
    this.check(happening.node, -1);
    this.network.endChecks();
  }

  fired(node: number, rule: number): void {
    this.handled(node);
    this.lastRule = rule;
    const { handlers, state } = this.simulation.hosts[node];
    if (!handlers.observation && handlers.invariants.length > 0) this.network.earlier = clone(state);
  }

  handled(node: number): void {
    const rule = this.lastRule;
    this.lastRule = -1;
    this.network.beginChecks();
    if (rule >= 0) this.check(node, rule);
    this.network.endChecks();
  }

  private check(node: number, rule: number): void {
    const { spec, world, hosts } = this.simulation;
    const { manifest } = hosts[node];
    const duties = this.duties.get(manifest)!;
    duties.hasFired = true;
    for (const index of duties.invariants) {
      try {
        this.network.check(node, index, duties.remembers);
      } catch (error) {
        if (!(error instanceof Fault)) throw error;
        const { name } = manifest.invariants[index];
        if (isUnreadable(error)) {
          this.gaps.set(name, error.message);
          continue;
        }
        const where = circumstances(spec, manifest, rule, node, world.now);
        this.onViolation({
          invariant: name,
          message: `invariant ${name} is broken: ${reasonOf(error, spec, manifest)} (${where})`,
          span: manifest.sites[error.site].span,
          node,
          time: world.now,
          firing: world.statistics.firings - 1,
        });
      }
    }
  }
}
