import type { JSX } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import type { TableView } from '../../server/messages/panel';
import { Link } from '../controls';
import { send } from './model';
import type { Shown } from './model';

const SIGNS = { added: '+', removed: '−', changed: '•' };

function changeOf({ change, cells }: TableView['rows'][0]): keyof typeof SIGNS | undefined {
  return change ?? (cells.some(cell => cell.was !== undefined) ? 'changed' : undefined);
}

function Table({ table }: { table: TableView }): JSX.Element {
  const { name, columns, keys, rows, omitted } = table;
  return (
    <table data-table={name}>
      <caption>
        {name}
        {omitted > 0 && <span class="muted"> ({omitted} more rows; the debugger's Variables has all)</span>}
      </caption>
      <thead>
        <tr>
          <td />
          {columns.map(column => (
            <th scope="col">{column}</th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map(row => {
          const change = changeOf(row);
          return (
            <tr class={change}>
              <td class="sign" aria-label={change} title={change}>
                {change && SIGNS[change]}
              </td>
              {row.cells.map(({ text, was }, column) => (
                <td
                  class={was !== undefined ? 'changed' : column < keys ? 'key' : undefined}
                  title={was === undefined ? text : `${text}, was ${was}`}
                >
                  {was !== undefined && was.length < 14 && <del>{was}</del>}
                  {text}
                </td>
              ))}
            </tr>
          );
        })}
      </tbody>
    </table>
  );
}

/** The tables that the step changed come first. */
export function NodeTables({ info, view }: Shown): JSX.Element {
  const { node, facts, tables } = view.node;
  const { pausedAt } = view;
  const ref = useRef<HTMLDivElement>(null);
  const isChanged = (table: TableView): number => Number(table.rows.some(changeOf));
  useEffect(() => {
    const scroller = ref.current!;
    const row = scroller.querySelector('tr.added, tr.removed, tr.changed')?.getBoundingClientRect();
    const box = scroller.getBoundingClientRect();
    if (row && (row.top < box.top || row.bottom > box.bottom))
      scroller.scrollTop += row.top - box.top - box.height / 2;
  }, [view.row?.step, pausedAt?.range.start.line]);
  return (
    <div
      class="scroller tables"
      ref={ref}
      tabIndex={0}
      role="group"
      aria-label={`The state of ${info.nodes[node]}`}
    >
      <p class="muted">
        {info.nodes[node]} · {facts}
        {pausedAt && node === view.row?.node && (
          <>
            {' · '}
            <Link title="Where the debugger waits" onClick={() => send({ kind: 'reveal', span: pausedAt })}>
              before line {pausedAt.range.start.line + 1}
            </Link>
          </>
        )}
      </p>
      {tables
        .toSorted((a, b) => isChanged(b) - isChanged(a))
        .map(table => (
          <Table table={table} />
        ))}
    </div>
  );
}
