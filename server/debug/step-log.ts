import { BROADCAST } from '../../language/runtime/host';
import type { Filter, Row, StepKind } from '../messages/views';
import type { Segment } from '../simulator/core/frames';
import { dataText } from '../simulator/narration';
import { Columns, Texts, firstWhere } from './columns';

/** In the `rule` column, what stands for a step that is no firing. */
export const NOTES = { unhandled: -1, drop: -2, change: -3, violation: -4, fault: -5, send: -6 } as const;
const NOTE_KINDS: StepKind[] = ['unhandled', 'drop', 'change', 'violation', 'fault', 'send'];

/** What set a step off. For `other` the subject is the whole text; for the rest it is the packet's type. */
export const SOURCES = ['other', 'originate', 'receive', 'overhear', 'failure'] as const;
export const DEEDS = ['send', 'deliver', 'buffer', 'drop'] as const;

/** A few numbers about every step of a run: enough to list, filter and link steps without running them again. */
export class StepLog {
  /** The violations that are of an `always expect`. */
  readonly lapses = new Set<number>();
  readonly texts = new Texts();
  readonly steps = new Columns({
    time: new Float64Array(),
    /** The simulation's step that it is part of. */
    event: new Int32Array(),
    node: new Int16Array(),
    /** A place in `ruleNames`, or one of NOTES. */
    rule: new Int16Array(),
    source: new Uint8Array(),
    subject: new Int32Array(),
    peer: new Int16Array(),
    /** The data packet's number, or -1. */
    data: new Int32Array(),
    /** The step that led to it, or -1. */
    cause: new Int32Array(),
  });
  readonly deeds = new Columns({
    step: new Int32Array(),
    kind: new Uint8Array(),
    /** A packet's type, or a drop's reason. */
    subject: new Int32Array(),
    peer: new Int16Array(),
    data: new Int32Array(),
  });
  /** Why the link layer gave up, for the steps of a `failure`. */
  /** What each data packet of a TCP flow is, by its id. */
  readonly segments = new Map<number, Segment>();
  readonly failures = new Map<number, string>();
  /** The steps behind one of the overview's numbers, in order. */
  stepsInGroup: (group: string) => Int32Array = () => new Int32Array();
  private group: { key: string; steps: Int32Array } | undefined;
  private selection: { key: string; scanned: number; passing: Columns<{ step: Int32Array }> } | undefined;

  constructor(
    readonly nodeNames: string[],
    readonly ruleNames: string[],
  ) {}

  get length(): number {
    return this.steps.length;
  }

  kindOf(step: number): StepKind {
    return NOTE_KINDS[-1 - this.steps.data.rule[step]] ?? 'firing';
  }

  /** The steps of one event are neighbours. */
  firstOfEvent(event: number): number {
    return firstWhere(this.length, step => this.steps.data.event[step] >= event);
  }

  /** The last step at or before a time, or -1. */
  lastAt(time: number): number {
    return firstWhere(this.length, step => this.steps.data.time[step] > time) - 1;
  }

  deedsOf(step: number): number[] {
    const { length, data } = this.deeds;
    const found: number[] = [];
    for (
      let deed = firstWhere(length, index => data.step[index] >= step);
      deed < length && data.step[deed] === step;
      deed++
    )
      found.push(deed);
    return found;
  }

  drops(step: number): boolean {
    return this.deedsOf(step).some(deed => DEEDS[this.deeds.data.kind[deed]] === 'drop');
  }

  private packetText(subject: number, data: number): string {
    return data >= 0 ? dataText(data, this.segments.get(data)) : this.texts.all[subject];
  }

  private deedText(deed: number): string {
    const { kind, subject, peer, data } = this.deeds.data;
    const packet = this.packetText(subject[deed], data[deed]);
    const verb = DEEDS[kind[deed]];
    if (verb === 'send')
      return peer[deed] === BROADCAST
        ? `broadcast ${packet}`
        : `send ${packet} to ${this.nodeNames[peer[deed]]}`;
    return verb === 'drop' ? `drop ${packet} (${this.texts.all[subject[deed]]})` : `${verb} ${packet}`;
  }

