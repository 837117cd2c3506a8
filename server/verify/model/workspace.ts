// All that the cases with one number of nodes share. A node's steps do not depend on the links, so they serve every case.

import type { Manifest } from '../../../language/runtime/manifest';
import { propertyName } from '../../../language/runtime/value-text';
import type { StoreReads } from '../../../language/scenario/scenario';
import { withDefaults } from '../../../language/scenario/settings';
import { setupOf } from '../../runs/plan';
import type { Plan } from '../../runs/plan';
import { Propagation } from '../../simulator/media/propagation';
import { Simulation } from '../../simulator/simulation';
import { dutiesOf, manifestsOf } from '../properties';
import type { Property } from '../properties';
import { Freezer } from './frozen-state';
import type { Selection, Unseen } from './frozen-state';
import { Histories } from './history';
import { Judgements } from './judgements';
import { Topologies } from './links';
import { Queues } from './messages';
import { NodeSteps } from './node-steps';
import { Observer } from './observer';
import { QueueClasses } from './queue-classes';
import { SearchHost } from './search-host';

/** The part of a state that invariants of several nodes read. */
function selectionOf(manifests: Manifest[]): Selection | undefined {
  const reads = manifests.flatMap(({ invariants }) => invariants.flatMap(each => each.reads ?? []));
  if (manifests.every(({ invariants }) => invariants.every(({ scope }) => scope !== 'network')))
    return undefined;
  const named = (...kinds: string[]): Set<string> =>
    new Set(
      reads
        .map(each => each.split(' '))
        .flatMap(([kind, name]) => (kinds.includes(kind) ? propertyName(name) : [])),
    );
  const stores = named('store', 'variable', 'state');
  if (named('machineVariable').size > 0)
    for (const { name } of manifests.flatMap(({ machines }) => machines)) stores.add(propertyName(name));
  const fields = named('field');
  const declared = new Set(
    manifests.flatMap(({ records }) =>
      records.flatMap(each => each.fields.map(({ name }) => propertyName(name))),
    ),
  );
  return {
    stores: name => stores.has(name),
    fields: name => fields.has(name) || !declared.has(name),
    deadlines: () => false,
  };
}

function unseenIn({ spec }: Plan, manifests: Manifest[]): Unseen {
  const stores = manifests.flatMap(each => each.stores);
  const reads = spec.expectations.flatMap(each => (each.kind === 'condition' ? each.reads : []));
  const without = (flag: 'isUnordered' | 'isUntimed', read: keyof StoreReads): Set<string> => {
    const seen = [
      ...reads.flatMap(each => each[read]),
      ...stores.flatMap(store => (store[flag] ? [] : store.name)),
    ];
    return new Set(stores.flatMap(({ name }) => (seen.includes(name) ? [] : propertyName(name))));
  };
  return {
    orders: without('isUnordered', 'listed'),
    deadlines: without('isUntimed', 'timed'),
    end: spec.duration,
  };
}

export class Workspace {
  /** It never runs. It has the nodes' protocols, places and roles, and the scenario's own links. */
  readonly base: Simulation;
  readonly steps: NodeSteps;
  readonly observer: Observer;
  readonly judgements: Judgements;
  readonly histories: Histories;
  readonly classes: QueueClasses;
  readonly queues = new Queues();
  readonly topologies = new Topologies();

  /** With `merges`, states are one if they differ only in what no code can see. */
  constructor(plan: Plan, properties: Property[], nodeCount: number, merges: boolean) {
    const base = (this.base = new Simulation(setupOf({ ...plan, spec: { ...plan.spec, nodeCount } })));
    const manifests = manifestsOf(plan);
    const unseen = merges ? unseenIn(plan, manifests) : undefined;
    const freezers = new Map(manifests.map(manifest => [manifest, new Freezer(manifest, unseen)]));
    const nodes = base.hosts.map(({ address, manifest }) => ({
      host: new SearchHost(address, base),
      freezer: freezers.get(manifest)!,
      duties: dutiesOf(manifest, properties),
    }));
    const propagation = new Propagation(withDefaults('medium', 'wifi'));
    const signalOf = (from: number, to: number): number =>
      propagation.powerBetween(base.movement, from, to, 0);
    this.observer = new Observer(
      base,
      nodes.map(({ host }) => host),
    );
    this.steps = new NodeSteps(base, nodes, this.observer, selectionOf(manifests), signalOf);
    this.histories = new Histories(
      plan.spec.expectations,
      base.hosts.map(({ manifest }) => manifest),
    );
    this.judgements = new Judgements(
      this.steps,
      this.observer,
      this.topologies,
      this.histories,
      plan.conditions,
      properties,
    );
    this.classes = new QueueClasses(this.steps, this.queues, this.histories, this.judgements.isWatched);
  }
}
