import type { Setup } from '../../simulator/core/world';
import { Movement } from '../../simulator/movement/movement';
import type { Remarks } from './remarks';

export type LegRow = [time: number, node: number, ...place: number[]];

/** The very legs that the run has, in order of time: each with its start, its node, a place and a velocity. */
export function legsOf(setup: Setup, remarks: Remarks): LegRow[] {
  const { spec, nodeCount } = setup;
  const movement = new Movement({ setup, world: { models: new Map() } });
  const changed = new Set(Array(nodeCount).keys());
  movement.onChange = node => changed.add(node);
  const legs: LegRow[] = [];
  for (let time = 0; time <= spec.duration; changed.clear()) {
    const next = movement.catchUp(time);
    remarks.countRows(changed.size, "the nodes' movement", spec.movement ?? spec);
    for (const node of changed) {
      const [place, velocity] = [movement.position(node, time), movement.velocity(node, time)];
      legs.push([time, node, place.x, place.y, place.z, velocity.x, velocity.y, velocity.z]);
    }
    time = Math.ceil(next);
  }
  return legs;
}
