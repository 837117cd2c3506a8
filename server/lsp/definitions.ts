// What the editor features need to know about a definition, whatever its kind.

import type { Definition, Occurrence } from '../../language/check/file-context';
import { signatureOf } from '../../language/lowered/signature';
import type { Analysis } from '../../language/project';
import type { Position, Range, Span } from '../../language/runtime/source';
import { typeText } from '../../language/runtime/value-types';

export const isBefore = (a: Position, b: Position): boolean =>
  a.line < b.line || (a.line === b.line && a.character < b.character);

export const contains = ({ start, end }: Range, position: Position): boolean =>
  !isBefore(position, start) && !isBefore(end, position);

/** In `Route(hops)` the name is both a field and a value, and the value is meant. */
export function occurrenceAt({ occurrences }: Analysis, position: Position): Occurrence | undefined {
  return occurrences.findLast(({ span }) => contains(span.range, position));
}

/** Where the thing was first declared. An override or an extension is the same thing as its original. */
export function originOf({ definition, protocol }: Occurrence): Span {
  const isMember = protocol?.layers.some(({ members }) =>
    members.some(({ span }) => span === definition.span),
  );
  const first =
    isMember &&
    protocol!.layers.flatMap(({ members }) => members).find(({ name }) => name === definition.name);
  return first ? first.span : definition.span;
}

export function identityOf(occurrence: Occurrence): string {
  const { uri, range } = originOf(occurrence);
  return `${uri} ${range.start.line} ${range.start.character} ${occurrence.definition.name}`;
}

export function headingOf(definition: Definition): string {
  switch (definition.kind) {
    case 'local':
    case 'field':
      return `${definition.name}: ${typeText(definition.type)}`;
    case 'param':
      return `${signatureOf(definition)} = ${definition.text}`;
    case 'rule':
      return `rule ${definition.name} on ${definition.trigger.text}`;
    case 'record': {
      const fields = definition.fields.filter(field => !field.builtIn || !definition.origin);
      return `${signatureOf(definition)} { ${fields.map(headingOf).join(', ')} }`;
    }
    case 'enum':
      return `enum ${definition.name} { ${definition.values.map(({ name }) => name).join(', ')} }`;
    case 'machine':
      return `${signatureOf(definition)} { states ${definition.states.map(({ name }) => name).join(', ')} }`;
    case 'state':
    case 'protocol':
    case 'scenario':
    case 'experiment':
      return `${definition.kind} ${definition.name}`;
    default:
      return 'signature' in definition ? definition.signature : signatureOf(definition);
  }
}

export const docOf = (definition: Definition): string => ('doc' in definition ? definition.doc : '');
