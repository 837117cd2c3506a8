import type { Local } from '../../lowered/code';
import type { Protocol, Routine, Rule } from '../../lowered/declarations';
import type { Writer } from '../writer';
import { DispatchWriter } from './dispatch';
import { ExpressionWriter } from './expressions';
import { writeWireSupport } from './layouts';
import { comment, identifier, routineName } from './names';
import { writeParameterList, writeParameters } from './parameters';
import { StatementWriter } from './statements';
import { writeActions, writeState, writeTablesText } from './stores';
import { cppType } from './types';

function define(
  out: Writer,
  protocol: Protocol,
  heading: string,
  source: Rule | Routine,
  parameters: Local[],
): void {
  const code = new ExpressionWriter(protocol);
  if (source.kind !== 'rule') code.routine = source;
  const declared = parameters.map(local => `${cppType(local.type)} ${code.locals.of(local)}`);
  out.line();
  comment(out, source.kind === 'rule' ? `${source.doc}\non ${source.trigger.text}`.trim() : source.doc);
  out.block(`${heading}(${declared.join(', ')})`, () => new StatementWriter(out, code, source).write());
}

function writeRules(out: Writer, protocol: Protocol): void {
  out.line('Rules(Host& given, const Settings& settings) : Parameters(settings), host(given) {}');
  out.line();
  out.line('Host& host;');
  writeState(out, protocol);
  out.line();
  out.line('// The rules. Each returns whether it took the event without passing it on.');
  for (const rule of protocol.rules)
    define(out, protocol, `bool ${identifier(rule.name)}`, rule, rule.trigger.binders);
  for (const routine of [...protocol.versions.values()].flat())
    define(
      out,
      protocol,
      `${cppType(routine.result)} ${routineName(protocol, routine)}`,
      routine,
      routine.parameters,
    );
  writeActions(out, protocol);
  new DispatchWriter(out, protocol).write();
  writeTablesText(out, protocol);
  writeWireSupport(out, protocol);
}

/** Writes the class `Rules`, with a function for each rule, and what the module's host.h declares of it. */
export function writeHandlers(out: Writer, protocol: Protocol): void {
  out.line();
  out.line("// A rule may assign a variable to itself, and ns-3's debug profile makes a warning an error.");
  out.line('#ifdef __clang__');
  out.line('#pragma clang diagnostic ignored "-Wself-assign"');
  out.line('#endif');
  out.line();
  writeParameters(out, protocol);
  out.line();
  comment(out, protocol.doc);
  out.block('struct Rules : Handlers, Parameters', () => writeRules(out, protocol), undefined, '};');
  out.line();
  out.block('std::unique_ptr<Handlers> createHandlers(Host& host, const Settings& settings)', () =>
    out.line('return std::unique_ptr<Handlers>(new Rules(host, settings));'),
  );
  out.line();
  writeParameterList(out, protocol);
  out.line();
  out.line(`const bool OVERHEARS = ${protocol.rules.some(rule => rule.trigger.kind === 'overhear')};`);
}
