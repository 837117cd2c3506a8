// Checks each line of a layout by itself.

import type * as ast from '../../generated/ast';
import { newLocal, readLocal } from '../../lowered/build';
import type { Expr, Local } from '../../lowered/code';
import { memberOf, packetsOf } from '../../lowered/declarations';
import type { LayoutRow, Struct } from '../../lowered/declarations';
import { allParts } from '../../lowered/walk';
import { codeOf } from '../../runtime/layouts/codings';
import { unsigned } from '../../runtime/layouts/format';
import type { Coding } from '../../runtime/layouts/format';
import type { Span } from '../../runtime/source';
import { typeText } from '../../runtime/value-types';
import type { Type } from '../../runtime/value-types';
import { REAL, TIME, isCollection, isError, isScalar, required, sameType } from '../../types/types';
import { article } from '../coercion';
import { checkAs, checkExpression } from '../expressions';
import type { Scope } from '../scope';

export interface CheckedRow {
  row: LayoutRow;
  span: Span;
  /** The lines inside a `for`. */
  inner?: CheckedRow[];
}

const MOST_BITS = 64;
/** Counts, lengths and types. */
const MOST_COUNTER_BITS = 32;
const MOST_EXPONENT_BITS = 5;

/** Ends the check of one line. */
class RowError extends Error {}

function refuse(message: string): never {
  throw new RowError(message);
}

function known(expr: Expr): Expr {
  return isError(expr.type) ? refuse('') : expr;
}

const wholeNumber = (text: string): number => (/^\d{1,10}$/.test(text) ? Number(text) : NaN);

function widthOf({ bits, word }: { bits: string; word: string }, most = MOST_BITS): number {
  if (word !== 'bit' && word !== 'bits') refuse(`Write the width in bits, as in '8 bits'.`);
  const width = wholeNumber(bits);
  return width >= 1 && width <= most
    ? width
    : refuse(most === 1 ? 'A flag has 1 bit.' : `This takes 1 to ${most} bits.`);
}

/** Without the changes of type that the checker puts around a value. */
function bare(expr: Expr): Expr {
  return expr.kind === 'operation' && expr.operation === 'convert' ? bare(expr.operands[0]) : expr;
}

export class RowChecker {
  /** False after an error, when the lines say too little for the layout to be judged as a whole. */
  isComplete = true;

  constructor(private readonly scope: Scope) {}

  /** `owner` is the packet, or the item of the `for` that the lines stand in. */
  check(nodes: ast.LayoutRow[], owner: Local): CheckedRow[] {
    const { file } = this.scope;
    return nodes.flatMap(node => {
      try {
        return { span: file.span(node), ...this.checkRow(node, owner) };
      } catch (error) {
        if (!(error instanceof RowError)) throw error;
        if (error.message) file.report('invalid-layout', file.span(node), error.message);
        this.isComplete = false;
        return [];
      }
    });
  }

  private checkRow(node: ast.LayoutRow, owner: Local): Omit<CheckedRow, 'span'> {
    switch (node.$type) {
      case 'ListRow':
        return this.list(node, owner);
      case 'FieldsRow':
        return { row: { kind: 'fields' } };
      case 'TypeRow': {
        const [bits, first, last] = [widthOf(node, 16), wholeNumber(node.first), wholeNumber(node.last)];
        if (!(first <= last && last < 1 << bits))
          refuse(`Give a range of numbers that ${bits} bits can hold.`);
        return { row: { kind: 'type', bits, first, last } };
      }
      case 'LengthRow':
        if (node.extent !== 'block' && node.extent !== 'rest')
          refuse("Write 'length of block' or 'length of rest'.");
        return { row: { kind: 'length', of: node.extent, bits: widthOf(node, MOST_COUNTER_BITS) } };
      case 'AlsoRow':
        return { row: this.also(node) };
      case 'IgnoredRow':
        return {
          row: node.value ? this.constant(node, node.value, false) : { kind: 'unused', bits: widthOf(node) },
        };
      case 'ConstantRow':
        return { row: this.constant(node, node.value, true) };
      case 'FieldRow':
        return { row: this.field(node, owner) };
    }
  }

  private list(node: ast.ListRow, owner: Local): Omit<CheckedRow, 'span'> {
    const { scope } = this;
    const place = this.place(checkExpression(node.list, scope), owner);
    const { type } = place;
    if (!isCollection(type)) refuse(`'for' goes through a list or a set, not ${article(type)}.`);
    const inner = scope.nested(() => this.check(node.rows, scope.declare(node.name, type.element)));
    return { row: { kind: 'list', place, type, rows: inner.map(({ row }) => row) }, inner };
  }

  private also(node: ast.AlsoRow): LayoutRow {
    const { file, protocol } = this.scope;
    widthOf(node, 1);
    const packet =
      file.resolve(
        node.packet,
        packetsOf(protocol).slice(1),
        `There is no routing packet '${node.packet.text}'.`,
      ) ?? refuse('');
    const needed = packet.fields.find(({ builtIn, added }) => !builtIn && !added);
    if (needed)
      refuse(`One bit cannot give ${packet.name} its '${needed.name}'. Name a packet without fields.`);
    return { kind: 'also', record: packet.name };
  }

  /** A field of the owner, or of a record in it, or the owner itself. */
  private place(given: Expr, owner: Local): Expr {
    const expr = bare(known(given));
    let root = expr;
    for (; root.kind === 'field'; root = root.record) {
      const { name, record } = root;
      const fields = memberOf(this.scope.protocol, 'record', typeText(record.type))?.fields;
      if (fields?.some(field => field.name === name && field.builtIn))
        refuse(`'${name}' is not sent as a field. The receiver learns it from the IP header or the radio.`);
    }
    if (root.kind === 'local' && root.local === owner) return expr;
    const own =
      this.scope.local(owner.name) === owner
        ? `'${owner.name}' or one of its fields`
        : 'a field of the packet';
    return refuse(`Name ${own}. For a constant, write '=' before it.`);
  }

