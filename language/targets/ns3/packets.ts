// The C++ types for enums, records and packets, with their copying, encoding and text.

import { membersOf, packetsOf } from '../../lowered/declarations';
import type { Field, Protocol, Struct } from '../../lowered/declarations';
import { inDependencyOrder } from '../../lowered/dependencies';
import { isLaterMember } from '../../lowered/later-members';
import { hashOf } from '../../lowered/wire';
import { isHeight } from '../../runtime/value-text';
import { typeText } from '../../runtime/value-types';
import { innermost } from '../../types/types';
import { ExportRefusal } from '../refusal';
import type { Writer } from '../writer';
import { comment, fieldName, helper, identifier, quote, typeName } from './names';
import { cppType, decode, deepCopy, encode, show } from './types';

/** A packet's type is one byte on the air. */
const MOST_PACKET_TYPES = 256;

/** Those that the library had when their protocol was first released, and users' own. */
const earlyPackets = (protocol: Protocol): Struct[] =>
  packetsOf(protocol).filter(packet => !isLaterMember(packet));

/** In the order of their type numbers. Data is first. What the library gains comes last, so that numbers stay. */
export function numberedPackets(protocol: Protocol): Struct[] {
  const packets = [...new Set([...earlyPackets(protocol), ...packetsOf(protocol)])];
  if (packets.length > MOST_PACKET_TYPES) {
    const message = `In ns-3 a protocol has at most ${MOST_PACKET_TYPES - 1} types of packet besides Data.`;
    throw new ExportRefusal(message, packets[MOST_PACKET_TYPES].span);
  }
  return packets;
}

const declaredFields = (record: Struct): Field[] => record.fields.filter(field => !field.builtIn);

/** The module's host.h has the types of these. */
const FIXED = ['Packet', 'Point', 'Velocity'];

const recordsOf = (protocol: Protocol): Struct[] =>
  inDependencyOrder(membersOf(protocol, 'record'), protocol);

/** A hash of all that decides what the bytes of a packet mean. */
function layoutOf(protocol: Protocol): number {
  const describe = (name: string): unknown => {
    const member = protocol.members.get(name);
    if (member?.kind === 'enum') return member.values.map(value => value.name);
    if (member?.kind !== 'record') return name;
    return declaredFields(member)
      .filter(field => !isHeight(name, field.name))
      .map(field => [field.name, typeText(field.type), describe(typeText(innermost(field.type)))]);
  };
  const text = JSON.stringify(earlyPackets(protocol).map(({ name }) => [name, describe(name)]));
  return hashOf(text);
}

function signatures({ name }: Struct): Record<'copy' | 'write' | 'read' | 'text', string> {
  const type = typeName(name);
  return {
    copy: `Ref<${type}> ${helper(name, 'copy')}(const ${type}& from)`,
    write: `void ${helper(name, 'write')}(Encoder& out, const ${type}& from)`,
    read: `Ref<${type}> ${helper(name, 'read')}(Decoder& in)`,
    text: `std::string ${helper(name, 'text')}(const ${type}& from)`,
  };
}

export function declareTypes(out: Writer, protocol: Protocol): void {
  for (const { name, doc, values } of membersOf(protocol, 'enum')) {
    out.line();
    comment(out, doc);
    out.line(`enum class ${typeName(name)} { ${values.map(value => identifier(value.name)).join(', ')} };`);
    const names = values.map(value => quote(value.name)).join(', ');
    out.line(`inline constexpr const char* ${helper(name, 'names')}[] = {${names}};`);
  }
  for (const record of recordsOf(protocol)) {
    out.line();
    if (!FIXED.includes(record.name)) declareRecord(out, protocol, record);
    const { text, ...others } = signatures(record);
    for (const signature of [...(record.name === 'Packet' ? [] : Object.values(others)), text])
      out.line(`${signature};`);
  }
}

