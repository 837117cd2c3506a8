// A tournament tree with one leaf for each node: its next timer. A key is a time with the kind in its low bits.
import { Kind } from '../codes';
import { LEAVES, radioOf, stationOf, timerKeys, timerNodes } from './memory';
import { NEVER } from './time';

/** The order at one instant. Ties go to the lowest address, and backoffs end last. */
export const enum Timer {
  FrameEnd,
  Timeout,
  Sifs,
  NextFrame,
}

export const KIND_BITS = 2;
export const KIND_MASK = 3;

export function clearAgenda(): void {
  for (let index = 0; index < 2 * LEAVES; index++) timerKeys.set(index, NEVER << KIND_BITS);
}

/** To be called when any of a station's times has changed. */
export function replan(node: i32): void {
  const station = stationOf(node);
  let key = select<i64>(
    (radioOf(node).sendEnd << KIND_BITS) | Timer.FrameEnd,
    (station.timeoutAt << KIND_BITS) | Timer.Timeout,
    station.kind !== Kind.None,
  );
  key = min(key, (station.sifsAt << KIND_BITS) | Timer.Sifs);
  key = min(key, (station.nextFrameAt << KIND_BITS) | Timer.NextFrame);
  const keys = timerKeys;
  const nodes = timerNodes;
  let index = LEAVES + node;
  for (; index > 1; index >>= 1) {
    keys.set(index, key);
    nodes.set(index, node);
    const rival = keys.get(index ^ 1);
    node = select<i32>(nodes.get(index ^ 1), node, rival < key + (index & 1));
    key = min(key, rival);
  }
  keys.set(1, key);
  nodes.set(1, node);
}