  private field(node: ast.FieldRow, owner: Local): LayoutRow {
    const { scope } = this;
    const { value } = node;
    const isPlain = !node.signed && !node.unit;
    if (value.$type === 'Binary' && value.operator === '==' && isPlain) {
      widthOf(node, 1);
      const place = this.place(checkExpression(value.left, scope), owner);
      if (!isScalar(required(place.type))) refuse(`A flag is for one value, not for ${article(place.type)}.`);
      const isNone = value.right.$type === 'Keyword' && value.right.word === 'none';
      if (isNone !== (place.type.kind === 'optional'))
        refuse(isNone ? 'This field is never none.' : "The flag of an optional field is '== none'.");
      return {
        kind: 'flag',
        place,
        value: isNone ? null : this.fixed(checkAs(value.right, place.type, scope)),
      };
    }
    const expr = known(checkExpression(value, scope));
    if (expr.kind === 'operation' && expr.operation === 'length' && isPlain)
      return {
        kind: 'count',
        place: this.place(expr.operands[0], owner),
        bits: widthOf(node, MOST_COUNTER_BITS),
      };
    const place = this.place(expr, owner);
    const type = required(place.type);
    if (isCollection(place.type)) refuse(`Lay out the items of a list with 'for item in … { … }'.`);
    if (place.type.kind === 'record') refuse(`Give each field of this ${typeText(type)} a line of its own.`);
    if (!isScalar(type)) refuse(`A layout cannot place ${article(place.type)}.`);
    return { kind: 'number', place, type, coding: this.coding(node, type) };
  }

  private fixed(expr: Expr): Expr {
    const lambdas = allParts([known(expr)]).flatMap(part => (part.kind === 'lambda' ? part.parameter : []));
    if (allParts([expr]).some(part => part.kind === 'local' && !lambdas.includes(part.local)))
      refuse("A constant can use numbers and parameters, or be 'sender'. It cannot use a field.");
    return expr;
  }

  private constant(
    node: ast.ConstantRow | ast.IgnoredRow,
    given: ast.Expression,
    isChecked: boolean,
  ): LayoutRow {
    const expr = known(checkExpression(given, this.scope));
    const { type } = expr;
    if (!isScalar(type)) refuse(`A constant is one value, not ${article(type)}.`);
    const coding = this.coding(node, type);
    if (expr.kind === 'literal' && typeof expr.value === 'number' && codeOf(expr.value, coding) === undefined)
      refuse(`${coding.bits} bits cannot hold this value.`);
    const isSender = expr.kind === 'field' && expr.name === 'sender' && expr.record.kind === 'local';
    return { kind: 'constant', value: isSender ? null : this.fixed(expr), type, coding, isChecked };
  }

  private coding(node: ast.FieldRow | ast.ConstantRow | ast.IgnoredRow, type: Type): Coding {
    const plain = unsigned(widthOf(node));
    const { bits } = plain;
    if (type.kind === 'real' || type.kind === 'quantity') return this.fraction(node, type, plain);
    if (node.unit) refuse(`Only a real or a quantity has a unit, not ${article(type)}.`);
    if (type.kind === 'int') return node.signed ? { ...plain, form: 'signed' } : plain;
    if (node.signed) refuse(`Only a number has a sign, not ${article(type)}.`);
    if (type.kind === 'node')
      return bits === 32 ? { ...plain, form: 'address' } : refuse('An address has 32 bits.');
    const count = memberOf(this.scope.protocol, 'enum', typeText(type))?.values.length ?? 2;
    if (codeOf(count - 1, plain) === undefined)
      refuse(`${bits} bits cannot hold the ${count} values of ${typeText(type)}.`);
    return plain;
  }

  private fraction(node: ast.FieldRow | ast.ConstantRow | ast.IgnoredRow, type: Type, plain: Coding): Coding {
    const { bits } = plain;
    if (!node.unit) {
      if (sameType(type, TIME)) refuse("Give the unit of a time, as in 'in 1ms'.");
      if ((bits === 32 || bits === 64) && !node.signed) return { ...plain, form: 'float' };
      refuse("Give a unit, as in 'in 0.01', or take 32 or 64 bits for a floating-point number.");
    }
    const step = bare(known(checkAs(node.unit, type.kind === 'real' ? REAL : type, this.scope)));
    if (step.kind !== 'literal' || !(Number(step.value) > 0))
      refuse('Write the unit as a number above zero.');
    const unit = Number(step.value);
    if (node.exponent === undefined) return { ...plain, form: node.signed ? 'signed' : 'unsigned', unit };
    const exponent = wholeNumber(node.exponent);
    if (node.signed || bits > 32 || !(exponent >= 1 && exponent <= MOST_EXPONENT_BITS && exponent < bits))
      refuse(
        `An exponent takes 1 to ${MOST_EXPONENT_BITS} of at most 32 bits, and such a number has no sign.`,
      );
    return { form: 'exponent', bits, unit, exponent };
  }
}

/** Lets the code name these fields directly, and gives the local that stands for their packet. */
export function enterPacket(scope: Scope, record: string, fields: Struct['fields'], span: Span): Local {
  const subject = newLocal('packet', { kind: 'record', name: record }, span);
  scope.subject = { record: readLocal(subject, span), fields };
  return subject;
}
