// The table of layouts that the module's datagrams.cc works from.

import { memberOf, membersOf } from '../../lowered/declarations';
import type { Protocol } from '../../lowered/declarations';
import type { Carried, MessageFormat } from '../../runtime/layouts/format';
import { recordType } from '../../types/types';
import { plainWireOf } from '../wire';
import type { Writer } from '../writer';
import { ExpressionWriter } from './expressions';
import { RowWriter, beginsCode } from './layout-rows';
import type { Rows } from './layout-rows';
import { fieldName, helper, textLiteral, typeName } from './names';
import { numberedPackets } from './packets';
import { decode, encode, toNumber } from './types';

const UNUSED = '[[maybe_unused]]';

function define(out: Writer, signature: string, body: () => void): void {
  out.line();
  out.block(`static ${signature}`, body);
}

/** Defines the three functions, and gives the `Rows` that has them. */
function defineRows(
  out: Writer,
  protocol: Protocol,
  stem: string,
  rows: Rows | undefined,
  packet?: string,
): string {
  if (!rows) return '{}';
  const code = new RowWriter(out, protocol);
  const laidOut =
    packet === undefined ? undefined : { code: 'packet', type: recordType(packet), name: packet };
  const subject = laidOut ?? { code: '', name: stem };
  const message = `${UNUSED} Message& message`;
  define(out, `bool ${stem}Begins(${UNUSED} const BitReader& in, ${UNUSED} const Message& message)`, () =>
    out.line(`return ${beginsCode(rows)};`),
  );
  define(out, `void ${stem}Write(BitWriter& out, ${message})`, () => {
    if (laidOut)
      out.line(
        `${UNUSED} const auto packet = std::static_pointer_cast<${typeName(laidOut.name)}>(message.packet);`,
      );
    code.write(rows, subject);
  });
  define(out, `void ${stem}Read(BitReader& in, ${message})`, () => {
    if (laidOut) code.declare(rows, laidOut);
    code.read(rows, subject);
    if (laidOut) out.line('message.packet = packet;');
  });
  return `{${stem}Begins, ${stem}Write, ${stem}Read}`;
}

function defineCarried(
  out: Writer,
  protocol: Protocol,
  packet: string,
  { tag, type, fields }: Carried,
): string {
  const own = memberOf(protocol, 'record', packet)!.fields.filter(({ name }) => fields.includes(name));
  const at = (name: string, constant = ''): string =>
    `static_cast<${constant}${typeName(packet)}&>(packet).${fieldName(protocol, name)}`;
  define(out, `void encode${tag}(${UNUSED} const Packet_& packet, ${UNUSED} Encoder& out)`, () =>
    own.forEach(field => out.line(`${encode(at(field.name, 'const '), field.type)};`)),
  );
  define(out, `void decode${tag}(${UNUSED} Packet_& packet, ${UNUSED} Decoder& in)`, () =>
    own.forEach(field => out.line(`${at(field.name)} = ${decode(field.type)};`)),
  );
  return `{${tag}, ${type}, encode${tag}, decode${tag}}`;
}

function defineMessage(out: Writer, protocol: Protocol, format: MessageFormat<number>, header: Rows): string {
  const { packet, ttl = -1 } = format;
  const stem = helper(packet, 'layout');
  const rows = defineRows(out, protocol, stem, format.rows, packet);
  const carried = format.carried.map(each => defineCarried(out, protocol, packet, each));
  const shared = memberOf(protocol, 'record', packet)!
    .fields.filter(
      ({ name, type }) =>
        type.kind === 'int' && header.some(row => row.kind === 'number' && row.place[0] === name),
    )
    .map(
      ({ name }) =>
        `{${textLiteral(name)}, &static_cast<${typeName(packet)}&>(packet).${fieldName(protocol, name)}}`,
    );
  define(out, `std::map<Text, Int*> ${stem}Shared(${UNUSED} Packet_& packet)`, () =>
    out.line(`return {${shared.join(', ')}};`),
  );
  const type = numberedPackets(protocol).findIndex(({ name }) => name === packet);
  return `{${type}, ${textLiteral(packet)}, ${ttl}, ${rows}, {${carried.join(', ')}}, ${stem}Shared},`;
}

export function writeLayouts(out: Writer, protocol: Protocol): void {
  const format = plainWireOf(protocol)?.format;
  const forms = (['header', 'other', 'extension'] as const).map(form =>
    defineRows(out, protocol, form, format?.[form]),
  );
  const messages =
    format?.messages.map(each => defineMessage(out, protocol, each, format.header ?? [])) ?? [];
  out.line();
  out.block('const WireFormat* wireFormat()', () => {
    if (!format) return out.line('return nullptr;');
    const heading = `static const WireFormat format{${format.port}, ${forms.join(', ')}, ${format.room},`;
    out.block(heading, () => messages.forEach(line => out.line(line)), undefined, '}};');
    out.line('return &format;');
  });
}

/** What the layouts need from the class `Rules`, which has the parameters and the host. */
export function writeWireSupport(out: Writer, protocol: Protocol): void {
  const code = new ExpressionWriter(protocol);
  const values = plainWireOf(protocol)?.values;
  out.line();
  out.block('List<double> wireValues() override', () =>
    out.line(`return {${(values ?? []).map(value => toNumber(code.plain(value), value.type)).join(', ')}};`),
  );
  out.line();
  out.block(`Ref<void> withDefaults(${UNUSED} Text record) override`, () => {
    for (const { name, fields } of values ? membersOf(protocol, 'record') : []) {
      const defaults = fields.flatMap(({ name, value, added }) => (added && value ? { name, value } : []));
      if (defaults.length > 0)
        out.line(
          `if (record == ${textLiteral(name)}) return make<${typeName(name)}>(${code.filler(defaults)});`,
        );
    }
    out.line('return nullptr;');
  });
}