function declareRecord(out: Writer, protocol: Protocol, record: Struct): void {
  const base = record.name === 'Data' ? ' : Datagram' : record.packet ? ' : Packet_' : '';
  const members = (): void => {
    for (const field of declaredFields(record)) {
      comment(out, field.doc);
      out.line(`${cppType(field.type)} ${fieldName(protocol, field.name)}{};`);
    }
    if (!record.packet) return;
    out.line(`int type() const override { return ${numberedPackets(protocol).indexOf(record)}; }`);
    out.line('Ref<Packet_> clone() const override;');
    out.line('void encode(Encoder& out) const override;');
    out.line('void decode(Decoder& in) override;');
    out.line('std::string text() const override;');
  };
  comment(out, record.doc);
  out.block(`struct ${typeName(record.name)}${base}`, members, undefined, '};');
}

export function defineTypes(out: Writer, protocol: Protocol): void {
  const packets = numberedPackets(protocol);
  for (const record of recordsOf(protocol)) defineRecord(out, protocol, record);
  out.line();
  out.block('Ref<Packet_> blankPacket(int type)', () => {
    packets.forEach(({ name }, type) =>
      out.line(`if (type == ${type}) return Ref<Packet_>(new ${typeName(name)}());`),
    );
    out.line('return nullptr;');
  });
  out.line();
  out.line(`const bool DATA_HAS_FIELDS = ${declaredFields(packets[0]).length > 0};`);
  out.line(`const std::uint32_t PACKET_LAYOUT = 0x${layoutOf(protocol).toString(16)};`);
}

function defineRecord(out: Writer, protocol: Protocol, record: Struct): void {
  const { name, fields } = record;
  const type = typeName(name);
  const define = (signature: string, ...lines: string[]): void => {
    out.line();
    out.block(signature, () => lines.forEach(line => out.line(line)));
  };
  const of = (owner: string, field: Field): string => owner + fieldName(protocol, field.name);
  const writes = (owner: string, all: Field[]): string[] =>
    all.map(field => `${encode(of(owner, field), field.type)};`);
  const reads = (owner: string, all: Field[]): string[] =>
    all.map(field => `${of(owner, field)} = ${decode(field.type)};`);
  const { copy, write, read, text } = signatures(record);

  define(
    text,
    'List<std::string> parts;',
    ...fields.map(
      field =>
        (isHeight(name, field.name) ? `if (${of('from.', field)} != 0) ` : '') +
        `parts.push_back(${quote(`${field.name}: `)} + ${show(of('from.', field), field.type)});`,
    ),
    `return ${quote(`${name}(`)} + show::join(parts, ", ") + ")";`,
  );
  if (name === 'Packet') return;
  const copies = fields
    .filter(field => innermost(field.type).kind === 'record')
    .map(field => `${of('to->', field)} = ${deepCopy(of('from.', field), field.type)};`);
  define(copy, `Ref<${type}> to(new ${type}(from));`, ...copies, 'return to;');
  // A packet inside another takes its built-in fields along.
  const heights = fields.filter(field => isHeight(name, field.name));
  const others = fields.filter(field => !heights.includes(field));
  define(write, ...heights.map(field => `out.height(${of('from.', field)});`), ...writes('from.', others));
  define(
    read,
    `Ref<${type}> to(new ${type}());`,
    ...heights.map(field => `${of('to->', field)} = in.height();`),
    ...reads('to->', others),
    'return to;',
  );
  if (!record.packet) return;
  define(`Ref<Packet_> ${type}::clone() const`, `return ${helper(name, 'copy')}(*this);`);
  define(`void ${type}::encode(Encoder& out) const`, ...writes('', declaredFields(record)));
  define(`void ${type}::decode(Decoder& in)`, ...reads('', declaredFields(record)));
  const own = declaredFields(record).map(
    field => `${quote(`${field.name}: `)} + ${show(of('', field), field.type)}`,
  );
  define(
    `std::string ${type}::text() const`,
    `return ${quote(`${name}(`)} + show::join({${own.join(', ')}}, ", ") + ")";`,
  );
}
