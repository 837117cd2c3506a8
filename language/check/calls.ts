import type * as ast from '../generated/ast';
import { invalid } from '../lowered/build';
import type { Expr } from '../lowered/code';
import type { Routine } from '../lowered/declarations';
import { typeText } from '../runtime/value-types';
import type { Typed } from '../runtime/value-types';
import { isError } from '../types/types';
import { Arguments } from './callable';
import { checkMeaning } from './expressions';
import { kindText } from './meaning';
import { checkConstruction } from './records';
import type { Scope } from './scope';

export const parametersText = (parameters: readonly Typed[]): string =>
  parameters.map(parameter => `${parameter.name}: ${typeText(parameter.type)}`).join(', ');

export function checkCall(node: ast.Call, scope: Scope): Expr {
  const { file } = scope;
  const span = file.span(node);
  const args = new Arguments(node.arguments, span, scope);
  const callee = checkMeaning(node.callee, scope);
  if (callee.kind === 'callable') return callee.callable.check(args);
  if (callee.kind === 'super') {
    if (scope.routine?.override) return callRoutine(scope.routine, args, true);
    const advice = scope.inRule
      ? " To run an inherited rule as well, place yours 'before' it and 'continue'."
      : '';
    file.report(
      'misplaced',
      callee.span,
      `'super' calls the function or action that this one overrides.${advice}`,
    );
  } else if (callee.kind === 'value') {
    if (!isError(callee.expr.type)) {
      const counts =
        callee.expr.kind === 'operation' && callee.expr.operation === 'length' && node.arguments.length > 0;
      const advice = counts ? "Write 'filter(…).count'." : 'Leave out the parentheses.';
      file.report('wrong-kind', span, `'${file.text(node.callee)}' is a value, not a function. ${advice}`);
    }
  } else {
    const { member } = callee;
    if (member.kind === 'function' || member.kind === 'action')
      return callRoutine(member, args, false, callee.at);
    if (member.kind === 'record') return checkConstruction(member, args);
    const advice =
      member.kind === 'event'
        ? " Write 'raise' before it."
        : 'keys' in member
          ? ' Keys go in square brackets.'
          : '';
    file.report(
      'wrong-kind',
      span,
      `'${member.name}' is ${kindText(member.kind)} and cannot be called.${advice}`,
    );
  }
  return invalid(span);
}

function callRoutine(routine: Routine, args: Arguments, original: boolean, at?: Expr): Expr {
  const { scope, span } = args;
  const operands = args.matching(
    `${routine.name}(${parametersText(routine.parameters)})`,
    routine.parameters,
  );
  if (routine.kind === 'action') scope.requireEffects(span, `call the action '${routine.name}'`);
  if (!operands) return invalid(span);
  return { kind: 'call', name: routine.name, operands, original, at, type: routine.result, span };
}
