// The answer of `verify`, for the command line and the editor.

import type { Finding } from '../../language/runtime/source';
import type { EventBounds } from '../../language/scenario/bounds';

export interface VerifyProgress {
  /** Cases are networks with one choice of packets and of the first link change. */
  cases: number;
  done: number;
  states: number;
  violations: number;
  /** While it looks for the shortest counterexamples. */
  isShortening: boolean;
}

export interface VerifiedProperty {
  kind: 'fault' | 'vanished' | 'invariant' | 'always' | 'end';
  name: string;
  /** The places, among all networks, of those in which it does not hold. */
  failing: number[];
}

export interface FoundViolation extends Finding {
  kind: VerifiedProperty['kind'];
  /** The property's. */
  name: string;
  /** Of the counterexample. */
  nodes: number;
  steps: number;
  /** False if a limit ended the search for a shorter one. */
  isShortest: boolean;
  /** The lines of a scenario that shows it. */
  items: string[];
}

export interface Verification {
  scenario: string;
  /** As a scenario would name it. */
  protocol: string;
  /** The files of the protocols that run. */
  sources: string[];
  bounds: EventBounds;
  /** Nanoseconds. */
  duration: number;
  /** Absent where only the scenario's own links are searched. */
  family?: { named: string[]; mostNodes: number };
  networks: number;
  /** Of this shard, and how many of those were searched in full. */
  cases: number;
  searchedCases: number;
  /** All networks up to this many nodes were searched in full, as far as they belong to this shard. */
  coveredNodes: number;
  shard?: { index: number; count: number };
  states: number;
  ends: number;
  complete: boolean;
  /** Why it is not complete. */
  limits: string[];
  properties: VerifiedProperty[];
  violations: FoundViolation[];
  unfired: string[];
  /** A line for each invariant that could not be checked everywhere. */
  unchecked: string[];
}

export function verifyProgressText({
  cases,
  done,
  states,
  violations,
  isShortening,
}: VerifyProgress): string {
  const found = violations > 0 ? `, ${violations} ${violations === 1 ? 'violation' : 'violations'}` : '';
  const covered = `${done} of ${cases} cases, ${states.toLocaleString('en-US')} states${found}`;
  return isShortening ? `${covered}; looking for the shortest counterexamples` : covered;
}
