// The C++ that recognises, writes and reads the rows of one layout or form.

import { memberOf } from '../../lowered/declarations';
import type { Protocol } from '../../lowered/declarations';
import { leadingRows, unsigned } from '../../runtime/layouts/format';
import type { Coding, Path, Row } from '../../runtime/layouts/format';
import { typeText } from '../../runtime/value-types';
import type { Type } from '../../runtime/value-types';
import { isWhole } from '../../types/types';
import type { Writer } from '../writer';
import { fieldName, helper, textLiteral, typeName } from './names';
import { numberedPackets } from './packets';
import { cppType, fromNumber, toNumber } from './types';

export type Rows = Row<Path, number>[];

/** The value that rows describe: a packet or a list's item. Without a type, its fields are a header's. */
export interface Subject {
  code: string;
  type?: Type;
  /** For messages. */
  name: string;
}

function codingCode({ form, bits, unit, exponent }: Coding): string {
  const rest = unit === 1 && exponent === 0 ? '' : `, ${unit.toExponential()}, ${exponent}`;
  return `{Coding::${form[0].toUpperCase()}${form.slice(1)}, ${bits}${rest}}`;
}

const constantOf = (value: number | null): string =>
  value === null ? 'message.sender' : `message.values[${value}]`;

export const blankCode = (record: string): string =>
  `withDefaults<${typeName(record)}>(message, ${textLiteral(record)})`;

export function beginsCode(rows: Rows): string {
  const tests = leadingRows(rows).flatMap(([row, offset]) => {
    if (row.kind === 'type') return `in.hasBetween(${offset}, ${row.bits}, ${row.first}, ${row.last})`;
    return row.kind === 'constant' && row.isChecked
      ? `in.has(${offset}, ${constantOf(row.value)}, ${codingCode(row.coding)})`
      : [];
  });
  return tests.join(' && ') || 'true';
}

function readCode(type: Type, coding: Coding): string {
  const given = codingCode(coding);
  if (type.kind === 'bool') return `in.choice(${given}, 2) == 1`;
  if (type.kind === 'enum')
    return `static_cast<${cppType(type)}>(in.choice(${given}, std::size(${helper(type.name, 'names')})))`;
  return `in.${isWhole(type) ? 'whole' : 'real'}(${given})`;
}

export class RowWriter {
  private names = 0;

  constructor(
    private readonly out: Writer,
    private readonly protocol: Protocol,
  ) {}

  private at({ code, type }: Subject, path: Path): string {
    if (!type) return `message.shared[${textLiteral(path[0])}]`;
    return [code, ...path.map(name => fieldName(this.protocol, name))].join('->');
  }

  private typeAt({ type }: Subject, path: Path): Type {
    return path.reduce(
      (outer, name) =>
        memberOf(this.protocol, 'record', typeText(outer))!.fields.find(field => field.name === name)!.type,
      type ?? { kind: 'int' },
    );
  }

  write(rows: Rows, subject: Subject): void {
    const { out } = this;
    const flags = new Map<string, string>();
    const put = (value: string, coding: Coding, name: string, before = ''): void =>
      out.line(`${before}out.put(${value}, ${codingCode(coding)}, ${textLiteral(name)});`);
    for (const row of rows) {
      const place = 'place' in row ? this.at(subject, row.place) : '';
      const name = 'place' in row ? [subject.name, ...row.place].join('.') : '';
      const type = 'place' in row && subject.type ? this.typeAt(subject, row.place) : undefined;
      const present = type?.kind === 'optional' ? `*${place}` : place;
      switch (row.kind) {
        case 'number': {
          const flag = flags.get(place);
          if (flag) out.line(`if (${flag}) out.zeros(${row.coding.bits});`);
          put(toNumber(present, row.type), row.coding, name, flag && 'else ');
          break;
        }
        case 'flag': {
          flags.set(place, `flag${++this.names}`);
          const holds =
            row.value === null ? `!${place}` : `${toNumber(place, type!)} == ${constantOf(row.value)}`;
          out.line(`const bool ${flags.get(place)} = ${holds};`);
          put(flags.get(place)!, unsigned(1), name);
          break;
        }
        case 'constant':
          put(constantOf(row.value), row.coding, `a constant of ${subject.name}`);
          break;
        case 'count':
          put(`op::length(${place})`, unsigned(row.bits), `the count of ${name}`);
          break;
        case 'length':
          out.line(`out.length(${row.bits}, ${row.of === 'rest'});`);
          break;
        case 'list': {
          const item = {
            code: `item${++this.names}`,
            type: (row.type as Type & { kind: 'list' }).element,
            name,
          };
          out.block(`for ([[maybe_unused]] const ${cppType(item.type)}& ${item.code} : ${place})`, () => {
            out.line('out.begin();');
            this.write(row.rows, item);
            out.line('out.end();');
          });
          break;
        }
        case 'type':
          put('message.type', unsigned(row.bits), 'the type');
          break;
        case 'fields':
          out.line('out.raw(message.carried);');
          break;
        default:
          out.line(`out.zeros(${row.kind === 'also' ? 1 : row.bits});`);
      }
    }
  }

