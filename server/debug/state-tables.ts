import type { Host, NodeState } from '../../language/runtime/host';
import type { MachineInfo, Manifest, StoreInfo } from '../../language/runtime/manifest';
import type { DataBuffer } from '../../language/runtime/buffers';
import { entriesOf } from '../../language/runtime/inspection';
import type { Instance } from '../../language/runtime/machines';
import { keyedName, propertyName, timeText, valueText } from '../../language/runtime/value-text';
import type { Naming } from '../../language/runtime/value-text';
import type { Typed } from '../../language/runtime/value-types';
import type { TableView } from '../messages/views';

const MOST_ROWS = 150;

interface Sheet {
  name: string;
  columns: string[];
  keys: number;
  /** By the row's identity. */
  rows: Map<string, string[]>;
}

export function instancesOf(state: NodeState, machine: MachineInfo): Instance[] {
  return [...(state[propertyName(machine.name)] as Map<unknown, Instance>).values()];
}

/** Lays a node's state out as tables of text. */
class Sheets {
  constructor(
    private readonly state: NodeState,
    private readonly manifest: Manifest,
    private readonly naming: Naming,
    private readonly host: Host,
  ) {}

  all(): Sheet[] {
    const { stores, machines, variables } = this.manifest;
    const timers = stores
      .filter(store => store.kind === 'timer')
      .flatMap(store =>
        this.slots(store).map(slot => [
          keyedName(store.name, store.keys, slot.keys, this.naming),
          timeText(slot.deadline),
        ]),
      );
    return [
      ...stores.filter(store => store.kind === 'table').map(store => this.table(store)),
      ...machines.map(machine => this.machine(machine)),
      ...stores.filter(store => store.kind === 'buffer').map(store => this.buffer(store)),
      sheet('timers', ['timer', 'rings at'], 1, timers),
      sheet(
        'variables',
        ['name', 'value'],
        1,
        variables.map(variable => [variable.name, ...this.fields(this.state, [variable])]),
      ),
    ];
  }

  private slots(store: StoreInfo): ReturnType<typeof entriesOf> {
    return entriesOf(this.state, store.name, this.host);
  }

  private fields(record: unknown, fields: readonly Typed[]): string[] {
    return fields.map(({ name, type }) =>
      valueText((record as NodeState)[propertyName(name)], type, this.naming),
    );
  }

  private keys(values: readonly unknown[], keys: Typed[]): string[] {
    return values.map((value, index) => valueText(value, keys[index].type, this.naming));
  }

  private table(store: StoreInfo): Sheet {
    const { name, keys, value } = store;
    // A record's field that is named like a key is taken to repeat it.
    const fields =
      value?.kind === 'record'
        ? this.naming.fieldsOf(value.name).filter(field => !keys.some(key => key.name === field.name))
        : undefined;
    const columns = [...keys, ...(fields ?? (value ? [{ name: 'value' }] : []))].map(column => column.name);
    const rows = this.slots(store).map(slot => [
      ...this.keys(slot.keys, keys),
      ...(fields
        ? this.fields(slot.value, fields)
        : value
          ? [valueText(slot.value, value, this.naming)]
          : []),
      slot.deadline === Infinity ? 'never' : timeText(slot.deadline),
    ]);
    return sheet(name, [...columns, 'expires at'], keys.length, rows);
  }

  private machine(machine: MachineInfo): Sheet {
    const { name, keys, variables } = machine;
    const columns = [...keys.map(key => key.name), 'state', ...variables.map(variable => variable.name)];
    const rows = instancesOf(this.state, machine).map(each => [
      ...this.keys(each.$keys, keys),
      each.$state,
      ...this.fields(each, variables),
    ]);
    return sheet(name, columns, keys.length, rows);
  }

  private buffer({ name }: StoreInfo): Sheet {
    const { held } = this.state[propertyName(name)] as DataBuffer;
    const rows = held.map(({ data }) => [
      `#${data.id}`,
      this.naming.nodeName(data.source),
      this.naming.nodeName(data.destination),
    ]);
    return sheet(name, ['data', 'source', 'destination'], 1, rows);
  }
}

function sheet(name: string, columns: string[], keys: number, rows: string[][]): Sheet {
  return { name, columns, keys, rows: new Map(rows.map(row => [row.slice(0, keys).join(), row])) };
}

/** The tables of `after` that have any rows, with what differs from `before` marked. */
export function tablesOf(
  before: NodeState,
  after: NodeState,
  manifest: Manifest,
  naming: Naming,
  host: Host,
): TableView[] {
  const sheets = new Sheets(after, manifest, naming, host).all();
  const earlier = before === after ? sheets : new Sheets(before, manifest, naming, host).all();
  return sheets.flatMap(({ name, columns, keys, rows: present }, index) => {
    const old = earlier[index].rows;
    const rows: TableView['rows'] = [...present].map(([key, texts]) => {
      const was = old.get(key);
      const cells = texts.map((text, column) =>
        was && was[column] !== text ? { text, was: was[column] } : { text },
      );
      return was ? { cells } : { cells, change: 'added' };
    });
    for (const [key, texts] of old)
      if (!present.has(key)) rows.push({ cells: texts.map(text => ({ text })), change: 'removed' });
    const changed = (row: TableView['rows'][0]): boolean =>
      !!row.change || row.cells.some(cell => cell.was !== undefined);
    const shown = rows.filter((row, place) => place < MOST_ROWS || changed(row)).slice(0, 2 * MOST_ROWS);
    return rows.length > 0 ? [{ name, columns, keys, rows: shown, omitted: rows.length - shown.length }] : [];
  });
}
