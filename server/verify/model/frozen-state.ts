// A node's state as a text. Two states with one text behave alike, and the text gives the state back.

import type { NodeState, Scalar } from '../../../language/runtime/host';
import type { Manifest } from '../../../language/runtime/manifest';
import { createMarks, marksName } from '../../../language/runtime/marks';
import { createTable, isTable, put, slotAt, slotsOf } from '../../../language/runtime/tables';
import type { Slot, Table } from '../../../language/runtime/tables';
import { propertyName } from '../../../language/runtime/value-text';
import { Numbered } from '../tuples';

/** The first item of each array in the text. The numbers from `Object` on stand for an object's keys. */
const enum Tag {
  List,
  /** An object that has come before, which two names share. */
  Again,
  Table,
  Map,
  Infinite,
  Object,
}

type Fields = Record<string, unknown>;

/** What a text leaves out. */
export interface Selection {
  stores(name: string): boolean;
  fields(name: string): boolean;
  deadlines(store: string): boolean;
}

/** Differences between states that no code can see in a run. States that have no others get one text. */
export interface Unseen {
  /** The stores whose entries may have any order. */
  orders: Set<string>;
  /** The stores in which all deadlines after `end` are alike. */
  deadlines: Set<string>;
  end: number;
}

const ALL: Selection = { stores: () => true, fields: () => true, deadlines: () => true };

const byKey = (a: Slot, b: Slot): number => (String(a.key) < String(b.key) ? -1 : 1);

export class Freezer {
  private readonly shapes = new Numbered<string[]>();
  private readonly seen = new Map<object, number>();
  private selection = ALL;
  /** Every state of one protocol has the same properties. */
  private names: string[] | undefined;
  private readonly buffers: Set<string>;
  private readonly marks: Set<string>;

  constructor(
    { stores }: Manifest,
    private readonly unseen?: Unseen,
  ) {
    this.buffers = new Set(stores.flatMap(({ kind, name }) => (kind === 'buffer' ? propertyName(name) : [])));
    this.marks = new Set(stores.map(({ name }) => marksName(name)));
  }

  /** A text with a selection cannot be thawed. */
  freeze(state: NodeState, selection = ALL): string {
    this.names ??= Object.keys(state);
    this.seen.clear();
    this.selection = selection;
    let text = '[0';
    for (const name of this.names) {
      if (!selection.stores(name) || this.marks.has(name)) continue;
      const value = state[name];
      // Whether a buffer has set an alarm makes no difference here, since the search reads the deadlines.
      if (this.buffers.has(name)) text += `,${this.whole((value as Fields).held)}`;
      else text += `,${isTable(value) ? this.table(value, name) : this.text(value)}`;
    }
    return `${text}]`;
  }

  freezeValue(value: unknown): string {
    this.seen.clear();
    this.selection = ALL;
    return this.text(value);
  }

  private whole(value: unknown): string {
    const { selection } = this;
    this.selection = ALL;
    const text = this.text(value);
    this.selection = selection;
    return text;
  }

  private table(table: Table, name: string): string {
    if (table.size === 0) return `[${Tag.Table}]`;
    const slots = slotsOf(table);
    if (this.unseen?.orders.has(name)) slots.sort(byKey);
    const latest = this.unseen?.deadlines.has(name) ? this.unseen.end + 1 : Infinity;
    const withDeadlines = this.selection.deadlines(name);
    let text = `[${Tag.Table}`;
    for (const { key, keys, value, deadline } of slots)
      text += `,${this.text(key)},${JSON.stringify(keys)},${this.text(value)},${withDeadlines && deadline < Infinity ? Math.min(deadline, latest) : -1}`;
    return `${text}]`;
  }

  private text(value: unknown): string {
    if (typeof value === 'number')
      return Number.isFinite(value) ? `${value}` : `[${Tag.Infinite},${Math.sign(value)}]`;
    if (typeof value === 'string') return JSON.stringify(value);
    if (typeof value !== 'object' || value === null) return `${value ?? null}`;
    let text: string;
    if (Array.isArray(value)) {
      text = `[${Tag.List}`;
      for (const item of value) text += `,${this.text(item)}`;
    } else if (value instanceof Map) {
      // No code goes through a machine's instances.
      text = `[${Tag.Map}`;
      for (const key of [...value.keys()].sort()) text += `,${this.text(key)},${this.whole(value.get(key))}`;
    } else if (this.seen.has(value)) {
      text = `[${Tag.Again},${this.seen.get(value)}`;
    } else {
      this.seen.set(value, this.seen.size);
      const names = Object.keys(value);
      text = `[${Tag.Object + this.shapes.numberOf(names.join(), () => names)}`;
      for (const name of names)
        if (this.selection.fields(name)) text += `,${this.text((value as Fields)[name])}`;
    }
    return `${text}]`;
  }

  thaw(text: string): NodeState {
    const [parts, objects, state]: [unknown[], object[], NodeState] = [JSON.parse(text), [], {}];
    let at = 1;
    for (const name of this.names!) {
      const value = this.marks.has(name) ? createMarks() : this.valueOf(parts[at++], objects);
      state[name] = this.buffers.has(name) ? { held: value, armed: false } : value;
    }
    return state;
  }

  thawValue(text: string): unknown {
    return this.valueOf(JSON.parse(text), []);
  }

  private valueOf(part: unknown, objects: object[]): unknown {
    if (!Array.isArray(part)) return part;
    switch (part[0]) {
      case Tag.List:
        return part.slice(1).map(item => this.valueOf(item, objects));
      case Tag.Again:
        return objects[part[1]];
      case Tag.Infinite:
        return part[1] * Infinity;
      case Tag.Map: {
        const map = new Map<Scalar, unknown>();
        for (let at = 1; at < part.length; at += 2) map.set(part[at], this.valueOf(part[at + 1], objects));
        return map;
      }
      case Tag.Table: {
        const table = createTable();
        for (let at = 1; at < part.length; at += 4) {
          put(table, part[at], part[at + 1], this.valueOf(part[at + 2], objects), 0);
          const slot = slotAt(table, part[at])!;
          if (part[at + 3] >= 0) slot.armed = slot.deadline = part[at + 3];
        }
        return table;
      }
      default: {
        const object: Fields = {};
        objects.push(object);
        const names = this.shapes.values[part[0] - Tag.Object];
        for (let at = 0; at < names.length; at++) object[names[at]] = this.valueOf(part[at + 1], objects);
        return object;
      }
    }
  }
}