  /** Makes the subject, with all the records in it that the rows reach into. */
  declare(rows: Rows, subject: Subject & { type: Type }): void {
    const { out } = this;
    const { code, type } = subject;
    out.line(`${cppType(type)} ${code} = ${type.kind === 'record' ? blankCode(type.name) : '{}'};`);
    const owners = rows.flatMap(row =>
      'place' in row ? row.place.map((_, length) => row.place.slice(0, length)).slice(1) : [],
    );
    for (const path of new Map(owners.map(each => [each.join('.'), each])).values())
      out.line(`${this.at(subject, path)} = ${blankCode(typeText(this.typeAt(subject, path)))};`);
  }

  read(rows: Rows, subject: Subject): void {
    const { out, protocol } = this;
    /** The name of each place's flag or count. */
    const earlier = new Map<string, string>();
    for (const row of rows) {
      const place = 'place' in row ? this.at(subject, row.place) : '';
      switch (row.kind) {
        case 'number':
          if (earlier.has(place)) out.line(`if (${earlier.get(place)}) in.skip(${row.coding.bits});`);
          out.line(`${earlier.has(place) ? 'else ' : ''}${place} = ${readCode(row.type, row.coding)};`);
          break;
        case 'flag': {
          earlier.set(place, `flag${++this.names}`);
          const value =
            row.value === null
              ? 'std::nullopt'
              : fromNumber(constantOf(row.value), this.typeAt(subject, row.place));
          out.line(`const bool ${earlier.get(place)} = in.skip(1);`);
          out.line(`if (${earlier.get(place)}) ${place} = ${value};`);
          break;
        }
        case 'constant':
          out.line(
            row.isChecked
              ? `in.expect(${constantOf(row.value)}, ${codingCode(row.coding)});`
              : `in.skip(${row.coding.bits});`,
          );
          break;
        case 'count':
          earlier.set(place, `count${++this.names}`);
          out.line(`const Int ${earlier.get(place)} = in.whole(${codingCode(unsigned(row.bits))});`);
          break;
        case 'length':
          out.line(`in.length(${row.bits}, ${row.of === 'rest'});`);
          break;
        case 'list': {
          const item = {
            code: `item${++this.names}`,
            type: (row.type as Type & { kind: 'list' }).element,
            name: '',
          };
          const readItem = (): void => {
            this.declare(row.rows, item);
            this.read(row.rows, item);
            out.line(`return ${item.code};`);
          };
          out.block(
            `${place} = in.list(${earlier.get(place) ?? 'std::nullopt'}, [&]`,
            readItem,
            undefined,
            '});',
          );
          if (row.type.kind === 'set') out.line(`asSet(${place});`);
          break;
        }
        case 'also':
          out.line(
            `if (in.skip(1)) message.also.push_back(${numberedPackets(protocol).findIndex(({ name }) => name === row.record)});`,
          );
          break;
        case 'fields':
          out.line('message.carried = in.rest();');
          break;
        default:
          out.line(`in.skip(${row.bits});`);
      }
    }
  }
}