  row(step: number): Row {
    const { time, event, node, rule, source, subject, peer, data, cause } = this.steps.data;
    const kind = this.kindOf(step);
    const packet = this.packetText(subject[step], data[step]);
    const other = this.nodeNames[peer[step]];
    const texts = {
      other: this.texts.all[subject[step]],
      originate: `originate ${packet} for ${other}`,
      receive: `receive ${packet} from ${other}`,
      overhear: `overhear ${packet} from ${other}`,
      failure: `failure of ${packet} to ${other}${this.failures.has(step) ? ` (${this.failures.get(step)})` : ''}`,
    };
    const titles = {
      unhandled: 'no rule',
      send: 'delayed send',
      drop: 'drop',
      change: 'network',
      violation: this.lapses.has(step) ? 'expectation' : 'invariant',
      fault: 'fault',
    };
    const origin = SOURCES[source[step]];
    const opensEvent = step === 0 || event[step - 1] !== event[step] || source[step - 1] !== source[step];
    const arrives = opensEvent && (origin === 'receive' || origin === 'overhear');
    return {
      step,
      kind,
      time: time[step],
      node: node[step],
      title: kind === 'firing' ? this.ruleNames[rule[step]] : titles[kind],
      event: texts[origin],
      deeds: this.deedsOf(step)
        .map(deed => this.deedText(deed))
        .join('; '),
      drops: this.drops(step),
      arrival: arrives ? { from: peer[step], packet, sentIn: cause[step] } : undefined,
    };
  }

  /** The steps that pass a filter, as a function from place to step. A packet type counts if it is received or sent. */
  select(filter: Filter): { total: number; stepAt(place: number): number } {
    const { node, rule, packet, group } = filter;
    if (group !== undefined) return this.selectInGroup(group, filter);
    if (node === undefined && rule === undefined && packet === undefined)
      return { total: this.length, stepAt: place => place };
    const key = JSON.stringify([node, rule, packet]);
    if (this.selection?.key !== key)
      this.selection = { key, scanned: 0, passing: new Columns({ step: new Int32Array() }) };
    const { selection } = this;
    const { passing } = selection;
    const [steps, deeds] = [this.steps.data, this.deeds.data];
    const type = packet === undefined ? -1 : this.texts.numberOf(packet);
    const isData = packet === 'Data';
    let deed = firstWhere(this.deeds.length, index => deeds.step[index] >= selection.scanned);
    for (let step = selection.scanned; step < this.length; step++) {
      let concerned = type < 0 || (steps.source[step] > 0 && steps.subject[step] === type);
      for (; deed < this.deeds.length && deeds.step[deed] === step; deed++) {
        concerned ||= isData ? deeds.data[deed] >= 0 : deeds.subject[deed] === type;
      }
      if (
        !concerned ||
        steps.node[step] !== (node ?? steps.node[step]) ||
        steps.rule[step] !== (rule ?? steps.rule[step])
      )
        continue;
      const place = passing.add();
      passing.data.step[place] = step;
    }
    selection.scanned = this.length;
    return { total: passing.length, stepAt: place => passing.data.step[place] };
  }

  private selectInGroup(group: string, filter: Filter): ReturnType<StepLog['select']> {
    const key = JSON.stringify([filter, this.length]);
    if (this.group?.key !== key) {
      const { total, stepAt } = this.select({ ...filter, group: undefined });
      const passes = (step: number): boolean => {
        const place = firstWhere(total, each => stepAt(each) >= step);
        return place < total && stepAt(place) === step;
      };
      this.group = { key, steps: this.stepsInGroup(group).filter(passes) };
    }
    const { steps } = this.group;
    return { total: steps.length, stepAt: place => steps[place] };
  }

  causesOf(step: number, most: number): Row[] {
    const rows: Row[] = [];
    const { cause } = this.steps.data;
    for (let at = cause[step]; at >= 0 && rows.length < most; at = cause[at]) rows.push(this.row(at));
    return rows;
  }

  /** The steps that did something with a data packet, and how it ended. */
  journeyOf(packet: number, most: number): { rows: Row[]; fate: string } {
    const { step, kind, subject, data } = this.deeds.data;
    const deeds: number[] = [];
    for (
      let deed = data.indexOf(packet);
      deed >= 0 && deed < this.deeds.length;
      deed = data.indexOf(packet, deed + 1)
    )
      deeds.push(deed);
    const ending = deeds.find(deed => DEEDS[kind[deed]] === 'deliver') ?? deeds.at(-1);
    const rows = [...new Set(deeds.map(deed => step[deed]))].slice(0, most).map(each => this.row(each));
    if (ending === undefined) return { rows, fate: 'not sent so far' };
    const place = this.nodeNames[this.steps.data.node[step[ending]]];
    const fates = {
      deliver: `delivered at ${place}`,
      drop: `dropped at ${place}: ${this.texts.all[subject[ending]]}`,
      buffer: `still in a buffer at ${place}`,
      send: `last sent by ${place}`,
    };
    return { rows, fate: fates[DEEDS[kind[ending]]] };
  }
}
