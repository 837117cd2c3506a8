import type * as ast from '../generated/ast';
import { newLocal } from '../lowered/build';
import type { Code, Expr, Local } from '../lowered/code';
import type { Field, Machine, Member, Protocol, Routine } from '../lowered/declarations';
import type { CallSite } from '../lowered/footprint';
import type { Span } from '../runtime/source';
import type { Type } from '../runtime/value-types';
import type { FileContext, Provided } from './file-context';
import { after } from './narrowing';
import type { Facts } from './narrowing';

/**
 * What code may use. Each mode up to `effect` allows all that the one before does:
 * `constant` parameters; `initial` sensors; `pure` the node's state; `effect` changes to it.
 * `observer` is `pure` for the whole network, and `expectation` is that without a node of its own.
 */
export type Mode = 'constant' | 'initial' | 'pure' | 'effect' | 'observer' | 'expectation';

export interface ScenarioNames {
  params: Map<string, Local>;
  nodes(): Provided[];
  node(name: string, span: Span): { definition: Provided; address: number } | undefined;
  roles(): Provided[];
  /** All that may run in it. */
  protocols(): Protocol[];
  /** Every reason for which the scenario's protocols may drop data. */
  dropReasons(): string[];
  /** Registers a protocol that the scenario must also be run under, and returns its key. */
  baseline(name: ast.Name): string | undefined;
}

export interface Surroundings {
  file: FileContext;
  protocol: Protocol;
  /** Checks a parameter, variable or routine that is needed above its declaration. */
  settle?(member: Member): void;
  scenario?: ScenarioNames;
}

/** The state of the checker within one body of code. */
export class Scope {
  readonly file: FileContext;
  readonly protocol: Protocol;
  facts: Facts = new Map();
  /** The machine instance whose variables and timers can be named directly. */
  instance?: { machine: Machine; keys: Local[] };
  /** In a packet's size: the packet, whose fields can be named directly. */
  subject?: { record: Expr; fields: Field[] };
  routine?: Routine;
  inRule = false;
  inLoop = false;
  /** The rule's machine is unknown, so an unknown name may be one of its parts and is not reported. */
  lenient = false;
  /** Every `.` on an optional is taken as `?.`. */
  forgiving = false;
  /** Inside `under P`: the key of that protocol. */
  baseline?: string;
  private readonly blocks: Map<string, Local>[] = [new Map()];

  /** `place` names the code in messages: "a guard", "a function". */
  constructor(
    readonly surroundings: Surroundings,
    public mode: Mode,
    public place: string,
  ) {
    this.file = surroundings.file;
    this.protocol = surroundings.protocol;
  }

  get observes(): boolean {
    return this.mode === 'observer' || this.mode === 'expectation';
  }

  get callSite(): CallSite {
    return { protocol: this.protocol, caller: this.routine, settle: this.surroundings.settle };
  }

  /** Forgets what the code may make untrue. */
  pass(code: Code): void {
    this.facts = after(this.facts, code, this.callSite);
  }

  local(name: string): Local | undefined {
    return this.blocks.findLast(block => block.has(name))?.get(name);
  }

  locals(): Local[] {
    return this.blocks.flatMap(block => [...block.values()]);
  }

  bind(local: Local): Local {
    const block = this.blocks.at(-1)!;
    if (block.has(local.name)) {
      this.file.report(
        'repeated-name',
        local.span,
        `'${local.name}' is already declared here. Choose another name.`,
      );
    }
    block.set(local.name, local);
    return local;
  }

  declare(name: ast.Name, type: Type, mutable = false): Local {
    return this.bind(this.file.note(name, newLocal(name.text, type, this.file.span(name), mutable), true));
  }

  nested<T>(work: () => T): T {
    this.blocks.push(new Map());
    const result = work();
    this.blocks.pop();
    return result;
  }

  withoutEffects<T>(place: string, work: () => T): T {
    if (this.mode !== 'effect') return work();
    const outer = this.place;
    [this.mode, this.place] = ['pure', place];
    const result = work();
    [this.mode, this.place] = ['effect', outer];
    return result;
  }

  /** `deed` completes "A guard cannot …". */
  requireEffects(span: Span, deed: string): void {
    if (this.mode === 'effect') return;
    const advice =
      this.place === 'a function'
        ? `Declare '${this.routine?.name}' as an 'action' instead.`
        : this.place === 'a guard'
          ? "Move it into the rule's body."
          : 'Only rules and actions have effects.';
    this.file.report('effect-not-allowed', span, `${capitalised(this.place)} cannot ${deed}. ${advice}`);
  }
}

export const capitalised = (text: string): string => text[0].toUpperCase() + text.slice(1);
