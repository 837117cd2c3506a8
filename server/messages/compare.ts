// What a comparison of two runs says, already in words. Times are nanoseconds.

import { amountText } from './overview';
import type { Unit } from './overview';
import type { RuleRef, Span } from './views';

/** Of the protocol under study, and of the one that it is compared against. */
export type Pair<T> = [T, T];
export type Side = 0 | 1;
export const SIDES: Pair<Side> = [0, 1];

export interface RuleText extends RuleRef {
  /** Empty where the source is not at hand, as for an exported module. */
  text: string;
  /** Whether this rule made any of the acts. */
  acted: boolean;
}

/** One node's answer to one event. */
export interface Conduct {
  step: number;
  time: number;
  event: string;
  /** All that it sent, delivered, buffered and dropped. */
  acts: string[];
  /** The rules that fired, in order. */
  rules: RuleText[];
  /** The guards that held back a rule which fired in the other run. */
  refusals: { rule: string; text: string; values: string; span: Span }[];
  /** The rule that set the timer, raised the event or sent the packet. */
  cause?: { rule: string; node: string; time: number; span: Span };
}

export interface FirstDifference {
  time: number;
  node: string;
  summary: string;
  /** Null where the node has no such event in that run. A later time means that it does the same, but then. */
  sides: Pair<Conduct | null>;
}

/** A packet that both runs send alike, but for the value of a field that both have. */
export interface FieldDifference {
  time: number;
  node: string;
  packet: string;
  field: string;
  values: Pair<string>;
  steps: Pair<number>;
}

export interface Divergence {
  first: FirstDifference | null;
  /** The first one, if it comes before `first`. */
  field: FieldDifference | null;
  /** Where a fault kept the search from covering the whole run: the time that it reached. */
  stoppedAt: number | null;
}

export interface Fate {
  /** The packet's number in this run. */
  packet: number;
  outcome: 'delivered' | 'dropped' | 'held';
  time: number;
  node: string;
  reason?: string;
  rule?: string;
  /** Only in a recorded run. */
  step?: number;
}

/** A data packet that exactly one of the runs delivered. */
export interface LonePacket {
  source: string;
  destination: string;
  sentAt: number;
  deliveredBy: Side;
  /** Null if the application did not send it in that run. */
  fates: Pair<Fate | null>;
}

/** In the overview's units. A difference is the first run's value less the second's. */
export interface RowDifference {
  label: string;
  unit: Unit;
  doc?: string;
  /** Null for a figure of delivered packets, in a run that delivered none. */
  values: Pair<number | null>;
  difference: number | null;
  /** The overview's names for the steps behind the values. */
  groups: Pair<string | undefined>;
}

export interface OverviewDifference {
  sections: { name: string; title: string; rows: RowDifference[] }[];
  series: { title: string; unit: Unit; differences: (number | null)[] }[];
  verdicts: { text: string; span?: Span; passed: Pair<boolean | null> }[];
}

export const pairOf = <T>(make: (side: Side) => T): Pair<T> => [make(0), make(1)];
export const otherSide = (side: Side): Side => (side === 0 ? 1 : 0);

/** Without the time and the node, so that packets with the same fate can be counted together. */
export function outcomeText(fate: Fate | null): string {
  if (!fate) return 'not sent';
  if (fate.outcome !== 'dropped') return fate.outcome === 'held' ? 'still on its way' : fate.outcome;
  return `dropped (${fate.reason})${fate.rule ? ` by ${fate.rule}` : ''}`;
}

export const CHAOS_NOTE =
  'One seed on wifi is chaotic: after the first difference, every collision may fall otherwise. ' +
  "To learn whether a change helps, run 'hopstep ablate' or an experiment, which use many seeds.";

export const cellText = (value: number | null, unit: Unit): string =>
  value === null ? '-' : amountText(value, unit);

export function differenceText(difference: number | null, unit: Unit): string {
  if (!difference) return '';
  const size = amountText(Math.abs(difference), unit);
  return (difference > 0 ? '+' : '-') + (unit === 'ratio' ? size.replace('%', ' points') : size);
}

/** The packets that one run alone delivered, by their fate in the other, the most frequent first. */
export function byFate(packets: LonePacket[], side: Side): [fate: string, packets: LonePacket[]][] {
  const groups = new Map<string, LonePacket[]>();
  for (const packet of packets.filter(({ deliveredBy }) => deliveredBy === side)) {
    const fate = outcomeText(packet.fates[otherSide(side)]);
    if (!groups.get(fate)?.push(packet)) groups.set(fate, [packet]);
  }
  return [...groups].sort((a, b) => b[1].length - a[1].length);
}

/** Says which base was taken, for a variant's direct bases in the order of its `extends`. */
export function baseNote(variant: string, [first, ...others]: string[]): string {
  return others.length === 0
    ? `${first} is the base of ${variant}.`
    : `${first} is the first base of ${variant}, which also extends ${others.join(' and ')}.`;
}

/** Leaves out the rules that fired in both runs and acted in neither. */
export function tellingRules(sides: Pair<Conduct | null>, side: Side): RuleText[] {
  return (sides[side]?.rules ?? []).filter(({ span, acted }) => {
    const twin = sides[otherSide(side)]?.rules.find(
      rule => JSON.stringify(rule.span) === JSON.stringify(span),
    );
    return acted || !twin || twin.acted;
  });
}

export function sameRulesNote([ours, theirs]: Pair<Conduct | null>): string | undefined {
  const places = (conduct: Conduct): string => JSON.stringify(conduct.rules.map(({ span }) => span));
  return ours && theirs && ours.rules.length > 0 && places(ours) === places(theirs)
    ? 'The same rules fire in both runs. Look at the parameters, functions, packets and state that they use.'
    : undefined;
}

export const NO_DIFFERENCE =
  'No difference: every node sends, delivers, buffers and drops the same packets at the same times';
