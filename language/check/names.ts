import type * as ast from '../generated/ast';
import { invalid, literal, operation, readLocal } from '../lowered/build';
import type { Expr, Sensor } from '../lowered/code';
import type { Member, Timer, Variable } from '../lowered/declarations';
import type { Span } from '../runtime/source';
import type { Type } from '../runtime/value-types';
import { NODE, TEXT, setOf } from '../types/types';
import { SENSORS, builtInsFor } from './built-ins';
import type { BuiltIn } from './callable';
import type { Definition } from './file-context';
import { meaningOf, value } from './meaning';
import type { Keyed, Meaning } from './meaning';
import { capitalised } from './scope';
import type { Scope } from './scope';

const TYPE_LEVEL: Member['kind'][] = ['enum', 'enumValue', 'record'];

function machineParts(scope: Scope): (Variable | Timer)[] {
  return scope.instance ? [...scope.instance.machine.variables, ...scope.instance.machine.timers] : [];
}

/** In a scenario, a protocol's state and parameters belong to some node and need its name before them. */
function isVisible(member: Member, scope: Scope): boolean {
  if (member.kind === 'rule' || member.kind === 'invariant') return false;
  return !scope.surroundings.scenario || scope.mode === 'observer' || TYPE_LEVEL.includes(member.kind);
}

export function visibleNames(scope: Scope): Definition[] {
  const { scenario } = scope.surroundings;
  return [
    ...scope.locals(),
    ...(scope.subject?.fields ?? []),
    ...machineParts(scope),
    ...(scenario ? [...scenario.params.values(), ...scenario.nodes(), ...scenario.roles()] : []),
    ...[...scope.protocol.members.values()].filter(member => isVisible(member, scope)),
    ...builtInsFor(scope),
  ];
}

/** Nearest first: locals, the rule's machine, the scenario, the protocol, then what is built in. */
export function checkName(name: ast.Name, scope: Scope, wanted?: Type): Meaning {
  const { file, instance } = scope;
  const { scenario } = scope.surroundings;
  const span = file.span(name);

  const local = scope.local(name.text) ?? scenario?.params.get(name.text);
  if (local) return value(readLocal(file.note(name, local), span));

  const field = scope.subject?.fields.find(candidate => candidate.name === name.text);
  if (field && scope.subject) {
    return value({
      kind: 'field',
      record: scope.subject.record,
      name: name.text,
      type: file.note(name, field).type,
      span,
    });
  }

  const part = machineParts(scope).find(candidate => candidate.name === name.text);
  if (part && instance) {
    const keys = instance.keys.map(key => readLocal(key, span));
    return machinePart({ kind: 'keyed', member: instance.machine, keys, span }, file.note(name, part), span);
  }

  const member = scope.protocol.members.get(name.text);
  if (member && isVisible(member, scope)) return useMember(file.note(name, member), span, scope);

  const node = scenario?.node(name.text, span);
  if (node) {
    file.note(name, node.definition);
    return value(literal(node.address, NODE, span));
  }

  const role = scenario?.roles().find(candidate => candidate.name === name.text);
  if (role) {
    file.note(name, role);
    if (!scope.observes) return value(notConstant(name.text, span, scope));
    return value(operation('role', [literal(name.text, TEXT, span)], setOf(NODE), span));
  }
  const provided = builtInsFor(scope).find(candidate => candidate.name === name.text);
  if (provided) return useBuiltIn(file.note(name, provided), span, scope);

  if (!scope.lenient)
    file.unresolved(name, visibleNames(scope), complaintAbout(name.text, scope), 'unknown-name', wanted);
  return value(invalid(span));
}

function complaintAbout(name: string, scope: Scope): string {
  const member = scope.protocol.members.get(name);
  if (member?.kind === 'rule' || member?.kind === 'invariant') {
    return `'${name}' is not a value or an action; it names ${member.kind === 'rule' ? 'a rule' : 'an invariant'}.`;
  }
  if (member && scope.mode === 'expectation') return `Say whose '${name}' you mean, as in S.${name}.`;
  for (const machine of scope.protocol.members.values()) {
    if (machine.kind !== 'machine') continue;
    const instance = machine.name + (machine.keys.length > 0 ? '[…]' : '');
    if (machine.states.some(state => state.name === name)) {
      return `'${name}' is a state. Test it with '${instance} is ${name}', and change it in a rule's 'in' clause.`;
    }
    if ([...machine.variables, ...machine.timers].some(part => part.name === name)) {
      return `'${name}' belongs to ${machine.name}. Add 'in ${instance}' to the rule, or write ${instance}.${name}.`;
    }
  }
  if (name === 'break' || name === 'while')
    return `There is no '${name}'. Use 'for' over a bounded or filtered list, and 'return' to leave early.`;
  return `'${name}' is not declared.`;
}

export function useBuiltIn(provided: BuiltIn, span: Span, scope: Scope): Meaning {
  return 'read' in provided
    ? value(provided.read(span, scope))
    : { kind: 'callable', callable: provided, span };
}

export function machinePart(instance: Keyed, part: Variable | Timer, span: Span): Meaning {
  const { keys, at } = instance;
  if (part.kind === 'timer') return { kind: 'keyed', member: part, keys, at, span };
  const machine = instance.member.name;
  return value({ kind: 'machineVariable', machine, keys, name: part.name, at, type: part.type, span });
}

export function useMember(member: Member, span: Span, scope: Scope, at?: Expr): Meaning {
  const { name } = member;
  if (member.kind === 'enumValue') return value(literal(name, member.type, span));
  const allowed =
    scope.mode === 'constant'
      ? member.kind === 'param' || member.kind === 'enum'
      : scope.mode !== 'initial' || member.kind === 'param' || TYPE_LEVEL.includes(member.kind);
  if (!allowed) return value(notConstant(name, span, scope));
  if (member.kind !== 'param' && member.kind !== 'variable') return meaningOf(member, span, at);
  scope.surroundings.settle?.(member);
  return value({ kind: member.kind, name, at, type: member.type, span });
}

function notConstant(name: string, span: Span, scope: Scope): Expr {
  const allowed = scope.mode === 'constant' ? 'numbers and parameters' : 'parameters and sensors';
  scope.file.report(
    'not-constant',
    span,
    `${capitalised(scope.place)} can use only ${allowed}, not '${name}'.`,
  );
  return invalid(span);
}

export function sense(name: Sensor, span: Span, scope: Scope, at?: Expr): Expr {
  if (scope.mode === 'constant') return notConstant(name, span, scope);
  if (scope.mode === 'expectation' && !at && name !== 'now') {
    scope.file.report('unknown-name', span, `An expectation has no '${name}' of its own. Name a node.`);
    return invalid(span);
  }
  return { kind: 'sensor', name, at, type: SENSORS[name].type, span };
}
