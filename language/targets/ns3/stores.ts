// A node's state as members of the class `Rules`, and the actions that depend on a declaration.

import type { Expr } from '../../lowered/code';
import { membersOf, timersOf } from '../../lowered/declarations';
import type { Machine, Protocol, Table } from '../../lowered/declarations';
import { sendsAnyType } from '../../lowered/usage';
import type { Writer } from '../writer';
import { ExpressionWriter } from './expressions';
import { comment, fieldName, helper, identifier, storeName, textLiteral, typeName } from './names';
import { numberedPackets } from './packets';
import { closure, cppType, fromNumber, show } from './types';

function tableDeclaration({ name, value }: Table): string {
  return `${value ? `Table<${cppType(value)}>` : 'Slots'} ${identifier(name)}{host, ${textLiteral(name)}};`;
}

function writeMachine(out: Writer, code: ExpressionWriter, { name, doc, states, variables }: Machine): void {
  const instance = helper(name, 'Instance');
  const members = (): void => {
    out.line(`Text state = ${textLiteral(states[0].name)};`);
    for (const variable of variables) {
      comment(out, variable.doc);
      out.line(`${cppType(variable.type)} ${fieldName(code.protocol, variable.name)}{};`);
    }
  };
  comment(out, doc);
  out.block(`struct ${instance}`, members, undefined, '};');
  // Clang warns of a `[this]` that no first value needs.
  const fresh = `[&] { return make<${instance}>(${code.filler(variables)}); }`;
  out.line(`Machine<${instance}> ${identifier(name)}{host, ${fresh}};`);
}

export function writeState(out: Writer, protocol: Protocol): void {
  const code = new ExpressionWriter(protocol);
  const declare = (doc: string, line: string): void => {
    comment(out, doc);
    out.line(line);
  };
  for (const { name, doc, type, value } of membersOf(protocol, 'variable'))
    declare(doc, `${cppType(type)} ${identifier(name)} = ${code.plain(value)};`);
  for (const table of membersOf(protocol, 'table')) declare(table.doc, tableDeclaration(table));
  for (const { name, doc } of membersOf(protocol, 'buffer'))
    declare(doc, `DataBuffer ${identifier(name)}{host, ${textLiteral(name)}};`);
  for (const machine of membersOf(protocol, 'machine')) writeMachine(out, code, machine);
  for (const { store, doc } of timersOf(protocol))
    declare(doc, `Slots ${storeName(protocol, store)}{host, ${textLiteral(store)}};`);
}

export function writeActions(out: Writer, protocol: Protocol): void {
  const code = new ExpressionWriter(protocol);
  const define = (signature: string, ...lines: string[]): void => {
    out.line();
    out.block(`void ${signature}`, () => lines.forEach(line => out.line(line)));
  };
  for (const { name, value, lifetime } of membersOf(protocol, 'table')) {
    if (!lifetime) continue;
    const table = identifier(name);
    define(
      `${helper(name, 'put')}(const Key& key${value ? `, ${cppType(value)} value` : ''})`,
      `${table}.put(key${value ? ', value' : ''});`,
      `${table}.expire(key, ${code.plain(lifetime)});`,
    );
  }
  const choice = (victim: Expr): string =>
    closure('', 'Ref<Datagram>', `${cppType(victim.type)}(${code.plain(victim)}).value_or(nullptr)`);
  const bound = (limit?: Expr): string => (limit ? code.plain(limit) : 'FOREVER');
  for (const { name, limit, timeout, victim } of membersOf(protocol, 'buffer'))
    define(
      `${helper(name, 'hold')}(Ref<Data_> data)`,
      `${identifier(name)}.hold(data, ${bound(limit)}, ${bound(timeout)}${victim ? `, ${choice(victim)}` : ''});`,
    );
  if (sendsAnyType(protocol)) {
    out.line();
    out.line('template <class... Rest>');
    out.block('void sendAny(Ref<Packet_> sent, Rest... rest)', () =>
      numberedPackets(protocol).forEach(({ name }, type) =>
        out.line(
          `if (sent->type() == ${type}) ${helper(name, 'send')}(op::as<${typeName(name)}>(sent), rest...);`,
        ),
      ),
    );
  }
  for (const { name, sizes } of numberedPackets(protocol)) {
    const own = new ExpressionWriter(protocol);
    const subjects = sizes.map(
      ({ subject }) => `[[maybe_unused]] const auto& ${own.locals.of(subject)} = sent;`,
    );
    const size = [...(name === 'Data' ? ['sent->size_'] : []), ...sizes.map(({ value }) => own.write(value))];
    define(
      `${helper(name, 'send')}(Ref<${typeName(name)}> sent, Node to, Optional<Int> ttl, Time delay)`,
      ...subjects.filter((_, index) => sizes[index].value.kind !== 'literal'),
      `op::send(host, *sent, to, ttl, ${size.join(' + ')}, delay);`,
    );
  }
}

export function writeTablesText(out: Writer, protocol: Protocol): void {
  out.line();
  out.block('std::string tablesText() override', () => {
    out.line('std::string text;');
    for (const { name, keys, value } of membersOf(protocol, 'table')) {
      const shown = keys.map(({ type }, index) => show(fromNumber(`slot->key[${index}]`, type), type));
      out.block(`for (const Slot* slot : ${identifier(name)}.inOrder())`, () => {
        out.line(`text += ${textLiteral(name)};`);
        out.line(`text += "[" + show::join({${shown.join(', ')}}, ", ") + "]";`);
        if (value) out.line(`text += " = " + ${show(`${identifier(name)}.valueOf(slot)`, value)};`);
        out.line(`text += "\\n";`);
      });
    }
    out.line('return text;');
  });
}
