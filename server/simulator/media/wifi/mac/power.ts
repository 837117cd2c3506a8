// How strongly one node hears another. The channel knows nothing else of propagation.
import { meanPower } from '../../path-loss';
import * as host from './host';
import { legs, origin } from './memory';
import { now } from './time';

/** A node's x and y as one vector. */
function placeOf(node: i32, time: v128): v128 {
  const leg = legs + 32 * node;
  return f64x2.add(v128.load(leg), f64x2.mul(v128.load(leg, 16), time));
}

/** Makes `squaredDistanceTo` measure from where this node is now. Memory keeps that place better than a local does. */
export function measureFrom(node: i32): void {
  const time = f64x2.splat(f64(now));
  v128.store(origin, time);
  v128.store(origin + 16, placeOf(node, time));
}

export function squaredDistanceTo(node: i32): f64 {
  const gap = f64x2.sub(placeOf(node, v128.load(origin)), v128.load(origin + 16));
  const squares = f64x2.mul(gap, gap);
  return f64x2.extract_lane(squares, 0) + f64x2.extract_lane(squares, 1);
}

/** In watts, for a frame that starts now. Asked again at the same instant, it must give the same answer. */
export function receivedPower(_sender: i32, _listener: i32, squaredDistance: f64): f64 {
  return meanPower(squaredDistance, host.reference, host.steepening, host.leastLoss);
}
