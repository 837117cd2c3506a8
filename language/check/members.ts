import type * as ast from '../generated/ast';
import { invalid, newLocal } from '../lowered/build';
import { PACKET_FIELDS } from '../lowered/built-in-layer';
import type { Local } from '../lowered/code';
import type * as lowered from '../lowered/declarations';
import { memberOf } from '../lowered/declarations';
import { allParts, alwaysLeaves } from '../lowered/walk';
import type { Described } from '../runtime/manifest';
import type { Type } from '../runtime/value-types';
import { DATA, ERROR, INT, TIME, VOID, isError, isNumeric, optional } from '../types/types';
import { article, inferable } from './coercion';
import { checkAs, checkExpression } from './expressions';
import { declareFields } from './fields';
import type { FileContext } from './file-context';
import { kindText } from './meaning';
import { checkParamValue } from './params';
import { checkRule } from './rules';
import { Scope } from './scope';
import type { Mode, Surroundings } from './scope';
import { checkBlock } from './statements';
import { checkKeyType, checkStorable, resolveType } from './type-names';

type NamedMember = Exclude<ast.Member, ast.Removal | ast.Trace | ast.Wire | ast.Layout>;

export type Completion = (surroundings: Surroundings) => void;

/**
 * Declares the members of one `protocol` block. Each gets its name and signature at once, and
 * a completion that checks its code later, when every name of the protocol is known.
 */
export class MemberDeclarer {
  readonly members: lowered.Member[] = [];
  /** Parameters and variables, whose types come from their values and so are needed first. */
  readonly values = new Map<lowered.Member, Completion>();
  /** Narrowing may ask what one of these reads or writes before its turn. */
  readonly routines = new Map<lowered.Member, Completion>();
  readonly bodies: Completion[] = [];

  constructor(
    readonly file: FileContext,
    private readonly origin: string,
    readonly inherited: lowered.Protocol,
    private readonly types: (lowered.Enum | lowered.Struct)[],
  ) {}

  /** Makes a record's or enum's name usable in signatures above its declaration. */
  announce(node: ast.Struct | ast.Enum): lowered.Struct | lowered.Enum {
    const described = this.describe(node);
    if (node.$type === 'Enum') {
      const type: Type = { kind: 'enum', name: described.name };
      const values = node.values.map(name =>
        this.file.note(name, { kind: 'enumValue', ...this.describeName(name), type }, true),
      );
      return { kind: 'enum', ...described, values };
    }
    const packet = node.keyword === 'packet';
    const fields = packet && !node.extend ? [...PACKET_FIELDS] : [];
    return { kind: 'record', ...described, packet, extend: node.extend, fields, sizes: [] };
  }

  declare(node: NamedMember, announced?: lowered.Struct | lowered.Enum): void {
    const member = this.file.note(
      node.name,
      announced ?? this.lower(node as Exclude<typeof node, ast.Struct | ast.Enum>),
      true,
    );
    this.members.push(member);
    if (member.kind === 'enum') this.members.push(...member.values);
    if (member.kind === 'record' && node.$type === 'Struct') declareFields(node, member, this);
  }

  private lower(node: Exclude<NamedMember, ast.Struct | ast.Enum>): lowered.Member {
    switch (node.$type) {
      case 'Param':
        return this.param(node);
      case 'Variable':
        return this.variable(node);
      case 'Table':
        return this.table(node);
      case 'DataBuffer':
        return this.buffer(node);
      case 'Timer':
        return { kind: 'timer', ...this.describe(node), store: node.name.text, keys: this.keys(node.keys) };
      case 'Machine':
        return this.machine(node);
      case 'Counter': {
        const sampled = node.type && resolveType(node.type, this.types, this.file);
        if (sampled && !isNumeric(sampled) && !isError(sampled))
          this.file.report(
            'type-mismatch',
            this.file.span(node.type!),
            `Samples are numbers or quantities, not ${article(sampled)}.`,
          );
        return { kind: 'counter', ...this.describe(node), sampled };
      }
      case 'OwnEvent': {
        const parameters = this.parameters(node.parameters);
        parameters.forEach(({ type }, index) => checkStorable(type, node.parameters[index].type, this.file));
        return { kind: 'event', ...this.describe(node), parameters };
      }
      case 'Routine':
        return this.routine(node);
      case 'Rule':
        return this.rule(node);
      case 'Invariant': {
        const invariant: lowered.Invariant = {
          kind: 'invariant',
          ...this.describe(node),
          override: node.override,
          body: [],
        };
        this.later('observer', 'an invariant', scope => (invariant.body = checkBlock(node.body, scope)));
        return invariant;
      }
    }
  }

