import { typeText } from '../runtime/value-types';
import type { Typed } from '../runtime/value-types';
import type { Member, Protocol } from './declarations';

/** A member's heading as it is written. Without `named`, it leaves out the names of parameters and keys. */
export function signatureOf(member: Member, named = true): string {
  const { name } = member;
  const list = (parts: Typed[]): string =>
    parts.map(part => (named ? `${part.name}: ` : '') + typeText(part.type)).join(', ');
  const keys = 'keys' in member && member.keys.length > 0 ? `[${list(member.keys)}]` : '';
  switch (member.kind) {
    case 'param':
      return `${member.constant ? 'const' : 'param'} ${name}: ${typeText(member.type)}`;
    case 'variable':
      return `var ${name}: ${typeText(member.type)}`;
    case 'enumValue':
      return `${name}: ${typeText(member.type)}`;
    case 'record':
      return `${member.packet ? 'packet' : 'record'} ${name}`;
    case 'table':
      return `table ${name}${keys}${member.value ? `: ${typeText(member.value)}` : ''}`;
    case 'counter':
      return member.sampled ? `samples ${name}: ${typeText(member.sampled)}` : `counter ${name}`;
    case 'event':
      return `event ${name}(${list(member.parameters)})`;
    case 'function':
    case 'action':
      return `${member.kind} ${name}(${list(member.parameters)})${member.result.kind === 'void' ? '' : `: ${typeText(member.result)}`}`;
    default:
      return `${member.kind} ${name}${keys}`;
  }
}

const readable = new WeakMap<Protocol['members'], Map<string, string>>();

/** All that an expectation can read from a node, each with a text that tells its type. */
export function readableSignatures(protocol: Protocol): Map<string, string> {
  const known = readable.get(protocol.members);
  if (known) return known;
  const signatures = new Map<string, string>();
  readable.set(protocol.members, signatures);
  for (const member of protocol.members.values()) {
    signatures.set(member.name, signatureOf(member, false));
    const parts =
      member.kind === 'record'
        ? member.fields
        : member.kind === 'machine'
          ? [...member.variables, ...member.timers]
          : [];
    for (const part of parts)
      signatures.set(`${member.name}.${part.name}`, 'type' in part ? typeText(part.type) : part.kind);
  }
  return signatures;
}
