import type { Report } from '../diagnostics';
import type { Expr, Local, Statement } from '../lowered/code';
import type { Member, Protocol, Routine } from '../lowered/declarations';
import { calleeOf } from '../lowered/dependencies';
import { takesData } from '../lowered/usage';
import { allParts, expressionsOf } from '../lowered/walk';
import type { Span } from '../runtime/source';
import { DATA, innermost, sameType } from '../types/types';
import { codeIn } from './reachable';

const isData = ({ type }: { type: Local['type'] }): boolean => sameType(innermost(type), DATA);
const ADVICE = 'Send, buffer, deliver or drop it there';

/** `open` is whether some path has come this far with the packet still in hand; `leak` is where one has left with it. */
interface Flow {
  open: boolean;
  leak?: Span;
}

/** Follows one data packet through a body of code. */
class Follower {
  private readonly aliases: Set<Local>;

  constructor(
    private readonly paths: DataPaths,
    private readonly owner: Member,
    packet: Local,
  ) {
    this.aliases = new Set([packet]);
  }

  private carries(expr: Expr): boolean {
    return (
      isData(expr) && allParts([expr]).some(part => part.kind === 'local' && this.aliases.has(part.local))
    );
  }

  private disposes(expr: Expr): boolean {
    const callee =
      expr.kind === 'call' &&
      calleeOf(this.paths.protocol, expr.name, expr.original ? this.owner : undefined);
    return (
      !!callee &&
      expr.operands.some((operand, index) => this.carries(operand) && this.paths.disposesOf(callee, index))
    );
  }

  through(body: Statement[]): Flow {
    let leak: Span | undefined;
    for (const statement of body) {
      const flow = this.past(statement);
      leak ??= flow.leak;
      if (!flow.open) return { open: false, leak };
    }
    return { open: true, leak };
  }

  private past(statement: Statement): Flow {
    if (allParts(expressionsOf(statement)).some(expr => this.disposes(expr))) return { open: false };
    switch (statement.kind) {
      case 'send':
      case 'deliver':
      case 'drop':
      case 'hold':
        return { open: !this.carries(statement.packet) };
      case 'declare':
      case 'assign': {
        const local =
          statement.kind === 'declare'
            ? statement.local
            : statement.place.kind === 'local' && statement.place.local;
        if (local && this.carries(statement.value)) this.aliases.add(local);
        return { open: true };
      }
      case 'continue':
        return { open: false };
      case 'return':
        return { open: false, leak: statement.span };
      case 'assert':
        return { open: statement.condition.kind !== 'literal' || statement.condition.value === true };
      case 'if': {
        const [first, second] = [this.through(statement.body), this.through(statement.otherwise)];
        return { open: first.open || second.open, leak: first.leak ?? second.leak };
      }
      case 'for': {
        // A loop may not run at all, unless the packet is among its items.
        const among = this.carries(statement.items);
        if (among) this.aliases.add(statement.local);
        const flow = this.through(statement.body);
        return { open: !among || flow.open, leak: flow.leak };
      }
      default:
        return { open: true };
    }
  }
}

class DataPaths {
  private readonly verdicts = new Map<Local, boolean>();

  constructor(readonly protocol: Protocol) {}

  /** Words for where a path loses the packet, if one does. */
  leakIn(owner: Member, body: Statement[], packet: Local): string | undefined {
    const { open, leak } = new Follower(this, owner, packet).through(body);
    return leak ? `returns in line ${leak.range.start.line + 1}` : open ? 'reaches the end' : undefined;
  }

  disposesOf(routine: Routine, index: number): boolean {
    const parameter = routine.parameters[index];
    if (!this.verdicts.has(parameter))
      this.verdicts.set(parameter, !this.leakIn(routine, routine.body, parameter));
    return this.verdicts.get(parameter)!;
  }
}

export function dataIsDisposedOf(protocol: Protocol, report: Report): void {
  const paths = new DataPaths(protocol);
  const check = (owner: Member, body: Statement[], packet: Local, span: Span, advice = ''): void => {
    const leak = paths.leakIn(owner, body, packet);
    if (leak)
      report(
        'vanishing-data',
        span,
        `A path through '${owner.name}' ${leak} with '${packet.name}' still in hand. ${ADVICE}${advice}.`,
      );
  };
  for (const member of protocol.layers.at(-1)!.members) {
    if (member.kind === 'rule' && member.trigger.subject === 'Data' && member.trigger.kind !== 'overhear') {
      check(member, member.body, member.trigger.binders[0], member.span, ", or 'continue'");
    }
    // Inherited rules rely on an action to do what its original did.
    const original =
      member.kind === 'action' && member.override ? calleeOf(protocol, member.name, member) : undefined;
    if (original && member.kind === 'action') {
      member.parameters.forEach(
        (parameter, index) =>
          isData(parameter) &&
          paths.disposesOf(original, index) &&
          check(member, member.body, parameter, member.span),
      );
    }
    for (const statement of codeIn(member).statements) {
      if (statement.kind === 'for' && isData(statement.local) && takesData(statement.items))
        check(member, statement.body, statement.local, statement.local.span);
      if (statement.kind === 'evaluate' && takesData(statement.value)) {
        report(
          'vanishing-data',
          statement.span,
          "These packets are taken out and then lost. Go through them with 'for', and send or drop each.",
        );
      }
    }
  }
}