  describe(node: Parameters<FileContext['describe']>[0]): Described {
    return this.file.describe(node, this.origin);
  }

  private describeName(name: ast.Name): Described {
    return { name: name.text, origin: this.origin, doc: this.file.doc(name), span: this.file.span(name) };
  }

  type(node: ast.TypeName): Type {
    return resolveType(node, this.types, this.file);
  }

  later(mode: Mode, place: string, work: (scope: Scope) => void): void {
    this.bodies.push(surroundings => work(new Scope(surroundings, mode, place)));
  }

  checkDistinct(named: { name: string; span: Described['span'] }[]): void {
    const seen = new Set<string>();
    for (const { name, span } of named) {
      if (seen.has(name))
        this.file.report('repeated-name', span, `'${name}' is already in use here. Choose another name.`);
      seen.add(name);
    }
  }

  private parameters(nodes: ast.Parameter[]): Local[] {
    return nodes.map(({ name, type }) =>
      this.file.note(name, newLocal(name.text, this.type(type), this.file.span(name)), true),
    );
  }

  private keys(nodes: ast.Parameter[]): Local[] {
    const keys = this.parameters(nodes);
    keys.forEach((key, index) => checkKeyType(key.type, nodes[index].type, this.file));
    this.checkDistinct(keys);
    return keys;
  }

  private param(node: ast.Param): lowered.Param {
    const described = this.describe(node);
    const original = node.override ? memberOf(this.inherited, 'param', described.name) : undefined;
    const declared = node.type ? this.type(node.type) : original?.type;
    const param: lowered.Param = {
      kind: 'param',
      ...described,
      doc: described.doc || (original?.doc ?? ''),
      constant: node.keyword === 'const',
      override: node.override,
      type: declared ?? ERROR,
      value: invalid(described.span),
      text: this.file.text(node.value),
    };
    this.values.set(param, surroundings => {
      param.value = checkParamValue(node, declared, new Scope(surroundings, 'constant', 'a parameter'));
      param.type = declared ?? param.value.type;
    });
    return param;
  }

  private variable(node: ast.Variable): lowered.Variable {
    const described = this.describe(node);
    const declared = node.type && this.type(node.type);
    const variable: lowered.Variable = {
      kind: 'variable',
      ...described,
      type: declared ?? ERROR,
      value: invalid(described.span),
    };
    this.values.set(variable, surroundings => {
      const scope = new Scope(surroundings, 'initial', 'an initial value');
      variable.value = declared
        ? checkAs(node.value, declared, scope)
        : inferable(checkExpression(node.value, scope), scope);
      variable.type = declared ?? variable.value.type;
      checkStorable(variable.type, node.type ?? node.value, this.file);
      // An instance exists only from its first change, so a change to a record inside it could be lost.
      if (
        node.$container.$type === 'Machine' &&
        allParts([variable.value]).some(({ type }) => type.kind === 'record')
      ) {
        const message = "A machine's variable cannot start with a record in it. Let it start as none.";
        this.file.report('invalid-type', variable.value.span, message);
      }
    });
    return variable;
  }

  private table(node: ast.Table): lowered.Table {
    const table: lowered.Table = { kind: 'table', ...this.describe(node), keys: this.keys(node.keys) };
    if (node.type) {
      table.value = this.type(node.type);
      checkStorable(table.value, node.type, this.file);
      if (table.value.kind === 'optional') {
        this.file.report(
          'invalid-type',
          this.file.span(node.type),
          "A missing entry already reads as none. Leave out the '?'.",
        );
      }
    }
    this.later(
      'initial',
      'a lifetime',
      scope => (table.lifetime = node.lifetime && checkAs(node.lifetime, TIME, scope)),
    );
    return table;
  }

