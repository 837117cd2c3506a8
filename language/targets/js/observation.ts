// The code by which handlers tell of their writes, and invariants of their reads. See runtime/inspection.ts.
import type { Expr, Local, Statement } from '../../lowered/code';
import type { Machine, Protocol } from '../../lowered/declarations';
import type { Resource } from '../../lowered/footprint';
import { assignedFields, observedBy } from '../../lowered/usage';
import { allParts, allStatements, expressionsOf } from '../../lowered/walk';
import type { Journal } from '../../runtime/inspection';
import { commaList } from '../parentheses';

/** A call of the journal, as a list of one; or an empty list, where no invariant reads any of the resources. */
export function journalled(
  protocol: Protocol,
  resources: Resource[],
  method: keyof Journal,
  ...operands: string[]
): string[] {
  const { reads } = observedBy(protocol);
  return resources.some(resource => reads.has(resource))
    ? [`$h.journal?.${method}(${commaList(operands)})`]
    : [];
}

/** Reads of a field that is never assigned are not noted, so protocols that run together must agree on which those are. */
export function observedResources(protocol: Protocol): string[] {
  const assigned = [...assignedFields(protocol)].sort();
  return [...observedBy(protocol).reads]
    .filter(resource => typeof resource === 'string')
    .map(resource => {
      const [kind, name] = resource.split(' ');
      return kind === 'field'
        ? [resource, ...assigned.filter(field => field.endsWith(`.${name}`))].join(' ')
        : resource;
    });
}

export const resourcesOf = ({ name, variables }: Machine): Resource[] => [
  `state ${name}`,
  ...variables.map((variable): Resource => `machineVariable ${variable.name}`),
];

export const usesAny = (expressions: Expr[], locals: Local[]): boolean =>
  allParts(expressions).some(expr => expr.kind === 'local' && locals.includes(expr.local));

/** Whether each pass of a loop stands alone: it uses no local from outside, and cannot end the invariant. */
export function hasSeparatePasses(loop: Statement & { kind: 'for' }, outer: Local[]): boolean {
  const statements = allStatements(loop.body);
  return (
    !statements.some(({ kind }) => kind === 'return') && !usesAny(statements.flatMap(expressionsOf), outer)
  );
}
