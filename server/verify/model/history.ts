// What has happened on the way to a state, as far as expectations ask about it. Most ask about nothing.

import type { Manifest } from '../../../language/runtime/manifest';
import type { Expectation } from '../../../language/scenario/scenario';
import { Numbered } from '../tuples';
import type { Deeds } from './search-host';

/** The figures that need no clock. */
export const TIMELESS_FIGURES =
  'sent delivered pdr duplicates routeLosses controlPackets transmissions counted'.split(' ');
/** These also need none, but are known only when nothing is in flight. */
export const FINAL_FIGURES = ['dropped', 'held', 'drops'];

type Facts = Record<string, number | string>;

export class Histories {
  /** Whether every state has the history 0. */
  readonly isEmpty: boolean;
  private readonly all = new Numbered<Facts>();
  private readonly followers = new WeakMap<Deeds, Map<number, number>>();
  private readonly figures: Set<string>;

  constructor(
    private readonly expectations: Expectation[],
    private readonly manifests: Manifest[],
  ) {
    const figures = expectations.flatMap(each => (each.kind === 'condition' ? each.reads.figures : []));
    this.figures = new Set(figures.flatMap(({ name, argument }) => [name, `${name} ${argument}`]));
    this.isEmpty =
      figures.length === 0 && expectations.every(({ kind }) => kind !== 'fired' && kind !== 'path');
    this.all.numberOf('[]', () => ({}));
  }

  after(history: number, node: number, deeds: Deeds): number {
    if (!this.followers.has(deeds)) this.followers.set(deeds, new Map());
    const followers = this.followers.get(deeds)!;
    if (!followers.has(history)) {
      const facts = this.withDeeds({ ...this.all.values[history] }, node, deeds);
      followers.set(
        history,
        this.all.numberOf(JSON.stringify(Object.entries(facts).sort()), () => facts),
      );
    }
    return followers.get(history)!;
  }

  /** Whether the deeds leave a mark in any history. */
  changes(node: number, deeds: Deeds): boolean {
    return this.after(0, node, deeds) !== 0;
  }

  private withDeeds(facts: Facts, node: number, deeds: Deeds): Facts {
    const asks = (...names: string[]): boolean => names.some(name => this.figures.has(name));
    const add = (key: string, amount: number, most = Infinity): void => {
      if (amount !== 0) facts[key] = Math.min(most, Number(facts[key] ?? 0) + amount);
    };
    if (asks('delivered', 'pdr', 'duplicates', ...FINAL_FIGURES))
      for (const { id } of deeds.delivered) add(`delivered ${id}`, 1, asks('duplicates') ? Infinity : 1);
    if (asks('drops')) for (const [id, reason] of deeds.dropped) facts[`dropped ${id}`] = reason;
    if (asks('routeLosses')) add('routeLosses null', deeds.routeLosses);
    if (asks('controlPackets')) add('controlPackets null', deeds.sent.filter(type => type !== 'Data').length);
    for (const type of deeds.sent) if (asks(`transmissions ${type}`)) add(`transmissions ${type}`, 1);
    for (const [counter, amount] of deeds.counted)
      if (asks(`counted ${counter}`)) add(`counted ${counter}`, amount);
    this.expectations.forEach((each, index) => {
      if (each.kind === 'fired' && (each.node ?? node) === node) {
        const firings = deeds.fired.filter(rule => this.manifests[node].rules[rule].name === each.rule);
        add(`expectation ${index}`, firings.length, (each.times ?? 0) + 1);
      }
      if (each.kind !== 'path' || each.destination !== node) return;
      for (const { trail } of deeds.delivered.filter(({ source }) => source === each.source)) {
        const nodes = [node];
        for (let rest = trail; rest; rest = rest.before) nodes.unshift(rest.node);
        facts[`expectation ${index}`] = Number(nodes.join() === each.nodes.join());
      }
    });
    return facts;
  }

  holds(history: number, expectation: Expectation & { kind: 'fired' | 'path' }): boolean {
    const count = Number(
      this.all.values[history][`expectation ${this.expectations.indexOf(expectation)}`] ?? 0,
    );
    return expectation.kind === 'fired' && expectation.times !== null
      ? count === expectation.times
      : count > 0;
  }

  /** `kept` are the ids of the data that nodes keep. */
  figure(history: number, name: string, argument: string | null, sent: number, kept: number[]): number {
    const facts = this.all.values[history];
    const ids = Array.from({ length: sent }, (_, id) => id);
    const missing = ids.filter(id => !facts[`delivered ${id}`]);
    const dropped = missing.filter(id => !kept.includes(id));
    const delivered = sent - missing.length;
    const figures: Record<string, number | undefined> = {
      sent,
      delivered,
      pdr: sent > 0 ? delivered / sent : 0,
      duplicates: ids.reduce((sum, id) => sum + Number(facts[`delivered ${id}`] ?? 0), -delivered),
      held: missing.length - dropped.length,
      dropped: dropped.length,
      drops: dropped.filter(id => (facts[`dropped ${id}`] ?? 'not received') === argument).length,
    };
    return figures[name] ?? Number(facts[`${name} ${argument}`] ?? 0);
  }
}
