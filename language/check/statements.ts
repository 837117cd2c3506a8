import type * as ast from '../generated/ast';
import { invalid } from '../lowered/build';
import type { Expr, Statement, StatementShape } from '../lowered/code';
import { alwaysLeaves } from '../lowered/walk';
import { BOOL, ERROR, isCollection, isError } from '../types/types';
import { checkAssignment, noteAssigned } from './assignments';
import { article, inferable, present } from './coercion';
import { checkEffect } from './effects';
import { checkAs, checkExpression, factsAfter, given } from './expressions';
import { inBoth, unchanging } from './narrowing';
import { capitalised } from './scope';
import type { Scope } from './scope';
import { declaredTypes, resolveType } from './type-names';

export function checkBlock(block: ast.Block, scope: Scope): Statement[] {
  return scope.nested(() =>
    block.statements.flatMap(node => {
      const span = scope.file.span(node);
      // What a faulty statement leaves behind never runs; it only keeps later checks quiet.
      const shape = scope.file.tolerant(() => checkStatement(node, scope));
      const statement: Statement = { ...(shape ?? { kind: 'evaluate', value: invalid(span) }), span };
      // The statements inside these have had their turn.
      if (statement.kind !== 'if' && statement.kind !== 'for') scope.pass(statement);
      noteAssigned(statement, scope);
      return statement;
    }),
  );
}

function checkStatement(node: ast.Statement, scope: Scope): StatementShape | undefined {
  switch (node.$type) {
    case 'Local':
      return checkLocal(node, scope);
    case 'If':
      return checkIf(node, scope);
    case 'For':
      return checkFor(node, scope);
    case 'Return':
      return checkReturn(node, scope);
    case 'Continue':
      return checkContinue(node, scope);
    case 'Assignment':
      return checkAssignment(node, scope);
    case 'Assert': {
      const condition = checkAs(node.condition, BOOL, scope);
      const parts = given(condition, false, scope, () => checkParts(node.parts, scope));
      scope.facts = factsAfter(condition, true, scope);
      return { kind: 'assert', condition, text: scope.file.text(node.condition), parts };
    }
    default:
      return checkEffect(node, scope);
  }
}

/** The values of a log line or an assertion's message. */
export function checkParts(nodes: ast.Expression[], scope: Scope): Expr[] {
  return scope.withoutEffects('a message', () => nodes.map(part => checkExpression(part, scope)));
}

function checkLocal(node: ast.Local, scope: Scope): StatementShape {
  const declared = node.type && resolveType(node.type, declaredTypes(scope.protocol), scope.file);
  const value = declared
    ? checkAs(node.value, declared, scope)
    : inferable(checkExpression(node.value, scope), scope);
  const local = scope.declare(node.name, declared ?? value.type, node.keyword === 'var');
  return { kind: 'declare', local, value };
}

function checkIf(node: ast.If, scope: Scope): StatementShape {
  const condition = checkAs(node.condition, BOOL, scope);
  const whenFalse = factsAfter(condition, false, scope);
  scope.facts = factsAfter(condition, true, scope);
  const body = checkBlock(node.body, scope);
  const afterBody = scope.facts;
  scope.facts = whenFalse;
  let otherwise: Statement[] = [];
  if (node.elseIf) otherwise = [{ ...checkIf(node.elseIf, scope), span: scope.file.span(node.elseIf) }];
  if (node.otherwise) otherwise = checkBlock(node.otherwise, scope);
  if (alwaysLeaves(otherwise)) scope.facts = afterBody;
  else if (!alwaysLeaves(body)) scope.facts = inBoth(afterBody, scope.facts);
  return { kind: 'if', condition, body, otherwise };
}

function checkFor(node: ast.For, scope: Scope): StatementShape {
  const items = present(checkExpression(node.items, scope), scope);
  if (!isCollection(items.type) && !isError(items.type)) {
    const message = `'for' goes through a list, a set, a table or a range like 1..3, not ${article(items.type)}.`;
    scope.file.report('type-mismatch', items.span, message);
  }
  const element = isCollection(items.type) ? inferable(items, scope).type : ERROR;
  const outer = scope.inLoop;
  const known = unchanging(scope.facts);
  [scope.inLoop, scope.facts] = [true, known];
  const shape = scope.nested((): StatementShape => {
    const local = scope.declare(node.name, isCollection(element) ? element.element : ERROR);
    return { kind: 'for', local, items, body: checkBlock(node.body, scope) };
  });
  [scope.inLoop, scope.facts] = [outer, known];
  return shape;
}

function checkReturn(node: ast.Return, scope: Scope): StatementShape {
  const result = scope.routine?.result;
  const wantsValue = result !== undefined && result.kind !== 'void';
  if (wantsValue && node.value) return { kind: 'return', value: checkAs(node.value, result, scope) };
  const span = scope.file.span(node);
  if (wantsValue && !isError(result))
    scope.file.report('missing-return', span, `Return ${article(result)} here.`);
  if (node.value) {
    const advice = scope.routine ? " Declare its result, as in ': bool' after the parameters." : '';
    scope.file.report(
      'misplaced',
      span,
      `${capitalised(scope.place)} without a result returns no value.${advice}`,
    );
  }
  return { kind: 'return' };
}

function checkContinue(node: ast.Continue, scope: Scope): StatementShape {
  if (!scope.inRule || scope.inLoop) {
    const where = scope.inLoop ? "a loop. To skip an item, use 'if' or filter" : `${scope.place}`;
    const message = `'continue' passes the event on to the next rule, so it cannot stand in ${where}.`;
    scope.file.report('misplaced', scope.file.span(node), message);
  }
  return { kind: 'continue' };
}
