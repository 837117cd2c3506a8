import type * as ast from '../generated/ast';
import type { Expr, Place, StatementShape } from '../lowered/code';
import { callsAction, takesData } from '../lowered/usage';
import type { Type } from '../runtime/value-types';
import { isError } from '../types/types';
import { fieldsOf } from './access';
import { coerce } from './coercion';
import { checkAs, checkExpression, checkMeaning } from './expressions';
import { asValue } from './meaning';
import type { Meaning } from './meaning';
import { afterWrite, knowing, storeTag, tagOf } from './narrowing';
import { arithmetic } from './operators';
import type { Scope } from './scope';
import { noteAssigned } from './statements';

export function checkAssignment(node: ast.Assignment, scope: Scope): StatementShape | undefined {
  if (!node.operator) return checkBareCall(node.target, scope);
  const span = scope.file.span(node.target);
  const target = scope.withoutEffects("the left of '='", () => checkMeaning(node.target, scope));

  if (target.kind === 'keyed' && target.member.kind === 'table' && target.member.value) {
    scope.requireEffects(span, 'change a table');
    const store = target.member.name;
    const value = newValue(node, target, target.member.value, scope);
    const entry = asValue(target, scope);
    scope.facts = afterWrite(scope.facts, storeTag(store));
    if (target.keys.every(isSteady)) scope.facts = knowing(scope.facts, [entry]);
    return { kind: 'put', store, keys: target.keys, value };
  }

  const place = target.kind === 'value' ? target.expr : asValue(target, scope);
  if (isError(place.type) || !isWritable(place, scope)) {
    checkExpression(node.value!, scope);
    return undefined;
  }
  if (place.kind !== 'local') scope.requireEffects(span, `change '${place.name}'`);
  const value = newValue(node, target, place.type, scope);
  scope.facts = afterWrite(scope.facts, tagOf(place));
  if (isSteady(place)) noteAssigned(place, value, scope);
  return { kind: 'assign', place, value };
}

/** Whether the expression names the same place before and after a write to that place. */
function isSteady(expr: Expr): boolean {
  if (expr.kind === 'field') return isSteady(expr.record);
  if (expr.kind === 'operation' && expr.operation === 'unwrap') return isSteady(expr.operands[0]);
  if (expr.kind === 'machineVariable') return expr.keys.every(key => key.kind === 'local');
  return ['local', 'literal', 'param', 'sensor', 'variable'].includes(expr.kind);
}

function newValue(node: ast.Assignment, target: Meaning, type: Type, scope: Scope): Expr {
  if (node.operator === '=') return checkAs(node.value!, type, scope);
  const operator = node.operator![0] as '+' | '-' | '*' | '/';
  const current = asValue(target, scope);
  const result = arithmetic(
    operator,
    current,
    checkExpression(node.value!, scope),
    scope.file.span(node),
    scope,
  );
  return coerce(result, type, scope);
}

function isWritable(expr: Expr, scope: Scope): expr is Place {
  const problem = whyFixed(expr, scope);
  if (problem) scope.file.report('not-assignable', expr.span, problem);
  return !problem;
}

function whyFixed(expr: Expr, scope: Scope): string | undefined {
  switch (expr.kind) {
    case 'variable':
    case 'machineVariable':
      return undefined;
    case 'local':
      return expr.local.mutable ? undefined : `'${expr.local.name}' cannot change. Declare a 'var' instead.`;
    case 'param':
      return `'${expr.name}' is a parameter and cannot change. Declare a 'var' instead.`;
    case 'field': {
      const record = expr.record.type.kind === 'record' ? expr.record.type.name : '';
      const field = fieldsOf(record, scope).find(({ name }) => name === expr.name);
      if (!field?.builtIn) return undefined;
      const advice = expr.name === 'ttl' ? " Give 'ttl' in the 'send' or 'broadcast'." : '';
      return `'${expr.name}' is built in and cannot change.${advice}`;
    }
    default:
      return expr.kind === 'operation' && expr.operation === 'item'
        ? 'A list cannot change in place. Build a new one with +, filter or map.'
        : 'Only a variable, a field or a table entry can be assigned to.';
  }
}

function checkBareCall(node: ast.Expression, scope: Scope): StatementShape | undefined {
  const value = checkExpression(node, scope);
  const acts = callsAction(scope.protocol, value) || takesData(value);
  if (!acts && !isError(value.type)) {
    scope.file.report('misplaced', value.span, 'This value is not used. Assign it, or remove it.');
  }
  return { kind: 'evaluate', value };
}
