import type { Report } from '../diagnostics';
import type { Expr, Local } from '../lowered/code';
import type { Member, Protocol } from '../lowered/declarations';
import { codeOf, qualifiedNames } from '../lowered/usage';
import { allParts, expressionsOfTrace } from '../lowered/walk';
import { expressionsOfRows } from '../lowered/wire';
import type { Described } from '../runtime/manifest';
import type { Type } from '../runtime/value-types';
import { innermost, recordNames } from '../types/types';
import { codeIn } from './reachable';

function placeOf(expr: Expr): string | Local | undefined {
  if (expr.kind === 'local') return expr.local;
  if (expr.kind === 'variable') return expr.name;
  if (expr.kind === 'machineVariable') return `${expr.machine}.${expr.name}`;
  return expr.kind === 'field' ? qualifiedNames(expr)[0] : undefined;
}

/** A field of one of several packets counts as read in each. */
const placesOf = (expr: Expr): (string | Local)[] =>
  expr.kind === 'field' ? qualifiedNames(expr) : [placeOf(expr) ?? []].flat();

const cache = new WeakMap<Member, (string | Local)[]>();

/** To add to a variable is not to read it. A record in a message is read whole, under its own name. */
function readsIn(member: Member): (string | Local)[] {
  if (!cache.has(member)) {
    const { statements, expressions } = codeIn(member);
    const updates = statements.flatMap(each =>
      each.kind === 'assign'
        ? allParts([each.place, each.value]).filter(part => placeOf(part) === placeOf(each.place))
        : [],
    );
    const skipped = new Set(updates);
    const shown = statements.flatMap(each =>
      'parts' in each ? each.parts.map(({ type }): Type => innermost(type)) : [],
    );
    cache.set(member, [
      ...expressions.flatMap(expr => (skipped.has(expr) ? [] : placesOf(expr))),
      ...shown.flatMap(recordNames).map(name => `${name}.*`),
    ]);
  }
  return cache.get(member)!;
}

/** `observed` is what the file's expectations read. */
export function aValueIsRead(family: Protocol[], observed: Expr[], report: Report): void {
  const traced = family
    .flatMap(({ layers }) => layers.flatMap(({ traces }) => traces ?? []))
    .flatMap(expressionsOfTrace);
  // Another program may read a field that is laid out.
  const laidOut = family
    .flatMap(({ wire }) => [
      wire?.header ?? [],
      ...[...(wire?.layouts.values() ?? [])].map(({ rows }) => rows),
    ])
    .flatMap(expressionsOfRows);
  const read = new Set([
    ...family.flatMap(codeOf).flatMap(readsIn),
    ...allParts([...observed, ...traced, ...laidOut]).map(placeOf),
  ]);
  const unread = ({ name, span }: Pick<Described, 'name' | 'span'>): void =>
    report('never-read', span, `'${name}' is never read. Use it, or remove it.`);
  for (const member of family[0].layers.at(-1)!.members) {
    if (member.kind === 'variable' && !read.has(member.name)) unread(member);
    const parts =
      member.kind === 'record' && !read.has(`${member.name}.*`)
        ? member.fields.filter(field => !field.builtIn)
        : member.kind === 'machine'
          ? member.variables
          : [];
    for (const part of parts) if (!read.has(`${member.name}.${part.name}`)) unread(part);
    for (const statement of codeIn(member).statements)
      if (statement.kind === 'declare' && !read.has(statement.local)) unread(statement.local);
  }
}
