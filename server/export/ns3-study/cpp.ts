// Plain values as C++, for the structs of program/scenario.h.

import { quote } from '../../../language/targets/ns3/names';

/** C++ that stands as it is. It never comes from a user's text. */
export class Code {
  constructor(readonly text: string) {}
}

/** A list stands for a struct's fields in order, or for a vector's items. */
export type Value = number | boolean | string | null | Code | readonly Value[];

/** A struct's fields by name. */
export interface Fields {
  [name: string]: Value;
}

export function valueText(value: Value): string {
  if (value === null) return 'nullptr';
  if (value instanceof Code) return value.text;
  if (typeof value === 'string') return quote(value);
  if (typeof value === 'boolean') return String(value);
  if (typeof value !== 'number') return `{${value.map(valueText).join(', ')}}`;
  if (value === Infinity) return 'NEVER';
  // Beyond this, digits alone would be an integer that a double cannot be narrowed from.
  return Math.abs(value) > Number.MAX_SAFE_INTEGER ? value.toExponential() : String(value);
}

export const assignments = (target: string, fields: Fields): string[] =>
  Object.entries(fields).map(([name, value]) => `    ${target}.${name} = ${valueText(value)};`);

/** A static array, since a long list in braces would be built on the stack. `columns` are the fields' names. */
export function table(target: string, type: string, columns: string, rows: readonly Value[]): string[] {
  if (rows.length === 0) return [];
  const name = `${type.toLowerCase()}Rows`;
  return [
    '',
    `    // ${columns}`,
    `    static const ${type} ${name}[] = {`,
    rows.map(row => `        ${valueText(row)},`).join('\n'),
    '    };',
    `    ${target}.assign(std::begin(${name}), std::end(${name}));`,
  ];
}
