import type { Fix } from '../diagnostics';
import { invalid, operation } from '../lowered/build';
import type { Expr } from '../lowered/code';
import { USUAL_UNITS } from '../runtime/value-text';
import { quantityName, typeText } from '../runtime/value-types';
import type { Type } from '../runtime/value-types';
import { isAssignable } from '../types/assignability';
import { innermost, isError, isNumeric, required, sameType } from '../types/types';
import type { Scope } from './scope';

export function article(type: Type): string {
  const text = typeText(type);
  if (type.kind === 'none') return text;
  if (type.kind === 'void') return 'an action without a result';
  if (type.kind === 'text') return 'text';
  return `${/^[aeiou]/i.test(text) ? 'an' : 'a'} ${text}`;
}

/** How to turn a plain number into the wanted quantity. */
export function unitAdvice(plain: Expr, wanted: Type): { advice: string; fix?: Fix } {
  const name = wanted.kind === 'quantity' ? quantityName(wanted.dimension) : undefined;
  if (!name || plain.type.kind === 'quantity') return { advice: '' };
  if (plain.kind !== 'literal')
    return { advice: ` Multiply the ${typeText(plain.type)} by ${article(wanted)}.` };
  const text = `${plain.value}${USUAL_UNITS[name]}`;
  return {
    advice: ` Give it a unit, as in ${text}.`,
    fix: { title: `Change to ${text}`, range: plain.span.range, text },
  };
}

/** The value itself where it cannot be `none`; otherwise an error. */
export function present(expr: Expr, scope: Scope): Expr {
  if (expr.type.kind !== 'optional') return expr;
  const message = "This may be none. Check it with '!= none' first, or give a fallback with '??'.";
  if (!isError(expr.type)) scope.file.report('unchecked-optional', expr.span, message);
  return invalid(expr.span);
}

export function coerce(expr: Expr, wanted: Type, scope: Scope): Expr {
  if (isAssignable(expr.type, wanted)) {
    return sameType(expr.type, wanted) ? expr : operation('convert', [expr], wanted, expr.span);
  }
  if (isAssignable(required(expr.type), wanted)) return present(expr, scope);
  const [from, to] = [required(expr.type), required(wanted)];
  const message = `Expected ${article(wanted)}, but this is ${article(expr.type)}.`;
  if (isNumeric(from) && isNumeric(to) && (from.kind === 'quantity' || to.kind === 'quantity')) {
    const { advice, fix } = unitAdvice(expr, to);
    scope.file.report('unit-mismatch', expr.span, message + advice, fix);
  } else {
    scope.file.report('type-mismatch', expr.span, message + conversionAdvice(expr.type, to));
  }
  return invalid(expr.span);
}

function conversionAdvice(from: Type, to: Type): string {
  if (from.kind === 'real' && to.kind === 'int') return ' Use floor(), ceil() or round().';
  if (from.kind === 'list' && to.kind === 'set') return " Use '.distinct'.";
  if (from.kind === 'optional' && to.kind === 'bool') return " Compare it with '!= none'.";
  return from.kind === 'none' ? " Only a type that ends in '?' can be none." : '';
}

/** The value of a variable without a declared type, which must then show one. */
export function inferable(expr: Expr, scope: Scope): Expr {
  const { kind } = innermost(expr.type);
  if (!['none', 'nothing', 'void', 'text'].includes(kind)) return expr;
  const sample = kind === 'none' ? 'node?' : 'list<node>';
  const message =
    kind === 'void' || kind === 'text'
      ? `This is ${article(expr.type)}, which cannot be kept.`
      : `The type does not show from this value. Write it after the name, as in 'x: ${sample}'.`;
  scope.file.report('invalid-type', expr.span, message);
  return invalid(expr.span);
}
