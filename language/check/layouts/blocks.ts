// Checks that the lines in one pair of braces can be read back in just one way.

import type { LayoutRow } from '../../lowered/declarations';
import { pathOf } from '../../lowered/wire';
import { bitsOf } from '../../runtime/layouts/format';
import type { Span } from '../../runtime/source';
import type { FileContext } from '../file-context';
import type { CheckedRow } from './rows';

export type BlockKind = 'layout' | 'item' | 'header' | 'other' | 'extension';

export interface Block {
  kind: BlockKind;
  rows: CheckedRow[];
  span: Span;
  /** Whether nothing can follow it in a datagram. */
  isLast: boolean;
}

const COMMON: LayoutRow['kind'][] = ['constant', 'unused', 'length'];
const ALLOWED: Record<BlockKind, LayoutRow['kind'][]> = {
  layout: [...COMMON, 'number', 'flag', 'count', 'list', 'also'],
  item: [...COMMON, 'number', 'flag', 'count', 'list'],
  header: [...COMMON, 'number'],
  other: [...COMMON, 'type', 'fields'],
  extension: [...COMMON, 'type', 'fields'],
};
const PLACES: Record<BlockKind, string> = {
  layout: 'a layout',
  item: "a 'for'",
  header: 'a header',
  other: "'other'",
  extension: "'extension'",
};

const nameOf = (row: LayoutRow): string => ('place' in row ? pathOf(row.place).join('.') : '');

function rowProblem(
  row: LayoutRow,
  before: LayoutRow[],
  after: LayoutRow[],
  block: Block,
): string | undefined {
  if (!ALLOWED[block.kind].includes(row.kind)) return `This line cannot stand in ${PLACES[block.kind]}.`;
  const among = (rows: LayoutRow[], kind: LayoutRow['kind']): LayoutRow[] =>
    rows.filter(other => other.kind === kind && nameOf(other) === nameOf(row));
  if (!['constant', 'unused', 'also'].includes(row.kind) && among(before, row.kind).length > 0)
    return 'This is laid out twice. Remove one line.';
  const offset = before.reduce((sum, other) => sum + (bitsOf(other) ?? 0), 0);
  const hasEnd = block.isLast || before.some(({ kind }) => kind === 'length');
  switch (row.kind) {
    case 'number':
      if (block.kind === 'header' && row.type.kind !== 'int') return "A header's field is an int.";
      return row.place.type.kind === 'optional' && among(before, 'flag').length === 0
        ? "This may be none. Before it, add a line '1 bit … == none'."
        : undefined;
    case 'flag':
      return among(after, 'number').length > 0 ? undefined : 'A flag must come before the line of its field.';
    case 'count':
      return among(after, 'list').length > 0 ? undefined : "A count must come before the 'for' of its list.";
    case 'length':
      return row.of === 'rest' && (offset + row.bits) % 8 !== 0
        ? 'This length must end with a whole byte.'
        : undefined;
    case 'list':
    case 'fields':
      if (offset % 8 !== 0) return `This must begin with a new byte, but ${offset} bits come before it.`;
      if (among(before, 'count').length > 0 || (hasEnd && after.length === 0)) return undefined;
      return row.kind === 'list'
        ? "A reader cannot tell where this list ends. Put its count before it, or put it last, after a 'length'."
        : "A reader cannot tell where the fields end. Put them last, after a 'length'.";
    default:
      return undefined;
  }
}

/** Returns whether all is well. */
export function checkBlock(block: Block, file: FileContext): boolean {
  const rows = block.rows.map(({ row }) => row);
  const problems: [Span, string][] = block.rows.flatMap(({ row, span }, index) => {
    const problem = rowProblem(row, rows.slice(0, index), rows.slice(index + 1), block);
    return problem ? [[span, problem]] : [];
  });
  const bits = rows.reduce((sum, row) => sum + (bitsOf(row) ?? 0), 0);
  const lacks = (kind: LayoutRow['kind']): boolean =>
    ALLOWED[block.kind].includes(kind) && !rows.some(row => row.kind === kind);
  if (problems.length === 0) {
    if (bits % 8 !== 0)
      problems.push([block.span, `These lines have ${bits} bits, which is not a whole number of bytes.`]);
    else if (lacks('type') || lacks('fields'))
      problems.push([
        block.span,
        `${PLACES[block.kind]} needs a line 'type … bits in …' and a line 'fields'.`,
      ]);
    else if (bits === 0) problems.push([block.span, 'These lines must have at least one byte of their own.']);
  }
  for (const [span, problem] of problems) file.report('invalid-layout', span, problem);
  const lists = block.rows.map(
    ({ inner, span }) => !inner || checkBlock({ kind: 'item', rows: inner, span, isLast: false }, file),
  );
  return problems.length === 0 && lists.every(Boolean);
}
