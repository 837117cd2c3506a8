// What code reads, writes and draws. Narrowing, the targets and the invariant checker all ask here.
import type { Code, Expr, Local, Statement } from './code';
import { transitionOf } from './declarations';
import type { Member, Protocol, Routine } from './declarations';
import { calleeOf } from './dependencies';
import { allParts, allStatements, expressionsIn, expressionsOf } from './walk';

/**
 * Something that can change. Fields go by name alone, since two names for one record look unrelated.
 * `radio` is the battery, the queue and the carrier, which a send changes at once. `surroundings` are the
 * time, places and links, which stand still during an event.
 */
export type Resource =
  | Local
  | `${'variable' | 'field' | 'machineVariable' | 'state' | 'store' | 'deadlines'} ${string}`
  | 'radio'
  | 'surroundings';

type Call = Extract<Expr, { kind: 'call' }>;

export interface Footprint {
  reads: Set<Resource>;
  writes: Set<Resource>;
  draws: boolean;
  /** What the callees do is not included, unless this comes from `withCallees`. */
  calls: Call[];
}

function readBy(expr: Expr): Resource[] {
  switch (expr.kind) {
    case 'local':
      return expr.local.mutable ? [expr.local] : [];
    case 'field':
    case 'variable':
    case 'machineVariable':
      return [`${expr.kind} ${expr.name}`];
    case 'query':
      if (expr.query === 'state') return [`state ${expr.store}`];
      return expr.query === 'remaining'
        ? [`store ${expr.store}`, `deadlines ${expr.store}`, 'surroundings']
        : [`store ${expr.store}`];
    case 'sensor':
      if (expr.name === 'self') return [];
      return ['energy', 'queueLength', 'mediumIdle'].includes(expr.name) ? ['radio'] : ['surroundings'];
    case 'operation':
      return ['linked', 'hopsBetween', 'metric', 'positionOf'].includes(expr.operation)
        ? ['surroundings']
        : [];
    default:
      return [];
  }
}

/** What this piece itself writes, without its parts. */
export function writtenBy(code: Code): Resource[] {
  switch (code.kind) {
    case 'assign':
      return readBy(code.place);
    case 'put':
    case 'start':
    case 'erase':
      return [`store ${code.store}`, `deadlines ${code.store}`];
    case 'expire':
    case 'keep':
      return [`deadlines ${code.store}`];
    case 'hold':
      return [`store ${code.store}`];
    case 'send':
      return code.timer ? ['radio', `store ${code.timer.store}`, `deadlines ${code.timer.store}`] : ['radio'];
    case 'deliver':
      return ['radio'];
    case 'state':
      return code.to ? [`state ${code.machine}`] : [];
    case 'query':
      return code.query === 'release' || code.query === 'extract' ? [`store ${code.store}`] : [];
    case 'operation':
      return code.operation === 'reclaim' ? ['radio'] : [];
    default:
      return [];
  }
}

function summarise(expressions: Expr[], steps: Code[]): Footprint {
  return {
    reads: new Set(expressions.flatMap(readBy)),
    writes: new Set([...expressions, ...steps].flatMap(writtenBy)),
    draws: expressions.some(
      expr => expr.kind === 'operation' && ['random', 'normal'].includes(expr.operation),
    ),
    calls: expressions.filter(expr => expr.kind === 'call'),
  };
}

export function footprintOf(...pieces: Code[]): Footprint {
  const statements = allStatements(
    pieces.filter(code => code.kind !== 'state' && !('type' in code)) as Statement[],
  );
  const roots = [...pieces.filter(code => 'type' in code), ...statements.flatMap(expressionsOf)];
  return summarise(allParts(roots), [...statements, ...pieces.filter(code => code.kind === 'state')]);
}

export function footprintOfMember(member: Member): Footprint {
  const transition = member.kind === 'rule' ? transitionOf(member) : undefined;
  const statements = 'body' in member ? allStatements(member.body) : [];
  return summarise(expressionsIn(member), transition ? [...statements, transition] : statements);
}

/** Where a call leads. `settle` lowers a routine whose turn has not come yet. */
export interface CallSite {
  protocol: Protocol;
  caller?: Member;
  settle?(routine: Routine): void;
}

/** The footprint with those of all the routines that it leads to in this protocol. */
export function withCallees(
  own: Footprint,
  { protocol, caller, settle }: CallSite,
): Footprint & { callees: Set<Routine> } {
  const all = { ...own, reads: new Set(own.reads), writes: new Set(own.writes), callees: new Set<Routine>() };
  const follow = (calls: Call[], from: Member | undefined): void => {
    for (const { name, original } of calls) {
      const callee = calleeOf(protocol, name, original ? from : undefined);
      if (callee) all.callees.add(callee);
    }
  };
  follow(own.calls, caller);
  for (const callee of all.callees) {
    settle?.(callee);
    const { reads, writes, draws, calls } = footprintOfMember(callee);
    for (const resource of reads) all.reads.add(resource);
    for (const resource of writes) all.writes.add(resource);
    all.draws ||= draws;
    follow(calls, callee);
  }
  return all;
}

export const callsAction = (protocol: Protocol, { calls }: Footprint): boolean =>
  calls.some(({ name }) => protocol.members.get(name)?.kind === 'action');

/** Whether working it out a second time, or at another moment, could make a difference. */
export function hasEffects(protocol: Protocol, expr: Expr): boolean {
  const footprint = footprintOf(expr);
  return footprint.draws || footprint.writes.size > 0 || callsAction(protocol, footprint);
}

export const disturbs = ({ writes }: Footprint, { reads }: Footprint): boolean =>
  [...writes].some(resource => reads.has(resource));
