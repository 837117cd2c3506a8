import type * as ast from '../generated/ast';
import { invalid } from '../lowered/build';
import type { Expr } from '../lowered/code';
import { typeText } from '../runtime/value-types';
import type { Type } from '../runtime/value-types';
import { isScalar } from '../types/types';
import { checkAs, checkExpression } from './expressions';
import type { Scope } from './scope';

/** Of a protocol's parameter, or a scenario's. */
export function checkParamValue(node: ast.Param, declared: Type | undefined, scope: Scope): Expr {
  const value = declared ? checkAs(node.value, declared, scope) : checkExpression(node.value, scope);
  if (isScalar(value.type)) return value;
  const message = `A parameter is a number, a quantity, a bool or an enum value, not ${typeText(value.type)}.`;
  scope.file.report('invalid-type', value.span, message);
  return invalid(value.span);
}
