import type { Expr, Statement } from '../lowered/code';
import type { Member, Protocol } from '../lowered/declarations';
import { calleeOf } from '../lowered/dependencies';
import { allStatements, expressionsIn } from '../lowered/walk';

export interface Code {
  statements: Statement[];
  expressions: Expr[];
}

const cache = new WeakMap<Member, Code>();

/** Kept, because a variant's bases stay the same from one keystroke to the next. */
export function codeIn(member: Member): Code {
  if (!cache.has(member))
    cache.set(member, {
      statements: 'body' in member ? allStatements(member.body) : [],
      expressions: expressionsIn(member),
    });
  return cache.get(member)!;
}

/** What can run: the rules, and all that they call. */
export function runnableCode(protocol: Protocol): Code {
  const members = new Set<Member>(protocol.rules);
  for (const member of members) {
    for (const expr of codeIn(member).expressions) {
      const callee =
        expr.kind === 'call' && calleeOf(protocol, expr.name, expr.original ? member : undefined);
      if (callee) members.add(callee);
    }
  }
  const parts = [...members].map(codeIn);
  return {
    statements: parts.flatMap(part => part.statements),
    expressions: parts.flatMap(part => part.expressions),
  };
}

export const continues = (member: Member): boolean =>
  codeIn(member).statements.some(({ kind }) => kind === 'continue');
