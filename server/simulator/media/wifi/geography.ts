import { Leg } from '../../movement/movement';
import type { Movement } from '../../movement/movement';
import { Proximity } from '../../movement/proximity';
import { Clock } from './codes';
import type { Mac } from './mac-module';

/** Tells the MAC where the nodes are. All of it is a cache, and no part of the state. */
export class Geography {
  private readonly proximity: Proximity;

  constructor(
    private readonly mac: Mac,
    private readonly movement: Movement,
    private readonly count: number,
    senseRange: number,
  ) {
    this.proximity = new Proximity(movement, count, senseRange);
  }

  move(): void {
    const { mac, movement } = this;
    const { legs } = movement;
    mac.clock[Clock.Turn] = movement.catchUp(mac.clock[Clock.Now]);
    for (let node = 0; node < this.count; node++)
      for (let field = Leg.X; field <= Leg.Vy; field++)
        mac.legs[4 * node + field] = legs[Leg.Size * node + field];
  }

  survey(node: number): void {
    const { mac, proximity } = this;
    const near = proximity.near(node, mac.clock[Clock.Now]);
    const fits = near[0] < mac.nearRoom;
    const start = mac.nearRoom * (fits ? node : this.count);
    for (let index = 0; index <= near[0]; index++) mac.nearLists[start + index] = near[index];
    mac.nearStarts[node] = start;
    mac.nearUntil[node] = fits ? proximity.validUntil : 0;
  }
}
