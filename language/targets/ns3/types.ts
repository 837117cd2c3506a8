// The C++ for a type, and for what is done to a value according to its type.

import { USUAL_UNITS } from '../../runtime/value-text';
import { baseUnits, quantityName, typeText } from '../../runtime/value-types';
import type { Type } from '../../runtime/value-types';
import { innermost, isCollection, isWhole, recordNames } from '../../types/types';
import { helper, quote, typeName } from './names';

// prettier-ignore
const PLAIN = {
  int: 'Int', real: 'Real', bool: 'bool', node: 'Node', text: 'Text', none: 'std::nullopt_t', void: 'void',
  // The items of an empty list, which never exist.
  nothing: 'Real', error: 'Real',
};

export function cppType(type: Type): string {
  switch (type.kind) {
    case 'quantity':
      return isWhole(type) ? 'Time' : 'Real';
    case 'enum':
      return typeName(type.name);
    case 'record':
      return `Ref<${typeName(type.name)}>`;
    case 'list':
    case 'set':
      return `List<${cppType(type.element)}>`;
    case 'optional':
      return `Optional<${cppType(type.inner)}>`;
    case 'union':
      return 'Ref<Packet_>';
    case 'key':
      return 'Key';
    default:
      return PLAIN[type.kind];
  }
}

/** For a name that only reads a value which nothing else changes meanwhile. */
export const borrowed = (type: Type): string =>
  type.kind === 'record' || isCollection(type) ? `const ${cppType(type)}&` : cppType(type);

export const closure = (parameter: string, result: string, body: string): string =>
  `[&](${parameter}) -> ${result} { return ${body}; }`;

/** Runs `body` on a packet of one of several types. There it is `given`, and has its own type. */
export const either = (code: string, type: Type, result: string, body: string): string =>
  `op::either<${recordNames(type).map(typeName).join(', ')}>(${code}, ${closure('auto& given', result, body)})`;

const underlying = (type: Type): string => cppType(type).replace(/\b(Int|Node|Time)\b/g, 'Real');

export function convert(code: string, from: Type, to: Type): string {
  if (underlying(from) === underlying(to)) return code;
  const each = (operation: string, item: Type, result: Type): string =>
    `op::${operation}(${code}, ${closure(`${borrowed(item)} item`, cppType(result), convert('item', item, result))})`;
  if (from.kind === 'optional') return each('andThen', from.inner, to);
  if (to.kind === 'optional' && from.kind !== 'none')
    return `${cppType(to)}(${convert(code, from, to.inner)})`;
  if (to.kind === 'union' && from.kind === 'record') return `${cppType(to)}(${code})`;
  if (isCollection(from) && isCollection(to) && code !== `${cppType(from)}{}`)
    return each('map', from.element, to.element);
  return `${cppType(to)}()`;
}

export const toNumber = (code: string, type: Type): string =>
  type.kind === 'enum' || type.kind === 'bool' ? `static_cast<Int>(${code})` : code;

export function fromNumber(code: string, type: Type): string {
  if (type.kind === 'enum') return `static_cast<${cppType(type)}>(static_cast<int>(${code}))`;
  return type.kind === 'bool' ? `(${code} != 0)` : code;
}

const itemOf = (type: Type): Type | undefined =>
  type.kind === 'optional' ? type.inner : isCollection(type) ? type.element : undefined;

const shapeOf = (type: Type): string => (type.kind === 'optional' ? 'optional' : 'list');

/** Lists never change, so only records, and what has records in it, need copying. */
export function deepCopy(code: string, type: Type): string {
  if (innermost(type).kind !== 'record') return code;
  if (type.kind === 'record') return `${helper(type.name, 'copy')}(*${code})`;
  const item = itemOf(type)!;
  const [operation, result] = type.kind === 'optional' ? ['andThen', type] : ['map', item];
  return `op::${operation}(${code}, ${closure(`${borrowed(item)} item`, cppType(result), deepCopy('item', item))})`;
}

const travelsWhole = (type: Type): boolean => isWhole(type) || type.kind === 'node' || type.kind === 'enum';

/** Writes to the Encoder `out`. */
export function encode(code: string, type: Type): string {
  const item = itemOf(type);
  if (item) return `out.${shapeOf(type)}(${code}, [&](${borrowed(item)} item) { ${encode('item', item)}; })`;
  if (type.kind === 'record') return `${helper(type.name, 'write')}(out, *${code})`;
  if (type.kind === 'bool') return `out.flag(${code})`;
  return `out.${travelsWhole(type) ? 'whole' : 'real'}(${toNumber(code, type)})`;
}

/** Reads from the Decoder `in`. */
export function decode(type: Type): string {
  const item = itemOf(type);
  if (item) {
    const code = `in.${shapeOf(type)}([&] { return ${decode(item)}; })`;
    return type.kind === 'set' ? `asSet(${code})` : code;
  }
  if (type.kind === 'node') return 'in.node()';
  if (type.kind === 'record') return `${helper(type.name, 'read')}(in)`;
  if (type.kind === 'enum')
    return `static_cast<${cppType(type)}>(in.choice(std::size(${helper(type.name, 'names')})))`;
  return type.kind === 'bool' ? 'in.flag()' : travelsWhole(type) ? 'in.whole()' : 'in.real()';
}

/** A std::string with the value as one would write it in a .hop file. */
export function show(code: string, type: Type): string {
  switch (type.kind) {
    case 'optional':
    case 'list':
    case 'set': {
      const item = itemOf(type)!;
      return `show::${shapeOf(type)}(${code}, ${closure(`${borrowed(item)} item`, 'std::string', show('item', item))})`;
    }
    case 'record':
      return `${helper(type.name, 'text')}(*${code})`;
    case 'union': {
      const texts = type.options.map(
        option =>
          `if (const auto own = std::dynamic_pointer_cast<${typeName(typeText(option))}>(given)) return ${show('own', option)}; `,
      );
      return `[](const Ref<Packet_>& given) { ${texts.join('')}return std::string(); }(${code})`;
    }
    case 'key': {
      const parts = type.parts.map(
        (part, index) =>
          `${quote(`${part.name}: `)} + ${show(fromNumber(`key[${index}]`, part.type), part.type)}`,
      );
      return (
        closure('const Key& key', 'std::string', `"[" + show::join({${parts.join(', ')}}, ", ") + "]"`) +
        `(${code})`
      );
    }
    case 'enum':
      return `std::string(${helper(type.name, 'names')}[static_cast<int>(${code})])`;
    case 'bool':
      return `std::string(${code} ? "true" : "false")`;
    case 'text':
      return `std::string(${code})`;
    case 'none':
    case 'void':
      return 'std::string("none")';
    case 'real':
      return `show::real(${code})`;
    case 'quantity': {
      const name = quantityName(type.dimension);
      if (name === 'time') return `show::time(${code})`;
      if (name === 'bitrate') return `show::real(${code} * 8 / 1e6) + "Mb/s"`;
      return `show::real(${code}) + ${quote(name ? USUAL_UNITS[name] : ` ${baseUnits(type.dimension)}`)}`;
    }
    default:
      return `show::number(${code})`;
  }
}
