import { innermost } from '../types/types';
import { memberOf } from './declarations';
import type { Member, Protocol, Routine } from './declarations';
import { expressionsIn } from './walk';

/** The version that a call reaches: the newest, or for `super` the one below the caller. */
export function calleeOf(protocol: Protocol, name: string, superOf?: Member): Routine | undefined {
  const versions = protocol.versions.get(name) ?? [];
  return superOf ? versions[versions.indexOf(superOf as Routine) - 1] : versions.at(-1);
}

const expressionCache = new WeakMap<Member, ReturnType<typeof expressionsIn>>();

function dependencies(member: Member, protocol: Protocol): Member[] {
  if (member.kind === 'record') {
    const built = expressionsIn(member).flatMap(expr => (expr.kind === 'construct' ? [expr.type] : []));
    return [...member.fields.map(field => innermost(field.type)), ...built].flatMap(type =>
      type.kind === 'record' ? (memberOf(protocol, 'record', type.name) ?? []) : [],
    );
  }
  if (!expressionCache.has(member)) expressionCache.set(member, expressionsIn(member));
  return expressionCache.get(member)!.flatMap((expr): Member | Member[] => {
    if (expr.kind === 'call') return calleeOf(protocol, expr.name, expr.original ? member : undefined) ?? [];
    return expr.kind === 'param' && member.kind === 'param' ? (protocol.members.get(expr.name) ?? []) : [];
  });
}

/** The members, each after all that it depends on. `onCycle` gets each chain that returns to its start. */
export function inDependencyOrder<T extends Member>(
  members: T[],
  protocol: Protocol,
  onCycle?: (chain: Member[]) => void,
): T[] {
  const done = new Set<Member>();
  const path: Member[] = [];
  const visit = (member: Member): void => {
    if (done.has(member)) return;
    if (path.includes(member)) return onCycle?.(path.slice(path.indexOf(member)));
    path.push(member);
    for (const next of new Set(dependencies(member, protocol))) visit(next);
    done.add(path.pop()!);
  };
  members.forEach(visit);
  return [...done].filter((member): member is T => members.includes(member as T));
}
