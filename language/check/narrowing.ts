// Which optionals are known to have a value. No construct forgets anything by hand: `after` does, from footprints.
import type { Assumption, Code, Expr } from '../lowered/code';
import type { Member, Protocol } from '../lowered/declarations';
import { expressionKey } from '../lowered/expression-key';
import { callsAction, disturbs, footprintOf, hasEffects, withCallees } from '../lowered/footprint';
import type { CallSite, Footprint, Resource } from '../lowered/footprint';
import { codeOf } from '../lowered/usage';
import { expressionsIn } from '../lowered/walk';
import { required } from '../types/types';
import type { FileContext } from './file-context';

interface Fact {
  expr: Expr;
  footprint: Footprint;
  assumptions: Assumption[];
}

/** The expressions known not to be `none`, by their keys. */
export type Facts = ReadonlyMap<string, Fact>;

export function narrowed(expr: Expr, facts: Facts): Expr {
  const fact = expr.type.kind === 'optional' && facts.size > 0 && facts.get(expressionKey(expr));
  if (!fact) return expr;
  const { assumptions } = fact;
  return {
    kind: 'operation',
    operation: 'unwrap',
    operands: [expr],
    assumptions,
    type: required(expr.type),
    span: expr.span,
  };
}

/** An expression with effects may give something else each time, so nothing is learnt of it. */
export function knowing(
  facts: Facts,
  present: Expr[],
  site: CallSite,
  assumptions: Assumption[] = [],
): Facts {
  const learnt = present
    .filter(expr => !hasEffects(site.protocol, expr))
    .map((expr): [string, Fact] => [
      expressionKey(expr),
      { expr, footprint: footprintOf(expr), assumptions },
    ]);
  return learnt.length === 0 ? facts : new Map([...facts, ...learnt]);
}

function withReceivers(expr: Expr): Expr[] {
  if (expr.kind !== 'operation') return [expr];
  if (expr.operation === 'convert') return withReceivers(expr.operands[0]);
  return expr.operation === 'andThen' ? [expr, ...withReceivers(expr.operands[0])] : [expr];
}

/** What is not `none` when the condition has the given outcome. */
export function presentWhen(condition: Expr, outcome: boolean): Expr[] {
  if (condition.kind === 'query' && condition.query === 'has') {
    return outcome ? [{ ...condition, query: 'lookup' }] : [];
  }
  if (condition.kind !== 'operation') return [];
  const { operands } = condition;
  if (condition.operation === 'not') return presentWhen(operands[0], !outcome);
  if (condition.operation === (outcome ? 'and' : 'or'))
    return operands.flatMap(part => presentWhen(part, outcome));
  if (condition.operation !== (outcome ? 'notEqual' : 'equal')) return [];
  const none = operands.findIndex(part => part.kind === 'literal' && part.value === null);
  return none < 0 ? [] : withReceivers(operands[1 - none]);
}

/** A variable, a field, or what a table, timer or buffer has. */
const isData = (resource: Resource): boolean =>
  typeof resource === 'string' && resource.includes(' ') && !resource.startsWith('state ');

const readsState = ({ reads, calls }: Footprint): boolean =>
  calls.length > 0 || [...reads].some(resource => typeof resource === 'string' && resource.includes(' '));

/**
 * The language's rule, which leaves a variant free to override a routine: an action may change any state,
 * and a function may read any data.
 */
function isForgotten(fact: Footprint, change: Footprint, protocol: Protocol): boolean {
  return (
    disturbs(change, fact) ||
    (callsAction(protocol, change) && readsState(fact)) ||
    (fact.calls.length > 0 && [...change.writes].some(isData))
  );
}

function holds({ read, change }: Assumption, site: CallSite): boolean {
  return !disturbs(withCallees(footprintOf(change), site), withCallees(footprintOf(...read), site));
}

/** What must be assumed of the routines in between, or undefined if they do disturb what is read. */
export function assumptionsFor(read: Expr[], change: Code, site: CallSite): Assumption[] | undefined {
  const [reader, writer] = [footprintOf(...read), footprintOf(change)];
  const mayRead = reader.reads.size + reader.calls.length > 0;
  const mayWrite = writer.writes.size > 0 || callsAction(site.protocol, writer);
  if (!mayRead || !mayWrite) return [];
  if (!holds({ read, change }, site)) return undefined;
  return reader.calls.length + writer.calls.length > 0 ? [{ read, change }] : [];
}

/** What is still known once the code has run. */
export function after(facts: Facts, code: Code, site: CallSite): Facts {
  if (facts.size === 0) return facts;
  const change = footprintOf(code);
  if (change.writes.size === 0 && !callsAction(site.protocol, change)) return facts;
  const kept = new Map<string, Fact>();
  for (const [key, fact] of facts) {
    const more =
      !isForgotten(fact.footprint, change, site.protocol) && assumptionsFor([fact.expr], code, site);
    if (more) kept.set(key, { ...fact, assumptions: [...new Set([...fact.assumptions, ...more])] });
  }
  return kept;
}

/** The facts about what cannot change, which alone hold in every pass through a loop. */
export function unchanging(facts: Facts): Facts {
  const isFixed = ({ reads, calls }: Footprint): boolean =>
    calls.length === 0 && [...reads].every(resource => resource === 'surroundings');
  return new Map([...facts].filter(([, { footprint }]) => isFixed(footprint)));
}

export function inBoth(a: Facts, b: Facts): Facts {
  const shared = [...a].flatMap(([key, fact]): [string, Fact][] => {
    const other = b.get(key)?.assumptions;
    return other ? [[key, { ...fact, assumptions: [...new Set([...fact.assumptions, ...other])] }]] : [];
  });
  return new Map(shared);
}

const assumed = new WeakMap<Member, { use: Expr; assumption: Assumption }[]>();

/** An override can undo what inherited code has assumed of the routine that it replaces. */
export function checkInheritedAssumptions(protocol: Protocol, file: FileContext): void {
  const own = new Set(protocol.layers.at(-1)!.members);
  for (const caller of codeOf(protocol).filter(member => 'body' in member && !own.has(member))) {
    if (!assumed.has(caller)) {
      const uses = expressionsIn(caller).filter(use => use.kind === 'operation');
      assumed.set(
        caller,
        uses.flatMap(use => use.assumptions?.map(assumption => ({ use, assumption })) ?? []),
      );
    }
    const broken = assumed.get(caller)!.find(({ assumption }) => !holds(assumption, { protocol, caller }));
    if (!broken) continue;
    const { read, change } = broken.assumption;
    const { callees } = withCallees(footprintOf(...read, change), { protocol, caller });
    const culprit = [...callees].find(routine => own.has(routine)) ?? protocol;
    file.report(
      'unchecked-optional',
      culprit.span,
      `With this, the value that '${caller.name}' of ${caller.origin} uses in its line ${broken.use.span.range.start.line + 1} may have become none. Override '${caller.name}' too, and check the value there.`,
    );
  }
}
