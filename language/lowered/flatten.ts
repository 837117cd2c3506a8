import type { Report } from '../diagnostics';
import { nearestName } from '../diagnostics';
import type { Described } from '../runtime/manifest';
import type { Span } from '../runtime/source';
import type { Layer, Machine, Member, Protocol, Rule, Struct } from './declarations';

const declaredIn = (member: Described): string =>
  member.origin ? `declared in ${member.origin}` : 'built in';

/** Applies layers in order: adds their members, and carries out overrides, extensions and removals. */
class Flattener {
  constructor(
    private readonly protocol: Protocol,
    private readonly report: Report,
  ) {}

  apply(layer: Layer): void {
    for (const removal of layer.removals) {
      if (!this.inherited(removal.name, [removal.kind], removal.span, 'remove')) continue;
      this.protocol.members.delete(removal.name);
      this.protocol.rules = this.protocol.rules.filter(rule => rule.name !== removal.name);
    }
    const own = new Set<string>();
    const added = layer.members.filter(member => {
      if (own.has(member.name)) return this.refuseRepeat(member, member);
      own.add(member.name);
      return this.add(member);
    });
    this.placeRules(added.filter(member => member.kind === 'rule'));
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

  /** Rules without a place go last, or where the overridden one was. Several after one anchor keep their order. */
  private placeRules(added: Rule[]): void {
    const { rules } = this.protocol;
    const indexOf = (name: string): number => rules.findIndex(rule => rule.name === name);
    for (const rule of added) {
      if (indexOf(rule.name) >= 0) rules[indexOf(rule.name)] = rule;
      else rules.push(rule);
    }
    const lastAfter = new Map<string, string>();
    for (const rule of added) {
      if (!rule.placement) continue;
      const { side, anchor, span } = rule.placement;
      if (anchor === rule.name) this.report('nothing-inherited', span, `A rule cannot stand ${side} itself.`);
      if (anchor === rule.name || !this.inherited(anchor, ['rule'], span, `stand ${side}`)) continue;
      rules.splice(indexOf(rule.name), 1);
      const index = side === 'before' ? indexOf(anchor) : indexOf(lastAfter.get(anchor) ?? anchor) + 1;
      rules.splice(index, 0, rule);
      if (side === 'after') lastAfter.set(anchor, rule.name);
    }
  }
}

export function flatten(heading: Described, layers: Layer[], report: Report): Protocol {
  const protocol: Protocol = {
    kind: 'protocol',
    ...heading,
    layers,
    members: new Map(),
    versions: new Map(),
    rules: [],
  };
  const flattener = new Flattener(protocol, report);
  for (const layer of layers) flattener.apply(layer);
  return protocol;
}