  private buffer(node: ast.DataBuffer): lowered.DataBuffer {
    const buffer: lowered.DataBuffer = { kind: 'buffer', ...this.describe(node) };
    this.later('constant', "a buffer's limit or timeout", scope => {
      buffer.limit = node.limit && checkAs(node.limit, INT, scope);
      buffer.timeout = node.timeout && checkAs(node.timeout, TIME, scope);
    });
    const { victim } = node;
    if (victim && !node.limit)
      this.file.report(
        'misplaced',
        this.file.span(victim),
        "Only a buffer with a 'limit' evicts packets. Give it one.",
      );
    if (victim)
      this.later(
        'pure',
        "the choice after 'evict'",
        scope => (buffer.victim = checkAs(victim, optional(DATA), scope)),
      );
    return buffer;
  }

  private machine(node: ast.Machine): lowered.Machine {
    const { file } = this;
    const described = this.describe(node);
    const keys = node.extend
      ? (memberOf(this.inherited, 'machine', described.name)?.keys ?? [])
      : this.keys(node.keys);
    if (node.extend && node.keys.length > 0) {
      file.report(
        'misplaced',
        file.span(node.keys[0]),
        'An extension keeps the keys of its machine. Leave them out.',
      );
    }
    if (!node.extend && node.states.length === 0) {
      file.report(
        'misplaced',
        described.span,
        "A machine begins with its states, as in 'states Idle, Busy'.",
      );
    }
    const states = node.states.map(name =>
      file.note(name, { kind: 'state', ...this.describeName(name) }, true),
    );
    const variables = node.variables.map(variable => file.note(variable.name, this.variable(variable), true));
    const timers = node.timers.map(timer => {
      if (timer.keys.length > 0) {
        file.report(
          'misplaced',
          file.span(timer.keys[0]),
          "A machine's timer has the machine's keys and no others.",
        );
      }
      const store = `${described.name}.${timer.name.text}`;
      return file.note(timer.name, { kind: 'timer', ...this.describe(timer), store, keys }, true);
    });
    this.checkDistinct(states);
    this.checkDistinct([...(node.extend ? [] : keys), ...variables, ...timers]);
    return { kind: 'machine', ...described, extend: node.extend, keys, states, variables, timers };
  }

  private routine(node: ast.Routine): lowered.Routine {
    const { file } = this;
    const routine: lowered.Routine = {
      kind: node.keyword,
      ...this.describe(node),
      override: node.override,
      parameters: this.parameters(node.parameters),
      result: node.type ? this.type(node.type) : VOID,
      body: [],
      extent: file.span(node),
    };
    if (!node.type && (node.keyword === 'function' || node.value)) {
      const advice = node.value ? '' : " Or, if it only acts, declare it as an 'action'.";
      file.report(
        'missing-return',
        routine.span,
        `Say what '${routine.name}' gives, as in ': int' after the parameters.${advice}`,
      );
      routine.result = ERROR;
    }
    const acts = node.keyword === 'action' || (!node.type && !node.value);
    this.routines.set(routine, surroundings => {
      const scope = new Scope(surroundings, acts ? 'effect' : 'pure', kindText(node.keyword));
      scope.routine = routine;
      for (const parameter of routine.parameters) scope.bind(parameter);
      routine.body = node.value
        ? [{ kind: 'return', value: checkAs(node.value, routine.result, scope), span: file.span(node.value) }]
        : checkBlock(node.body!, scope);
      if (routine.result.kind !== 'void' && !isError(routine.result) && !alwaysLeaves(routine.body)) {
        const message = `'${routine.name}' can end without a result. Return ${article(routine.result)} on every path.`;
        file.report('missing-return', routine.span, message);
      }
    });
    return routine;
  }

  private rule(node: ast.Rule): lowered.Rule {
    const described = this.describe(node);
    const { side, anchor } = node;
    const rule: lowered.Rule = {
      kind: 'rule',
      ...described,
      override: node.override,
      placement: side && anchor && { side, anchor: anchor.text, span: this.file.span(anchor) },
      trigger: { kind: 'start', subject: '', binders: [], text: '', span: described.span },
      clauses: [],
      body: [],
      extent: this.file.span(node),
    };
    this.bodies.push(surroundings => checkRule(node, rule, surroundings));
    return rule;
  }
}
