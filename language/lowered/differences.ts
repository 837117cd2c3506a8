// What a variant changes in its base, and the layers of the variant without one such change.

import type { Span } from '../runtime/source';
import type { Layer, Member, Param, Protocol, Removal } from './declarations';
import { expressionsIn } from './walk';

export type DifferenceKind =
  | 'added rule'
  | 'overridden rule'
  | 'removed rule'
  | 'overridden function'
  | 'overridden action'
  | 'overridden parameter'
  | 'given parameter'
  | 'packet size';

export interface Difference {
  kind: DifferenceKind;
  name: string;
  /** The layer that makes it. */
  layer: Layer;
  span: Span;
  /** Why it has no say in the protocol that runs. */
  masked?: string;
  /** The protocol's layers without it. The last is a new one, which has no code of its own. */
  undone(): Layer[];
}

/** The protocols that it is built on, the oldest first. */
export const ancestorsOf = ({ layers }: Protocol): Layer[] => layers.slice(1, -1);

/** The newest ancestor that has all before it. In `extends Base, Mixin` that is Base, so Mixin's changes count. */
export function mainBaseOf(protocol: Protocol): Layer | undefined {
  return ancestorsOf(protocol).findLast(layer => layer.bases.length === protocol.layers.indexOf(layer));
}

/** A layer that changes what names mean to `author`. */
const closingLayer = (author: Layer, changes: Partial<Layer> = {}): Layer => ({
  ...author,
  bases: [...author.bases, author],
  members: [],
  removals: [],
  traces: [],
  wire: undefined,
  layouts: [],
  ...changes,
});

/** Layers know their bases by identity, so those above the changed one are made anew too. */
function withChanged(layers: Layer[], changed: Layer, changes: Partial<Layer>): Layer[] {
  const copies = new Map<Layer, Layer>([[changed, { ...changed, ...changes }]]);
  for (const layer of layers.filter(({ bases }) => bases.includes(changed)))
    copies.set(layer, { ...layer, bases: layer.bases.map(base => copies.get(base) ?? base) });
  const result = layers.map(layer => copies.get(layer) ?? layer);
  return [...result, closingLayer(result.at(-1)!)];
}

const removalOf = (name: string, { removals }: Layer): Removal | undefined =>
  removals.find(removal => removal.kind === 'rule' && removal.name === name);

/** Whether nothing is left of `member` once `layer` is applied. */
function replaces(layer: Layer, member: Member): boolean {
  const next = layer.members.find(each => each.name === member.name && 'override' in each && each.override);
  if (!next || (member.kind === 'rule' && member.placement)) return false;
  return !expressionsIn(next).some(expr => expr.kind === 'call' && expr.original);
}

function differenceBy(member: Member, layer: Layer, layers: Layer[]): Difference | undefined {
  const { name, span } = member;
  const later = layers.slice(layers.indexOf(layer) + 1);
  const remover = later.find(each => removalOf(name, each));
  const removed = remover && `${remover.name} removes it.`;
  const members = layer.members.filter(each => each !== member);
  const heading = { name, layer, span };

  if (member.kind === 'record' && member.extend && member.sizes.length > 0) {
    const smaller = layer.members.map(each => (each === member ? { ...member, sizes: [] } : each));
    return {
      ...heading,
      kind: 'packet size',
      undone: () => withChanged(layers, layer, { members: smaller }),
    };
  }
  if (member.kind === 'rule' && removalOf(name, layer)) {
    const removals = layer.removals.filter(each => each !== removalOf(name, layer));
    const undone = (): Layer[] => withChanged(layers, layer, { members, removals });
    return { ...heading, kind: 'overridden rule', masked: removed, undone };
  }
  if (member.kind === 'rule' && !member.override) {
    // It is removed last, so the rules that are placed by it stay where they are.
    const undone = (): Layer[] => [
      ...layers,
      closingLayer(layer, { removals: [{ kind: 'rule', name, span }] }),
    ];
    return { ...heading, kind: 'added rule', masked: removed, undone };
  }
  if (!('override' in member) || !member.override || member.kind === 'invariant') return undefined;
  const replacer = later.find(each => replaces(each, member));
  return {
    ...heading,
    kind: member.kind === 'param' ? 'overridden parameter' : `overridden ${member.kind}`,
    masked: removed ?? (replacer && `${replacer.name} overrides it again.`),
    undone: () => withChanged(layers, layer, { members }),
  };
}

function removalsBy(layer: Layer, layers: Layer[]): Difference[] {
  return layer.removals
    .filter(({ kind, name }) => kind === 'rule' && !layer.members.some(member => member.name === name))
    .map(removal => ({
      kind: 'removed rule',
      name: removal.name,
      layer,
      span: removal.span,
      undone: () => withChanged(layers, layer, { removals: layer.removals.filter(each => each !== removal) }),
    }));
}

/** As a constant, the parameter keeps its declared value whatever a run gives it. */
function givenValue(param: Param, { layers }: Protocol): Difference {
  const members = [{ ...param, override: true, constant: true }];
  return {
    kind: 'given parameter',
    name: param.name,
    layer: layers.find(layer => layer.name === param.origin) ?? layers.at(-1)!,
    span: param.span,
    undone: () => [...layers, closingLayer(layers.at(-1)!, { members })],
  };
}

/** `given` names the parameters that a run sets. The base gets those that it has too, so they are no difference. */
export function differencesOf(variant: Protocol, base: Protocol, given: string[]): Difference[] {
  const { layers } = variant;
  const written = layers
    .filter(layer => !base.layers.includes(layer))
    .flatMap(layer => [
      ...layer.members.flatMap(member => differenceBy(member, layer, layers) ?? []),
      ...removalsBy(layer, layers),
    ]);
  for (const difference of written) {
    if (difference.kind === 'overridden parameter' && given.includes(difference.name))
      difference.masked = base.members.has(difference.name)
        ? `The run gives it a value, which ${base.name} gets too.`
        : 'The run gives it a value.';
  }
  const own = [...new Set(given)].flatMap(name => {
    const param = variant.members.get(name);
    return param?.kind === 'param' && !param.constant && !base.members.has(name)
      ? givenValue(param, variant)
      : [];
  });
  return [...written, ...own];
}
