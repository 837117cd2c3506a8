import type { Expr } from '../lowered/code';
import type { Protocol } from '../lowered/declarations';
import { wireFormatOf } from '../lowered/wire';
import type { Path, Row, WireFormat } from '../runtime/layouts/format';

/** The format as plain data, in which each value that depends on parameters is a place in `values`. */
export function plainWireOf(protocol: Protocol): { format: WireFormat; values: Expr[] } | undefined {
  const wire = wireFormatOf(protocol);
  if (!wire) return undefined;
  const values: Expr[] = [];
  const placeOf = (value: Expr): number => values.push(value) - 1;
  const plain = (rows: Row<Path, Expr>[]): Row<Path, number>[] =>
    rows.map(row => {
      if (row.kind === 'list') return { ...row, rows: plain(row.rows) };
      return 'value' in row ? { ...row, value: row.value && placeOf(row.value) } : row;
    });
  const format = {
    port: placeOf(wire.port),
    header: wire.header && plain(wire.header),
    other: wire.other && plain(wire.other),
    extension: wire.extension && plain(wire.extension),
    room: wire.room,
    messages: wire.messages.map(({ ttl, rows, ...rest }) => ({
      ...rest,
      ttl: ttl && placeOf(ttl),
      rows: rows && plain(rows),
    })),
  };
  return { format, values };
}
