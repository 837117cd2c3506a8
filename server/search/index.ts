// Looks for a small network in which a protocol breaks an invariant, faults or loses track of data.

import fc from 'fast-check';
import type { Finding } from '../../language/runtime/source';
import type { ScenarioSpec } from '../../language/scenario/scenario';
import type { Chosen } from '../runs/plan';
import { run } from '../runs/run';
import { happeningText, linksText, timeOf } from '../verify/scenario-text';
import { cases, scenarioOf } from './cases';
import { minimal } from './minimal';
import { placedCases, placedScenarioOf } from './places';

export interface Counterexample {
  failure: Finding;
  /** Of a scenario that shows it, all but the protocol. */
  items: string[];
}

/** The same protocol and number of tries always give the same answer. */
export function search(chosen: Chosen, tries: number): Counterexample | undefined {
  const { oracles, sensesPosition } = chosen.compiled.manifest;
  const linked = (): Counterexample | undefined => searchAmong(cases, scenarioOf, chosen, tries);
  const placed = (): Counterexample | undefined => searchAmong(placedCases, placedScenarioOf, chosen, tries);
  // A protocol that routes toward positions may assume that links follow from them.
  if (oracles?.includes('positions')) return placed();
  return linked() ?? (sensesPosition ? placed() : undefined);
}

function searchAmong<Case>(
  candidates: fc.Arbitrary<Case>,
  describe: (found: Case, packets: string[], oracles?: string[]) => ScenarioSpec,
  chosen: Chosen,
  tries: number,
): Counterexample | undefined {
  const packets = chosen.compiled.manifest.records.filter(({ packet }) => packet).map(({ name }) => name);
  const specOf = (found: Case): ScenarioSpec => describe(found, packets, chosen.compiled.manifest.oracles);
  const { counterexample, errorInstance } = fc.check(
    fc.property(candidates, found => failuresIn(specOf(found), chosen).length === 0),
    { seed: 1, numRuns: tries },
  );
  if (!counterexample) return undefined;
  const shrunk = specOf(counterexample[0]);
  const [first] = failuresIn(shrunk, chosen);
  if (!first) throw errorInstance;
  const sameIn = (spec: ScenarioSpec): Failure | undefined =>
    failuresIn(spec, chosen).find(({ identity }) => identity === first.identity);
  const spec = minimal(shrunk, smaller => sameIn(smaller) !== undefined);
  const { failure, expectation } = sameIn(spec)!;
  return { failure, items: [...itemsOf(spec), `expect ${expectation}`] };
}

interface Failure {
  failure: Finding;
  /** Equal for the same invariant, or the same place of a fault or of vanishing, at any node and time. */
  identity: string;
  expectation: string;
}

function failuresIn(spec: ScenarioSpec, chosen: Chosen): Failure[] {
  const { fault, violations, leaks } = run(
    { spec, protocols: [chosen], baselines: new Map(), conditions: [], sites: [], warnings: [] },
    { invariants: true },
  );
  const placed = (kind: string, failure: Finding): Failure => ({
    failure,
    identity: JSON.stringify([kind, failure.span]),
    expectation: 'drops("vanished") == 0',
  });
  return [
    ...(fault ? [placed('fault', fault)] : []),
    ...violations.map(failure => ({
      failure,
      identity: failure.invariant,
      expectation: `not violated ${failure.invariant}`,
    })),
    ...leaks.map(leak => placed('vanished', leak)),
  ];
}

function itemsOf(spec: ScenarioSpec): string[] {
  const { medium, oracles = [], links, placements, happenings, nodeNames: names } = spec;
  const noise =
    medium.kind === 'ideal'
      ? [medium.jitter && `jitter: ${timeOf(medium.jitter)}`, medium.loss && `loss: ${medium.loss}`].filter(
          Boolean,
        )
      : [];
  return [
    ...(noise.length > 0 ? [`medium ideal(${noise.join(', ')})`] : []),
    ...oracles.map(name => `oracle ${name}`),
    ...(links ? [linksText(spec)] : []),
    ...placements.map(({ node, x, y }) => `node ${names[node]} at (${x}m, ${y}m)`),
    ...happenings.map(each => `at ${timeOf(each.time)} ${happeningText(each, names)}`),
    `seed ${spec.seed}`,
    `run ${timeOf(spec.duration)}`,
  ];
}
