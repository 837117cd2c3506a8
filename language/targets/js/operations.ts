import type { Expr, Operation } from '../../lowered/code';
import { TIME, isWhole, sameType } from '../../types/types';
import { bare, commaList } from '../parentheses';
import { checkOfSum } from '../sums';

/** `site` gives the number under which a fault in this operation is reported. */
type Form = (operands: string[], expr: Expr & { kind: 'operation' }, site: () => number) => string;

export const OPERATORS: Partial<Record<Operation, string>> = {
  equal: '==',
  sameList: '==',
  sameSet: '==',
  notEqual: '!=',
  less: '<',
  atMost: '<=',
  greater: '>',
  atLeast: '>=',
};

const same: Form = ([operand]) => operand;
const infix =
  (operator: string): Form =>
  ([a, b]) =>
    `(${a} ${operator} ${b})`;
const call =
  (name: string, ...more: string[]): Form =>
  operands =>
    `${name}(${commaList([...operands, ...more])})`;
const checked =
  (name: string): Form =>
  (operands, _, site) =>
    `$rt.${name}(${commaList([...operands, site()])})`;
const method =
  (name: string): Form =>
  ([items, ...rest]) =>
    `${items}.${name}(${commaList(rest)})`;
const orNone =
  (form: Form): Form =>
  (...given) =>
    `(${form(...given)} ?? null)`;
const guarded =
  (check: string, form: Form): Form =>
  (operands, expr, site) =>
    `$rt.${check}(${commaList([form(operands, expr, site), site()])})`;
const rounded = (form: Form): Form => guarded('whole', (...given) => `Math.round(${bare(form(...given))})`);
const roundedIfWhole =
  (form: Form, otherwise: Form): Form =>
  (operands, expr, site) =>
    (isWhole(expr.type) ? rounded(form) : otherwise)(operands, expr, site);

const summed =
  (form: Form): Form =>
  (operands, expr, site) =>
    guarded(checkOfSum(expr.type), form)(operands, expr, site);

const normalDraw: Form = (operands, ...rest) => checked('normal')(['$h', ...operands], ...rest);

export const FORMS: Record<Operation, Form> = {
  convert: same,
  unwrap: same,
  address: same,
  toSeconds: ([time]) => `(${time} / 1e9)`,
  fromSeconds: rounded(([seconds]) => `${seconds} * 1e9`),

  not: ([operand]) => `(!${operand})`,
  and: infix('&&'),
  or: infix('||'),
  choose: ([condition, a, b]) => `(${condition} ? ${a} : ${b})`,
  orElse: infix('??'),
  andThen: call('$rt.andThen'),
  bind: ([value, use]) => `(${use})(${bare(value)})`,
  equal: infix('==='),
  notEqual: infix('!=='),
  less: infix('<'),
  atMost: infix('<='),
  greater: infix('>'),
  atLeast: infix('>='),
  sameList: call('$rt.sameList'),
  sameSet: call('$rt.sameSet'),

  negate: ([operand]) => `(0 - ${operand})`,
  add: summed(infix('+')),
  subtract: summed(infix('-')),
  multiply: roundedIfWhole(infix('*'), guarded('finite', infix('*'))),
  divide: roundedIfWhole(checked('divide'), checked('divide')),
  modulo: checked('modulo'),
  min: call('Math.min'),
  max: call('Math.max'),
  abs: call('Math.abs'),
  floor: guarded('whole', call('Math.floor')),
  ceil: guarded('whole', call('Math.ceil')),
  round: guarded('whole', call('Math.round')),
  sqrt: guarded('finite', call('Math.sqrt')),
  pow: guarded('finite', call('$rt.pow')),
  exp: guarded('finite', call('$rt.exp')),
  ln: guarded('finite', call('$rt.ln')),
  log10: guarded('finite', call('$rt.log10')),
  sin: guarded('finite', call('$rt.sin')),
  cos: guarded('finite', call('$rt.cos')),
  atan2: call('$rt.angle'),
  div: checked('div'),
  distance: guarded('finite', call('$rt.distance')),

  list: items => (items.length === 0 ? '$rt.EMPTY' : `[${commaList(items)}]`),
  range: checked('range'),
  append: checked('append'),
  concat: checked('concat'),
  include: checked('include'),
  flatMap: checked('flatMap'),
  distinct: call('$rt.distinct'),
  without: call('$rt.without'),
  item: orNone(([items, index]) => `${items}[${bare(index)}]`),
  length: ([items]) => `${items}.length`,
  last: orNone(([items]) => `${items}.at(-1)`),
  contains: method('includes'),
  indexOf: call('$rt.indexOf'),
  take: ([items, count]) => `${items}.slice(0, Math.max(0, ${bare(count)}))`,
  skip: ([items, count]) => `${items}.slice(Math.max(0, ${bare(count)}))`,
  reversed: method('toReversed'),
  filter: method('filter'),
  map: method('map'),
  find: orNone(method('find')),
  any: method('some'),
  all: method('every'),
  sum: (operands, { type }, site) =>
    `$rt.sum(${commaList([...operands, `$rt.${checkOfSum(type)}`, site()])})`,
  minBy: call('$rt.extreme', '1'),
  maxBy: call('$rt.extreme', '-1'),
  sortBy: call('$rt.sortBy'),
  allLeast: call('$rt.extremes', '1'),
  allGreatest: call('$rt.extremes', '-1'),
  keyPart: ([key, index]) => `${key}[${index}]`,
  reach: call('$rt.reach'),

  random: (ends, expr, site) =>
    `$rt.${isWhole(expr.type) ? 'randomWhole' : 'randomBetween'}($h, ${commaList([...ends, site()])})`,
  normal: roundedIfWhole(normalDraw, normalDraw),
  positionOf: ([node], _, site) => `$rt.positionOf($h, ${commaList([node, site()])})`,
  reclaim: call('$h.reclaim'),

  nodes: call('$w.nodes'),
  role: call('$w.role'),
  nodesWith: call('$w.nodesWith'),
  linked: call('$w.linked'),
  hopsBetween: call('$w.hopsBetween'),
  metric: (operands, _, site) => `$w.metric(${commaList([...operands, site()])})`,
  mean: ([values], { type }, site) =>
    `${sameType(type, TIME) ? 'Math.round' : ''}($w.mean(${commaList([values, site()])}))`,
  percentile: (operands, _, site) => `$w.percentile(${commaList([...operands, site()])})`,
  previous: ([value]) => `($s => ${value})($w.previous())`,
};
