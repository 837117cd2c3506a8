import { closest } from '../diagnostics';
import type * as ast from '../generated/ast';
import { invalid, literal, operation } from '../lowered/build';
import type { Expr } from '../lowered/code';
import type { Type } from '../runtime/value-types';
import { commonType } from '../types/assignability';
import { BOOL, NONE, NOTHING, TEXT, isCollection, isError, listOf, required } from '../types/types';
import { UNITS, parseQuantity, splitQuantity } from '../types/units';
import { checkAccess, checkIndex, checkIs } from './access';
import { checkCall } from './calls';
import { article, coerce, present } from './coercion';
import { asValue, value } from './meaning';
import type { Meaning } from './meaning';
import { checkName, sense } from './names';
import { after, inBoth, knowing, presentWhen } from './narrowing';
import type { Facts } from './narrowing';
import { checkBinary, checkPrefix } from './operators';
import { checkWith } from './records';
import type { Scope } from './scope';

/** `hint` is the type that the place wants, which tells a set from a list. */
export function checkExpression(node: ast.Expression, scope: Scope, hint?: Type): Expr {
  return asValue(checkMeaning(node, scope, hint), scope);
}

export function checkAs(node: ast.Expression, type: Type, scope: Scope): Expr {
  return coerce(checkExpression(node, scope, type), type, scope);
}

export function checkMeaning(node: ast.Expression, scope: Scope, hint?: Type): Meaning {
  const meaning = lower(node, scope, hint);
  if (meaning.kind === 'value' && scope.mode === 'effect') scope.pass(meaning.expr);
  return meaning;
}

function lower(node: ast.Expression, scope: Scope, hint?: Type): Meaning {
  switch (node.$type) {
    case 'Identifier':
      return checkName(node.name, scope, hint);
    case 'Access':
      return checkAccess(node, scope);
    case 'Index':
      return checkIndex(node, scope);
    case 'Quantity':
      return value(checkQuantity(node, node.text, scope));
    case 'Quoted':
      return value(literal(node.value, TEXT, scope.file.span(node)));
    case 'Keyword':
      return checkKeyword(node, scope);
    case 'Group':
      return value({ ...checkExpression(node.inner, scope, hint), span: scope.file.span(node) });
    case 'List':
      return value(checkList(node, scope, hint));
    case 'Conditional':
      return value(checkConditional(node, scope, hint));
    case 'Prefix':
      return value(checkPrefix(node, scope));
    case 'Binary':
      return value(checkBinary(node, scope));
    case 'Call':
      return value(checkCall(node, scope));
    case 'With':
      return value(checkWith(node, scope));
    case 'Is':
      return value(checkIs(node, scope));
    case 'Under':
      return value(checkUnder(node, scope));
  }
}

export function checkQuantity(node: ast.Expression, text: string, scope: Scope): Expr {
  const span = scope.file.span(node);
  const parsed = parseQuantity(text);
  if (!parsed) {
    const { digits, unit } = splitQuantity(text)!;
    const known = [...UNITS.keys()];
    const near = closest(unit, known);
    const advice = near ? `Did you mean '${near}'?` : `The units are ${known.join(', ')}.`;
    const fix = near
      ? { title: `Change to ${digits}${near}`, range: span.range, text: digits + near }
      : undefined;
    scope.file.report('unknown-unit', span, `There is no unit '${unit}'. ${advice}`, fix);
    return invalid(span);
  }
  if (Math.abs(parsed.value) > (parsed.type.kind === 'int' ? Number.MAX_SAFE_INTEGER : Number.MAX_VALUE)) {
    scope.file.report('type-mismatch', span, `This number is too large for ${article(parsed.type)}.`);
    return invalid(span);
  }
  return literal(parsed.value, parsed.type, span);
}

function checkKeyword(node: ast.Keyword, scope: Scope): Meaning {
  const span = scope.file.span(node);
  if (node.word === 'self') return value(sense('self', span, scope));
  if (node.word === 'super') return { kind: 'super', span };
  return value(node.word === 'none' ? literal(null, NONE, span) : literal(node.word === 'true', BOOL, span));
}

function checkList(node: ast.List, scope: Scope, hint?: Type): Expr {
  const span = scope.file.span(node);
  const wanted = hint && required(hint);
  if (wanted && isCollection(wanted) && wanted.element.kind !== 'nothing') {
    const items = node.items.map(item => checkAs(item, wanted.element, scope));
    const list = operation('list', items, wanted, span);
    return wanted.kind === 'set' && items.length > 1 ? operation('distinct', [list], wanted, span) : list;
  }
  const items = node.items.map(item => listable(checkExpression(item, scope), scope));
  const element = items.reduce((type, item) => commonType(type, item.type) ?? type, NOTHING);
  return operation(
    'list',
    items.map(item => coerce(item, element, scope)),
    listOf(element),
    span,
  );
}

export function listable(item: Expr, scope: Scope): Expr {
  if (!['none', 'void', 'text'].includes(item.type.kind)) return present(item, scope);
  scope.file.report('invalid-type', item.span, `A list cannot hold ${article(item.type)}.`);
  return invalid(item.span);
}

/** What is known after a condition that had the given outcome. */
export function factsAfter(condition: Expr, outcome: boolean, scope: Scope): Facts {
  const { facts, callSite } = scope;
  return after(knowing(facts, presentWhen(condition, outcome), callSite), condition, callSite);
}

/** Checks code that runs only on one outcome of a condition. */
export function given<T>(condition: Expr, outcome: boolean, scope: Scope, work: () => T): T {
  const before = scope.facts;
  scope.facts = factsAfter(condition, outcome, scope);
  const result = work();
  scope.facts = inBoth(before, scope.facts);
  return result;
}

function checkConditional(node: ast.Conditional, scope: Scope, hint?: Type): Expr {
  const span = scope.file.span(node);
  const condition = checkAs(node.condition, BOOL, scope);
  const first = given(condition, true, scope, () => checkExpression(node.whenTrue, scope, hint));
  const second = given(condition, false, scope, () => checkExpression(node.whenFalse, scope, hint));
  const type = commonType(first.type, second.type) ?? first.type;
  const branches = [first, second].map(branch => coerce(branch, type, scope));
  if (branches.some(branch => isError(branch.type))) return invalid(span);
  return operation('choose', [condition, ...branches], type, span);
}

function checkUnder(node: ast.Under, scope: Scope): Expr {
  const span = scope.file.span(node);
  if (scope.mode !== 'expectation') {
    scope.file.report(
      'misplaced',
      span,
      "Only an expectation can compare with a run 'under' another protocol.",
    );
    return invalid(span);
  }
  scope.baseline = scope.surroundings.scenario?.baseline(node.protocol);
  const figure = checkExpression(node.receiver, scope);
  scope.baseline = undefined;
  if (isError(figure.type) || (figure.kind === 'operation' && figure.operation === 'metric'))
    return { ...figure, span };
  scope.file.report('misplaced', figure.span, "'under' follows a figure of the run, such as 'delivered'.");
  return invalid(span);
}
