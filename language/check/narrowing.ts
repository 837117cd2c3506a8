import { operation } from '../lowered/build';
import type { Expr, Local } from '../lowered/code';
import { allParts, partsOf } from '../lowered/walk';
import { required } from '../types/types';

/** The expressions known not to be `none`, each with the things whose change would end that knowledge. */
export type Facts = ReadonlyMap<string, readonly string[]>;

const ANY_STATE = '*';
const localNumbers = new WeakMap<Local, number>();
let localsNumbered = 0;

function localTag(local: Local): string {
  if (!localNumbers.has(local)) localNumbers.set(local, localsNumbered++);
  return `local ${localNumbers.get(local)}`;
}

/** What an expression itself reads, or an assignment to it writes. */
export function tagOf(expr: Expr): string | undefined {
  switch (expr.kind) {
    case 'local':
      return expr.local.mutable ? localTag(expr.local) : undefined;
    case 'field':
    case 'variable':
    case 'machineVariable':
      return `${expr.kind} ${expr.name}`;
    case 'query':
      return storeTag(expr.store);
    case 'call':
      return ANY_STATE;
    default:
      return undefined;
  }
}

export const storeTag = (store: string): string => `store ${store}`;
export const lifetimeTag = (store: string): string => `lifetimes ${store}`;

function tagsRead(expr: Expr): string[] {
  const lifetimes = expr.kind === 'query' && expr.query === 'remaining' ? [lifetimeTag(expr.store)] : [];
  return lifetimes.concat(tagOf(expr) ?? []);
}

/** Equal for expressions that are written alike. `names` stand in for the locals that they have. */
export function keyOf(expr: Expr, names?: Map<Local, string>): string {
  const parts = partsOf(expr)
    .map(part => keyOf(part, names))
    .join();
  switch (expr.kind) {
    case 'literal':
      return JSON.stringify(expr.value);
    case 'local':
      return names?.get(expr.local) ?? localTag(expr.local);
    case 'operation':
      return ['unwrap', 'convert'].includes(expr.operation) ? parts : `${expr.operation}(${parts})`;
    case 'query':
      return `${expr.query} ${expr.store}(${parts})`;
    case 'machineVariable':
      return `${expr.machine}.${expr.name}(${parts})`;
    case 'call':
      return `${expr.original ? 'super' : 'call'} ${expr.name}(${parts})`;
    case 'construct':
    case 'copy':
      return `${expr.kind} ${expr.fields.map(field => field.name).join()}(${parts})`;
    default:
      return `${expr.kind} ${'name' in expr ? expr.name : ''}(${parts})`;
  }
}

export function narrowed(expr: Expr, facts: Facts): Expr {
  if (expr.type.kind !== 'optional' || facts.size === 0 || !facts.has(keyOf(expr))) return expr;
  return operation('unwrap', [expr], required(expr.type), expr.span);
}

export function knowing(facts: Facts, present: Expr[]): Facts {
  if (present.length === 0) return facts;
  const all = new Map(facts);
  for (const expr of present) all.set(keyOf(expr), allParts([expr]).flatMap(tagsRead));
  return all;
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

function keeping(facts: Facts, survives: (tags: readonly string[]) => boolean): Facts {
  return new Map([...facts].filter(([, tags]) => survives(tags)));
}

export function afterWrite(facts: Facts, tag: string | undefined): Facts {
  if (tag === undefined) return facts;
  return keeping(
    facts,
    tags => !tags.includes(tag) && (tag.startsWith('local') || !tags.includes(ANY_STATE)),
  );
}

/** An action may change anything but the caller's locals. */
export const afterAction = (facts: Facts): Facts =>
  keeping(facts, tags => tags.every(tag => tag.startsWith('local')));

/** The facts about what cannot change, which alone hold in every pass through a loop. */
export const unchanging = (facts: Facts): Facts => keeping(facts, tags => tags.length === 0);

export const inBoth = (a: Facts, b: Facts): Facts => new Map([...a].filter(([key]) => b.has(key)));
