// What a search looks for. Each property has a bit, so that a state's breaches are one number.

import type { Manifest } from '../../language/runtime/manifest';
import type { Span } from '../../language/runtime/source';
import type { Expectation } from '../../language/scenario/scenario';
import type { Plan } from '../runs/plan';
import { removerOf } from '../simulator/invariants/checker';
import type { Duty } from './model/observer';

export const [FAULT, VANISHED] = [1, 2];
export const MOST_PROPERTIES = 31;

export interface Property {
  kind: 'fault' | 'vanished' | 'invariant' | 'always' | 'end';
  /** An invariant's name, or an expectation's name or text. */
  name: string;
  span?: Span;
  /** Those that share a name are one property. */
  expectations: Expectation[];
}

/** A node's invariants, by when they are checked. */
export interface Duties {
  /** Those that read only its own state, which are checked whenever that may have changed. */
  own: Duty[];
  /** The same, and those that also read the time. */
  ownFirings: Duty[];
  /** Those that read several nodes' states. They are checked whenever any of these changes. */
  network: Duty[];
  /** Those that read other nodes and also the time, the links or their own past. */
  firings: Duty[];
}

export const manifestsOf = ({ protocols }: Plan): Manifest[] =>
  protocols.map(({ compiled }) => compiled.manifest);

/** In the order of their bits. */
export function propertiesOf(plan: Plan): Property[] {
  const manifests = manifestsOf(plan);
  const properties = new Map<string, Property>();
  const add = (kind: Property['kind'], name: string, span?: Span): Property => {
    const key = `${kind} ${name}`;
    if (!properties.has(key)) properties.set(key, { kind, name, span, expectations: [] });
    return properties.get(key)!;
  };
  add('fault', 'no fault');
  add('vanished', 'no vanished data');
  const named = plan.spec.expectations.flatMap(each => (each.kind === 'violated' ? each.invariant : []));
  for (const invariant of manifests.flatMap(({ invariants }) => invariants))
    if (named.includes(invariant.name) || !removerOf(invariant, manifests))
      add('invariant', invariant.name, invariant.span);
  for (const each of plan.spec.expectations.filter(({ kind }) => kind !== 'violated'))
    add(each.always ? 'always' : 'end', each.name ?? each.text, each.where?.item).expectations.push(each);
  return [...properties.values()];
}

export function dutiesOf({ invariants }: Manifest, properties: Property[]): Duties {
  const having = (...scopes: (string | undefined)[]): Duty[] =>
    invariants.flatMap(({ name, scope }, index) => {
      const place = properties.findIndex(each => each.kind === 'invariant' && each.name === name);
      return place >= 0 && scopes.includes(scope) ? { index, bit: 1 << place } : [];
    });
  return {
    own: having('node'),
    ownFirings: having('node', 'nodeFiring'),
    network: having('network'),
    firings: having('networkFiring'),
  };
}
