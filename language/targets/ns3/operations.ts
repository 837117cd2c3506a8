import type { Expr, Operation } from '../../lowered/code';
import { isWhole } from '../../types/types';
import { bare, commaList } from '../parentheses';
import { ExportRefusal } from '../refusal';
import { checkOfSum } from '../sums';
import { closure, convert, cppType, fromNumber } from './types';

type Form = (operands: string[], expr: Expr & { kind: 'operation' }) => string;

export function simulatorOnly({ span }: Expr): never {
  throw new ExportRefusal('A node in ns-3 cannot see the rest of the network, as this code does.', span);
}

const infix =
  (operator: string): Form =>
  ([a, b]) =>
    `(${a} ${operator} ${b})`;
const call =
  (name: string): Form =>
  operands =>
    `${name}(${commaList(operands)})`;
/** The function of the operation's name in the module's values.h. */
const named: Form = (operands, expr) => call(`op::${expr.operation}`)(operands, expr);
const guarded =
  (check: string, form: Form): Form =>
  (...given) =>
    `op::${check}(${bare(form(...given))})`;
const roundedIfWhole =
  (form: Form, otherwise: Form): Form =>
  (operands, expr) =>
    (isWhole(expr.type) ? guarded('round', form) : otherwise)(operands, expr);
const summed =
  (form: Form): Form =>
  (operands, expr) =>
    guarded(checkOfSum(expr.type), form)(operands, expr);

const equality =
  (equal: boolean): Form =>
  (operands, expr) => {
    const none = expr.operands.findIndex(({ type }) => type.kind === 'none');
    if (none >= 0) return `${equal ? '' : '!'}op::isNone(${bare(operands[1 - none])})`;
    // Compilers warn of a comparison whose sides are the same text.
    if (operands[0] === operands[1]) return call(`std::${equal ? '' : 'not_'}equal_to<>()`)(operands, expr);
    return infix(equal ? '==' : '!=')(operands, expr);
  };
const normalDraw: Form = (operands, expr) => named(['host', ...operands], expr);
const unsupported: Form = (_, expr) => simulatorOnly(expr);

/** C++ evaluates the operands of these in order, and only as far as it needs them. */
export const LAZY: Operation[] = ['and', 'or', 'choose', 'orElse', 'andThen'];

export const FORMS: Record<Operation, Form> = {
  convert: ([operand], expr) => convert(operand, expr.operands[0].type, expr.type),
  unwrap: ([operand]) => `${operand}.value()`,
  address: ([node]) => node,
  toSeconds: ([time]) => `(${time} / 1e9)`,
  fromSeconds: ([seconds]) => `op::round(${seconds} * 1e9)`,

  not: ([operand]) => `(!${operand})`,
  and: infix('&&'),
  or: infix('||'),
  choose: ([condition, a, b]) => `(${condition} ? ${a} : ${b})`,
  orElse: ([value, fallback], { operands, type }) =>
    ['literal', 'param', 'local'].includes(operands[1].kind) && type.kind !== 'optional'
      ? `${value}.value_or(${bare(fallback)})`
      : `op::orElse(${bare(value)}, ${closure('', cppType(type), bare(fallback))})`,
  andThen: named,
  bind: ([value, use]) => `${use}(${bare(value)})`,
  equal: (...given) => `(${bare(equality(true)(...given))})`,
  notEqual: (...given) => `(${bare(equality(false)(...given))})`,
  less: infix('<'),
  atMost: infix('<='),
  greater: infix('>'),
  atLeast: infix('>='),
  sameList: infix('=='),
  sameSet: named,

  negate: ([operand]) => `(0.0 - ${operand})`,
  add: summed(infix('+')),
  subtract: summed(infix('-')),
  multiply: roundedIfWhole(infix('*'), guarded('finite', infix('*'))),
  divide: roundedIfWhole(named, named),
  modulo: named,
  min: call('std::fmin'),
  max: call('std::fmax'),
  abs: call('std::fabs'),
  floor: guarded('whole', call('std::floor')),
  ceil: guarded('whole', call('std::ceil')),
  round: named,
  sqrt: guarded('finite', call('std::sqrt')),
  pow: guarded('finite', call('std::pow')),
  exp: guarded('finite', call('std::exp')),
  ln: guarded('finite', call('std::log')),
  log10: guarded('finite', call('std::log10')),
  sin: call('std::sin'),
  cos: call('std::cos'),
  atan2: ([y, x]) => `std::atan2(${y} + 0.0, ${x} + 0.0)`,
  div: named,
  distance: guarded('finite', named),

  list: (items, { type }) => `${cppType(type)}{${commaList(items)}}`,
  range: named,
  append: named,
  concat: named,
  include: named,
  flatMap: named,
  distinct: named,
  without: named,
  item: named,
  length: named,
  last: named,
  contains: named,
  indexOf: named,
  take: named,
  skip: named,
  reversed: named,
  filter: named,
  map: named,
  find: named,
  any: named,
  all: named,
  sum: (operands, expr) => named([...operands, `op::${checkOfSum(expr.type)}`], expr),
  minBy: named,
  maxBy: named,
  sortBy: named,
  allLeast: named,
  allGreatest: named,
  keyPart: ([key, index], { type }) => fromNumber(`${key}[${parseInt(index)}]`, type),
  reach: named,

  random: (ends, { type }) =>
    `op::${isWhole(type) ? 'randomWhole' : 'randomBetween'}(host, ${commaList(ends)})`,
  normal: roundedIfWhole(normalDraw, normalDraw),
  positionOf: ([node]) => `Ref<Point_>(new Point_(host.positionOf(${bare(node)})))`,
  reclaim: ([neighbour]) => `op::asAll<Data_>(host.reclaim(${bare(neighbour)}))`,

  nodes: unsupported,
  role: unsupported,
  nodesWith: unsupported,
  linked: unsupported,
  hopsBetween: unsupported,
  metric: unsupported,
  mean: unsupported,
  percentile: unsupported,
  previous: unsupported,
};
