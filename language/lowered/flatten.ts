import type { Report } from '../diagnostics';
import { nearestName } from '../diagnostics';
import type { Described } from '../runtime/manifest';
import type { Span } from '../runtime/source';
import type { Layer, Machine, Member, Protocol, Struct } from './declarations';
import { hidingsIn, withoutClashes } from './later-members';
import { RuleOrder } from './rule-order';

const declaredIn = (member: Described): string =>
  member.origin ? `declared in ${member.origin}` : 'built in';

/** A new `wire` starts afresh. A packet that is laid out again keeps its turn. */
export function applyLayouts(protocol: Protocol, layer: Layer): void {
  if (layer.wire) protocol.wire = { ...layer.wire, owner: layer, layouts: new Map() };
  const { wire } = protocol;
  if (![layer, ...layer.bases].some(({ name, uri }) => name === wire?.owner.name && uri === wire.owner.uri))
    return;
  for (const layout of layer.layouts ?? []) wire!.layouts.set(layout.record, layout);
}

/** Applies layers in order: adds their members, and carries out overrides, extensions and removals. */
class Flattener {
  private readonly order: RuleOrder;

  constructor(
    private readonly protocol: Protocol,
    private readonly report: Report,
  ) {
    this.order = new RuleOrder(report);
    protocol.rules = this.order.rules;
  }

  apply(layer: Layer): void {
    for (const removal of layer.removals) {
      if (!this.inherited(removal.name, [removal.kind], removal.span, 'remove')) continue;
      this.protocol.members.delete(removal.name);
      if (removal.kind === 'rule') this.order.remove(removal.name);
    }
    applyLayouts(this.protocol, layer);
    const own = new Set<string>();
    const added = layer.members.filter(member => {
      if (own.has(member.name)) return this.refuseRepeat(member, member);
      own.add(member.name);
      return this.add(member);
    });
    this.order.add(
      added.filter(member => member.kind === 'rule'),
      ({ side, anchor, span }) => !!this.inherited(anchor, ['rule'], span, `stand ${side}`),
    );
  }

  private add(member: Member): boolean {
    const { members, versions } = this.protocol;
    if ('extend' in member && member.extend) return this.extend(member);
    if ('override' in member && member.override) {
      const routine = member.kind === 'function' || member.kind === 'action';
      const kinds: Member['kind'][] = routine ? ['function', 'action'] : [member.kind];
      if (!this.inherited(member.name, kinds, member.span, 'override')) {
        // A routine or parameter still gets its name, so that its uses raise nothing further.
        if (member.kind === 'rule' || members.has(member.name)) return false;
      }
    } else if (members.has(member.name)) {
      return this.refuseRepeat(member, members.get(member.name)!);
    }
    members.set(member.name, member);
    if (member.kind === 'function' || member.kind === 'action') {
      versions.set(member.name, [...(versions.get(member.name) ?? []), member]);
    }
    return true;
  }

  private refuseRepeat(member: Described, earlier: Described & { kind: string }): false {
    const overridable = ['rule', 'param', 'function', 'action', 'invariant'].includes(earlier.kind);
    const advice =
      overridable && earlier.origin !== member.origin
        ? "Write 'override' before it to replace that one, or choose another name."
        : 'Choose another name.';
    this.report(
      'repeated-name',
      member.span,
      `'${member.name}' is already ${declaredIn(earlier)}. ${advice}`,
    );
    return false;
  }

  private inherited(name: string, kinds: Member['kind'][], span: Span, verb: string): Member | undefined {
    const member = this.protocol.members.get(name);
    if (member && kinds.includes(member.kind)) return member;
    const names = [...this.protocol.members.values()].filter(({ kind }) => kinds.includes(kind));
    const { hint, fix } = nearestName(name, names, span);
    const what = kinds.join(' or ').replace('record', 'packet or record');
    this.report('nothing-inherited', span, `There is no ${what} '${name}' to ${verb}.${hint}`, fix);
    return undefined;
  }

  private extend(extension: Struct | Machine): boolean {
    const base = this.inherited(extension.name, [extension.kind], extension.span, 'extend');
    const joined = <T extends Described & { kind: string }>(old: T[], more: T[], taken: T[] = old): T[] => [
      ...old,
      ...more.filter(part => {
        const earlier = taken.find(({ name }) => name === part.name);
        return !earlier || this.refuseRepeat(part, earlier);
      }),
    ];
    if (base?.kind === 'record' && extension.kind === 'record') {
      const fields = joined(base.fields, extension.fields);
      this.protocol.members.set(base.name, { ...base, fields, sizes: [...base.sizes, ...extension.sizes] });
    } else if (base?.kind === 'machine' && extension.kind === 'machine') {
      const taken = [
        ...base.keys.map(key => ({ ...base, name: key.name })),
        ...base.variables,
        ...base.timers,
      ];
      const parts = joined<Described & { kind: string }>(
        [],
        [...extension.variables, ...extension.timers],
        taken,
      );
      this.protocol.members.set(base.name, {
        ...base,
        states: joined(base.states, extension.states),
        variables: [...base.variables, ...extension.variables.filter(part => parts.includes(part))],
        timers: [...base.timers, ...extension.timers.filter(part => parts.includes(part))],
      });
    }
    return false;
  }
}

export function flatten(
  heading: Described,
  layers: Layer[],
  report: Report,
  hidings = hidingsIn(layers),
): Protocol {
  const protocol: Protocol = {
    kind: 'protocol',
    ...heading,
    layers,
    members: new Map(),
    versions: new Map(),
    rules: [],
  };
  const flattener = new Flattener(protocol, report);
  for (const layer of withoutClashes(layers, hidings)) flattener.apply(layer);
  return protocol;
}

/** The protocol as it runs beside others: a library member that one of them hides has one name in all. */
export function alongside(protocol: Protocol, others: Iterable<Protocol>): Protocol {
  const hidings = [...new Set([protocol, ...others])].flatMap(({ layers }) => hidingsIn(layers));
  if (hidings.every(({ layer }) => protocol.layers.includes(layer))) return protocol;
  const { name, origin, doc, span, layers } = protocol;
  return flatten({ name, origin, doc, span }, layers, () => undefined, hidings);
}
