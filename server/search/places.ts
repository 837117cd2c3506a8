// Random cases for protocols that route by position. Their links follow from distance.

import fc from 'fast-check';
import type { Happening, ScenarioSpec } from '../../language/scenario/scenario';
import { cases, scenarioOf } from './cases';
import type { Case } from './cases';

/** A coarse lattice often puts nodes on one line, on one circle or at one place, where geometry goes wrong. */
const STEP_M = 40;
/** As many steps as the ideal medium's range covers. */
const REACH = 6;
const SPEED = 100;

type Step = [x: number, y: number];

export interface PlacedCase extends Case {
  /** The way from each node's parent to it. Moves take theirs from here too. */
  steps: Step[];
}

const coordinate = fc.integer({ min: -REACH, max: REACH });
const step = fc.tuple(coordinate, coordinate).filter(([x, y]) => x * x + y * y <= REACH * REACH);

export const placedCases: fc.Arbitrary<PlacedCase> = fc
  .tuple(cases, fc.noBias(fc.array(step, { minLength: 8, maxLength: 8 })))
  .map(([linked, steps]) => ({ ...linked, steps }));

/** As `scenarioOf`, but a node jumps away for a break, travels for a silent one, and jumps back for a healing. */
export function placedScenarioOf(found: PlacedCase, packets: string[], oracles?: string[]): ScenarioSpec {
  const beside = ([x, y]: Step, index: number): Step => {
    const [dx, dy] = found.steps[index % found.steps.length];
    return [x + STEP_M * dx, y + STEP_M * dy];
  };
  const places: Step[] = [[0, 0]];
  found.parents.forEach((parent, child) => places.push(beside(places[parent % (child + 1)], child)));

  const spec = scenarioOf(found, packets, oracles);
  const happenings = spec.happenings.map((happening, index): Happening => {
    const { kind, a, b } = found.events[index];
    if (kind === 'send' || kind === 'lose') return happening;
    const node = a % places.length;
    const [x, y] = kind === 'heal' ? places[node] : beside(places[b % places.length], a + b);
    return { kind: 'move', time: happening.time, node, x, y, speed: kind === 'silence' ? SPEED : null };
  });
  return {
    ...spec,
    links: null,
    placements: places.map(([x, y], node) => ({ node, x, y, charge: null })),
    happenings,
  };
}
