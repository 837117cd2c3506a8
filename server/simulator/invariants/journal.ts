import type { DataBuffer } from '../../../language/runtime/buffers';
import type { Scalar } from '../../../language/runtime/host';
import { WHOLE } from '../../../language/runtime/inspection';
import type { Journal } from '../../../language/runtime/inspection';
import type { Instance } from '../../../language/runtime/machines';
import { slotAt } from '../../../language/runtime/tables';
import type { Slot, Table } from '../../../language/runtime/tables';

/** A property of an object, or an entry of a Map, with the value that it had. */
interface Cell {
  owner: object;
  name: Scalar;
  value: unknown;
}

type Properties = Record<string, unknown>;

const get = (owner: object, name: Scalar): unknown =>
  owner instanceof Map ? owner.get(name) : (owner as Properties)[name as string];

function set({ owner, name }: Cell, value: unknown): void {
  if (!(owner instanceof Map)) (owner as Properties)[name as string] = value;
  else if (value === undefined) owner.delete(name);
  else owner.set(name, value);
}

/** Lists never change, so a new one with the same items is no news. */
const isSame = (a: unknown, b: unknown): boolean =>
  a === b ||
  (Array.isArray(a) &&
    Array.isArray(b) &&
    a.length === b.length &&
    a.every((item, index) => item === b[index]));

export type Change = (owner: object, part: Scalar) => void;

/** The writes since it was last cleared, from which it can tell what changed, and undo them for a moment. */
export class WriteJournal implements Journal {
  private cells: Cell[] = [];
  private properties: Cell[] = [];
  private entries: { table: Table; key: Scalar; slot: Slot | null; value: unknown }[] = [];
  private others: { owner: object; part: Scalar }[] = [];
  private isUndone = false;

  private keep(owner: object, ...names: Scalar[]): void {
    for (const name of names) this.cells.push({ owner, name, value: get(owner, name) });
  }

  property(owner: object, name: string): void {
    const cell = { owner, name, value: (owner as Properties)[name] };
    this.cells.push(cell);
    this.properties.push(cell);
  }

  /** Keeps all that `put` and `erase` can touch. */
  entry(table: Table, key: Scalar): void {
    const slot = slotAt(table, key);
    const { order, bySmallKey, byOtherKey } = table;
    this.entries.push({ table, key, slot, value: slot?.value });
    this.keep(table, 'size', 'order', 'bySmallKey', 'byOtherKey');
    this.keep(order, 'length', Math.max(0, order.length - 1), order.length);
    if (typeof key === 'number' && key in bySmallKey) this.keep(bySmallKey, key);
    if (byOtherKey) this.keep(byOtherKey, key);
    if (slot) this.keep(slot, 'key', 'value', 'deadline');
  }

  instance(machine: Map<Scalar, Instance>, key: Scalar): void {
    const instance = machine.get(key);
    this.others.push({ owner: machine, part: key });
    if (instance) this.keep(instance, ...Object.keys(instance));
    else this.keep(machine, key);
  }

  buffer(buffer: DataBuffer): void {
    this.others.push({ owner: buffer, part: WHOLE });
    this.keep(buffer, 'held');
    buffer.held = [...buffer.held];
  }

  /** A write that left the value as it was is no change. */
  forEachChange(change: Change): void {
    for (const { owner, name, value } of this.properties)
      if (!isSame((owner as Properties)[name as string], value)) change(owner, name);
    for (const { table, key, slot, value } of this.entries)
      if (slotAt(table, key) !== slot || slot?.value !== value) change(table, key);
    for (const { owner, part } of this.others) change(owner, part);
  }

  clear(): void {
    if (this.cells.length > 0) [this.cells, this.properties, this.entries, this.others] = [[], [], [], []];
  }

  undone<T>(work: () => T): T {
    const { cells } = this;
    if (cells.length === 0 || this.isUndone) return work();
    const present = cells.map(({ owner, name }) => get(owner, name));
    for (let index = cells.length - 1; index >= 0; index--) set(cells[index], cells[index].value);
    this.isUndone = true;
    try {
      return work();
    } finally {
      this.isUndone = false;
      cells.forEach((cell, index) => set(cell, present[index]));
      // Putting back an item past an array's end has made the array longer.
      cells.forEach((cell, index) => cell.name === 'length' && set(cell, present[index]));
    }
  }
}
