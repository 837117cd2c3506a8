import type * as ast from '../generated/ast';
import type { Expr } from '../lowered/code';
import { membersOf } from '../lowered/declarations';
import type { Protocol } from '../lowered/declarations';
import { readsOf } from '../lowered/invariant-scope';
import type { Template } from '../lowered/scenario';
import { readableSignatures } from '../lowered/signature';
import { qualifiedNames } from '../lowered/usage';
import { allParts } from '../lowered/walk';
import type { Expectation, Need } from '../scenario/scenario';
import { INT, TIME } from '../types/types';
import { checkTests } from './rules';
import type { ScenarioContext } from './scenario-context';

export function checkExpectation(
  node: ast.Expect,
  at: ast.Expression | undefined,
  context: ScenarioContext,
): Template<Expectation> {
  const { file, scenario } = context;
  const { claim } = node;
  const common = {
    time: context.valueOr(at, TIME, null),
    text: file.text(claim),
    ...(node.name && { name: node.name.text }),
    ...context.where(node, { time: at }),
  };
  const protocols = [...scenario.protocols.values()];
  const resolve = (name: ast.Name, kind: 'rule' | 'invariant'): string => {
    const candidates = protocols.flatMap(protocol => membersOf(protocol, kind));
    if (scenario.protocol)
      file.resolve(name, candidates, `${scenario.protocol.name} has no ${kind} '${name.text}'.`);
    return name.text;
  };
  switch (claim.$type) {
    case 'FiredClaim': {
      const { from, until, times } = claim;
      if (claim.negated && (times || claim.once))
        file.report('misplaced', file.span(claim), "'not fired' takes no count.");
      return {
        kind: 'fired',
        ...common,
        ...context.where(node, { time: at, from, until, times }),
        rule: resolve(claim.rule, 'rule'),
        node: claim.node ? context.address(claim.node) : null,
        from: context.valueOr(from, TIME, null),
        until: context.valueOr(until, TIME, null),
        times: context.valueOr(times, INT, claim.negated ? 0 : claim.once ? 1 : null),
      };
    }
    case 'PathClaim': {
      const [source, destination, ...nodes] = [claim.source, claim.destination, ...claim.nodes].map(name =>
        context.address(name),
      );
      return { kind: 'path', ...common, source, destination, nodes };
    }
    case 'ViolationClaim':
      return {
        kind: 'violated',
        ...common,
        negated: claim.negated,
        invariant: resolve(claim.invariant, 'invariant'),
      };
    case 'ConditionClaim': {
      const tests = scenario.protocol
        ? checkTests(claim.condition, context.scope('expectation', 'an expectation'))
        : [];
      const needs = allParts(tests.map(test => test.condition)).flatMap(expr =>
        needsOf(expr, [context.protocol, ...context.protocols()]),
      );
      const reads = readsOf(tests.map(test => test.condition));
      return { kind: 'condition', ...common, index: scenario.conditions.push(tests) - 1, needs, reads };
    }
  }
}

/** What the condition names, apart from nodes' members, which are looked for as they are read. */
function needsOf(expr: Expr, protocols: Protocol[]): Need[] {
  if (expr.kind === 'field') {
    return qualifiedNames(expr).map(name => ({
      kind: 'field',
      name,
      signature: readableSignatures(protocols[0]).get(name) ?? '',
    }));
  }
  if (expr.kind !== 'operation' || expr.operation !== 'metric') return [];
  const [figure, name, baseline] = expr.operands.map(operand =>
    operand.kind === 'literal' ? operand.value : null,
  );
  if (baseline !== null || !['counted', 'recorded', 'transmissions'].includes(String(figure))) return [];
  const owner = protocols.find(({ members }) => members.has(String(name)));
  return owner
    ? [{ kind: 'count', name: String(name), signature: readableSignatures(owner).get(String(name))! }]
    : [];
}
