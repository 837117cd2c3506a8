// What users' files and scripts rely on, as lines of text. The fixtures hold these lines as a release gave them.

import { compileProtocol } from '../../language/compile';
import type { Member, Protocol } from '../../language/lowered/declarations';
import { loadHandlers } from '../../language/runtime/load';
import { typeText } from '../../language/runtime/value-types';

const list = parts => parts.map(({ name, type }) => `${name}: ${typeText(type)}`).join(', ');

function linesOf(member: Member, defaults): string[] {
  const head = `${member.kind} ${member.name}`;
  switch (member.kind) {
    case 'param':
      return [
        member.constant ? `const ${list([member])}` : `param ${list([member])} = ${defaults[member.name]}`,
      ];
    case 'variable':
    case 'enumValue':
      return [`${member.kind} ${list([member])}`];
    case 'record':
      return [
        `${member.packet ? 'packet' : 'record'} ${member.name}`,
        ...member.fields.map(field => `field ${member.name}.${list([field])}`),
      ];
    case 'table':
      return [`${head}[${list(member.keys)}]${member.value ? `: ${typeText(member.value)}` : ''}`];
    case 'timer':
      return [`${head}[${list(member.keys)}]`];
    case 'machine':
      return [
        `${head}[${list(member.keys)}], at first ${member.states[0].name}`,
        ...[...member.states, ...member.timers].map(({ kind, name }) => `${kind} ${member.name}.${name}`),
        ...member.variables.map(variable => `variable ${member.name}.${list([variable])}`),
      ];
    case 'event':
      return [`${head}(${list(member.parameters)})`];
    case 'function':
    case 'action':
      return [`${head}(${list(member.parameters)}): ${typeText(member.result)}`];
    default:
      return [head];
  }
}

export function outlineOf(protocol: Protocol) {
  const { params } = loadHandlers(compileProtocol(protocol), {});
  const members = [...protocol.members.values()];
  return {
    lineage: protocol.layers.slice(1).map(({ name }) => name),
    members: members.flatMap(member => (member.kind === 'rule' ? [] : linesOf(member, params))),
    /** The fields that a constructor must be given. */
    required: members.flatMap(member =>
      member.kind === 'record'
        ? member.fields
            .filter(({ builtIn, value }) => !builtIn && !value)
            .map(({ name }) => `${member.name}.${name}`)
        : [],
    ),
    rules: protocol.rules.map(({ name, trigger }) => `${name} on ${trigger.kind} ${trigger.subject}`.trim()),
  };
}

/** Each key with the type of its value, such as `flows.0.sent: number`. */
export function keysOf(value, path = ''): string[] {
  return typeof value === 'object' && value !== null
    ? Object.entries(value).flatMap(([key, inner]) => keysOf(inner, path ? `${path}.${key}` : key))
    : [`${path}: ${typeof value}`];
}

/** The flags in a command's --help, each with whether it takes a value. */
export const flagsIn = (help: string) =>
  [...help.matchAll(/^ {2}(?:-\w, )?(--[a-z-]+)( <)?/gm)].map(
    ([, flag, value]) => flag + (value ? ' VALUE' : ''),
  );

export function editorOutlineOf({ contributes: { commands, debuggers, languages, colors } }) {
  const { type, configurationAttributes } = debuggers[0];
  const { required, properties } = configurationAttributes.launch;
  return [
    ...commands.map(({ command }) => `command ${command}`),
    ...colors.map(({ id }) => `colour ${id}`),
    ...languages.flatMap(({ id, extensions }) => extensions.map(ending => `language ${id} ${ending}`)),
    `debugger ${type} requires ${required}`,
    ...Object.keys(properties).flatMap(name =>
      [properties[name].type].flat().map(kind => `launch ${name}: ${kind}`),
    ),
  ];
}
