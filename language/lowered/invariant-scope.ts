// What invariants and expectations depend on, which tells a search when they need another look.

import type { InvariantInfo } from '../runtime/manifest';
import type { ConditionReads, StoreReads } from '../scenario/scenario';
import type { Expr } from './code';
import type { Invariant, Protocol } from './declarations';
import { footprintOfMember, withCallees } from './footprint';
import { allParts, expressionsIn } from './walk';

const isOperation = (expr: Expr, ...names: string[]): boolean =>
  expr.kind === 'operation' && names.includes(expr.operation);

export function scopeOf(invariant: Invariant, protocol: Protocol): Pick<InvariantInfo, 'scope' | 'reads'> {
  const { reads, callees } = withCallees(footprintOfMember(invariant), { protocol });
  const expressions = [invariant, ...callees].flatMap(expressionsIn);
  if (!expressions.some(expr => ('at' in expr && expr.at) || isOperation(expr, 'linked', 'hopsBetween')))
    return { scope: reads.has('surroundings') ? 'nodeFiring' : 'node' };
  if (reads.has('surroundings') || expressions.some(expr => isOperation(expr, 'previous')))
    return { scope: 'networkFiring' };
  // `distance` reads the coordinates without naming them.
  const axes = expressions.some(expr => isOperation(expr, 'distance'))
    ? ['field x', 'field y', 'field z']
    : [];
  return {
    scope: 'network',
    reads: [...[...reads].filter(resource => typeof resource === 'string'), ...axes],
  };
}

export function storeReadsOf(expressions: Expr[]): StoreReads {
  const asked = (...queries: string[]): string[] =>
    expressions.flatMap(expr => (expr.kind === 'query' && queries.includes(expr.query) ? expr.store : []));
  return { listed: asked('values', 'keys'), timed: asked('remaining') };
}

function nodesIn(conditions: Expr[]): ConditionReads['nodes'] {
  const owners = allParts(conditions).flatMap(expr => ('at' in expr && expr.at ? [expr.at] : []));
  const nodes = owners.flatMap(owner => (owner.kind === 'literal' ? Number(owner.value) : []));
  return nodes.length === owners.length ? [...new Set(nodes)] : null;
}

/** `conditions` are the parts that `&&` joins. */
export function readsOf(conditions: Expr[]): ConditionReads {
  const expressions = allParts(conditions);
  const figures = expressions.flatMap(expr =>
    expr.kind === 'operation' && expr.operation === 'metric'
      ? [expr.operands.map(operand => (operand.kind === 'literal' ? operand.value : null))]
      : [],
  );
  return {
    nodes: nodesIn(conditions),
    figures: figures.map(([name, argument, baseline]) => ({
      name: String(name),
      argument: argument as string | null,
      isCompared: baseline !== null,
    })),
    ...storeReadsOf(expressions),
    isNodeByNode: conditions.every(each => (nodesIn([each])?.length ?? Infinity) <= 1),
  };
}
