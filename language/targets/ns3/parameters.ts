import { memberOf, membersOf } from '../../lowered/declarations';
import type { Param, Protocol } from '../../lowered/declarations';
import { inDependencyOrder } from '../../lowered/dependencies';
import { baseUnits } from '../../runtime/value-types';
import type { Type } from '../../runtime/value-types';
import { isWhole } from '../../types/types';
import type { Writer } from '../writer';
import { ExpressionWriter } from './expressions';
import { comment, identifier, quote } from './names';
import { cppType, fromNumber, toNumber } from './types';

/** Writes the struct that holds each parameter's value. */
export function writeParameters(out: Writer, protocol: Protocol): void {
  const params = inDependencyOrder(membersOf(protocol, 'param'), protocol);
  const code = new ExpressionWriter(protocol);
  const members = (): void => {
    for (const { name, doc, type } of params) {
      comment(out, doc);
      out.line(`${cppType(type)} ${identifier(name)};`);
    }
    out.line();
    out.block('explicit Parameters(const Settings& settings)', () => {
      for (const { name, type, value, constant } of params) {
        const given = `settings.count(${quote(name)}) ? ${fromNumber(`settings.at(${quote(name)})`, type)} : `;
        out.line(`${identifier(name)} = ${constant ? '' : given}${code.write(value)};`);
      }
    });
  };
  out.block('struct Parameters', members, undefined, '};');
}

function kindOf(type: Type): string {
  if (type.kind === 'bool') return 'Flag';
  if (type.kind === 'enum') return 'Choice';
  return type.kind === 'int' ? 'Whole' : isWhole(type) ? 'Duration' : 'Number';
}

function helpOf({ doc, text, type }: Param): string {
  const unit = type.kind === 'quantity' && !isWhole(type) ? ` In ${baseUnits(type.dimension)}.` : '';
  return `${doc} By default ${text}.${unit}`.replace(/\s+/g, ' ').trim();
}

/** Writes the list from which the module makes its attributes. */
export function writeParameterList(out: Writer, protocol: Protocol): void {
  out.block('List<Parameter> parametersUnder(const Settings& settings)', () => {
    out.line('[[maybe_unused]] const Parameters values(settings);');
    out.line('List<Parameter> all;');
    for (const param of membersOf(protocol, 'param').filter(({ constant }) => !constant)) {
      const { name, type } = param;
      const choices = type.kind === 'enum' ? memberOf(protocol, 'enum', type.name)!.values : [];
      const parts = [
        quote(name),
        quote(helpOf(param)),
        `Parameter::${kindOf(type)}`,
        toNumber(`values.${identifier(name)}`, type),
        `{${choices.map(choice => `std::string(${quote(choice.name)})`).join(', ')}}`,
      ];
      out.line(`all.push_back({${parts.join(', ')}});`);
    }
    out.line('return all;');
  });
}
