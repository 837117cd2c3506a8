// Holds a layout against its packet's declared size.

import type { Expr, Local } from '../../lowered/code';
import { memberOf } from '../../lowered/declarations';
import type { LayoutRow, Protocol, Struct } from '../../lowered/declarations';
import { pathOf } from '../../lowered/wire';
import { bitsOf } from '../../runtime/layouts/format';

/** Bytes for the packet (''), for each item of a list ('a'), for each item of a list in those items ('a/b'), and so on. */
type Terms = Map<string, number>;

const within = (outer: string, list: Expr): string => `${outer && `${outer}/`}${pathOf(list).join('.')}`;

function sum(...all: Terms[]): Terms {
  const total: Terms = new Map();
  for (const [key, bytes] of all.flatMap(terms => [...terms])) total.set(key, (total.get(key) ?? 0) + bytes);
  return total;
}

const times = (terms: Terms, factor: number): Terms =>
  new Map([...terms].map(([key, bytes]) => [key, bytes * factor]));

function termsOfRows(rows: LayoutRow[], key = ''): Terms {
  return sum(
    ...rows.map(row =>
      row.kind === 'list'
        ? termsOfRows(row.rows, within(key, row.place))
        : new Map([[key, (bitsOf(row) ?? 0) / 8]]),
    ),
  );
}

function isPartOf(expr: Expr, owner: Local): boolean {
  return expr.kind === 'field' ? isPartOf(expr.record, owner) : expr.kind === 'local' && expr.local === owner;
}

/** Undefined for what is not a sum of constants and counts. */
function termsOf(expr: Expr, owner: Local, key: string, protocol: Protocol, depth = 0): Terms | undefined {
  const inner = (part: Expr): Terms | undefined => termsOf(part, owner, key, protocol, depth + 1);
  // Constants that depend on each other are reported elsewhere.
  if (depth > 200) return undefined;
  if (expr.kind === 'literal') return new Map([[key, Number(expr.value)]]);
  const param = expr.kind === 'param' && memberOf(protocol, 'param', expr.name);
  if (param && param.constant) return inner(param.value);
  if (expr.kind !== 'operation') return undefined;
  const [first, second] = expr.operands;
  if (expr.operation === 'convert') return inner(first);
  if (expr.operation === 'length')
    return isPartOf(first, owner) ? new Map([[within(key, first), 1]]) : undefined;
  if (expr.operation === 'sum' && second.kind === 'lambda' && isPartOf(first, owner))
    return termsOf(second.body, second.parameter, within(key, first), protocol, depth + 1);
  const [a, b] = expr.operands.map(inner);
  if (expr.operation === 'negate') return a && times(a, -1);
  if (!a || !b) return undefined;
  if (expr.operation === 'add' || expr.operation === 'subtract')
    return sum(a, times(b, expr.operation === 'add' ? 1 : -1));
  const [constant, other] = a.size === 1 && a.has(key) ? [a, b] : [b, a];
  return expr.operation === 'multiply' && constant.size === 1 && constant.has(key)
    ? times(other, constant.get(key)!)
    : undefined;
}

/** The size as one would declare it. */
function sizeText(rows: LayoutRow[], owner = '', depth = 0): string {
  const lists = rows.flatMap(row => {
    if (row.kind !== 'list') return [];
    const list = [...(owner ? [owner] : []), ...pathOf(row.place)].join('.');
    const item = `item${depth || ''}`;
    const each = sizeText(row.rows, item, depth + 1);
    return row.rows.some(({ kind }) => kind === 'list')
      ? `${list}.sum(${item} => ${each})`
      : `${each} * ${list}.count`;
  });
  return [`${termsOfRows(rows).get('') ?? 0}B`, ...lists].join(' + ');
}

/** `rows` include the header's. */
export function sizeProblem(rows: LayoutRow[], record: Struct, protocol: Protocol): string | undefined {
  const parts = record.sizes.map(({ value, subject }) => termsOf(value, subject, '', protocol));
  const laidOut = `This layout takes ${sizeText(rows)}`;
  if (parts.some(part => !part))
    return `${laidOut}. The size of ${record.name} cannot be held against that: write it with numbers, constants and counts.`;
  const difference = sum(times(termsOfRows(rows), -1), ...(parts as Terms[]));
  return [...difference.values()].every(bytes => bytes === 0)
    ? undefined
    : `${laidOut}, but ${record.name} is declared with another size. Make the two agree.`;
}
