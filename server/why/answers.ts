// What `hopstep why` finds out. With --json these are printed as they are, so times are seconds.

import { NANOSECONDS } from '../../language/runtime/value-types';
import type { Candidate } from '../messages/views';
import { placeText } from '../files';
import type { Plan } from '../runs/plan';
import { RunFault } from '../simulator/core/run-fault';
import type { Simulation } from '../simulator/simulation';

export interface Answer {
  scenario: string;
  protocol: string;
  seed: number;
  /** How far the run was followed. */
  until: number;
  /** What stopped the run there, if anything did. */
  fault?: { message: string; place?: string };
  /** Says so if the run has left the order that its scenario lists. */
  note?: string;
}

export interface Reason {
  /** An earlier rule took the event, or a clause of this one failed. */
  kind: 'taken' | 'clause';
  /** That rule's name, or the clause's text. */
  text: string;
  place: string;
  count: number;
  /** `values` are those that the clause compared. */
  first: { time: number; node: string; values?: string };
}

export interface TriedRule {
  rule: string;
  place: string;
  outcome: Candidate['outcome'];
  clause?: { text: string; values: string; place: string };
}

export interface RuleAnswer extends Answer {
  rule: string;
  place: string;
  event: string;
  node?: string;
  /** How often its event came: `fired` and the counts of `reasons` together. */
  occasions: number;
  /** How often it came at the nodes that were not asked about. */
  elsewhere: number;
  fired: number;
  firstFired?: { time: number; node: string };
  /** The most frequent first. */
  reasons: Reason[];
  at?: number;
  occasion?: {
    time: number;
    node: string;
    event: string;
    fields?: string;
    fired: boolean;
    rules: TriedRule[];
  };
}

export interface Step {
  time: number;
  node: string;
  /** Absent if no rule fired. */
  rule?: string;
  place?: string;
  event: string;
  deeds: string;
}

/** The latest first. */
export interface Causes {
  steps: Step[];
  /** Whether the chain goes back further. */
  more: boolean;
}

/** How a node came to have no next hop for the packet's destination. */
export type MissingRoute = { node: string; time: number } & (
  | { kind: 'never' }
  | { kind: 'removed'; nextHops: string[]; step: Step; causes: Causes }
  | { kind: 'lapsed'; nextHops: string[]; after: number; by: number }
);

/** All that followed from the steps that buffered data for the destination, while the packet waited in vain. */
export interface Wait {
  node: string;
  since: number;
  /** The step from which on the node had such data in a buffer. */
  start: Step;
  reachedDestination: boolean;
  rules: {
    rule: string;
    place: string;
    count: number;
    nodes: number;
    last: { time: number; node: string };
  }[];
}

export interface PacketAnswer extends Answer {
  packet: number;
  /** What it is to TCP, such as "ACK 5". */
  segment?: string;
  source: string;
  destination: string;
  sent: number;
  fate: {
    kind: 'delivered' | 'dropped' | 'held';
    time: number;
    node: string;
    reason?: string;
    buffered?: boolean;
  };
  hops: Step[];
  /** What led to its fate, apart from its own hops. */
  causes: Causes;
  route?: MissingRoute;
  wait?: Wait;
}

export const seconds = (nanoseconds: number): number => nanoseconds / NANOSECONDS;

export function answerFor(
  { spec, protocols }: Plan,
  { turns }: Simulation,
  until: number,
  fault: RunFault | undefined,
): Answer {
  return {
    scenario: spec.name,
    protocol: protocols[0].compiled.manifest.name,
    seed: spec.seed,
    until: seconds(until),
    fault: fault && { message: fault.message, place: fault.span && placeText(fault.span) },
    note: turns?.note,
  };
}

/** Does the work, and returns the fault that stopped it, if one did. */
export function faultOf(work: () => void): RunFault | undefined {
  try {
    work();
    return undefined;
  } catch (error) {
    if (error instanceof RunFault) return error;
    throw error;
  }
}
