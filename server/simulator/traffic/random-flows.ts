import type { Setting } from '../../../language/scenario/settings';
import type { TrafficFlow } from '../core/models';
import { constantRateFlow } from './constant-rate';

/** Flows between random pairs of nodes, no pair twice. */
export function randomFlows(
  setting: Setting<'traffic', 'random'>,
  nodeCount: number,
  random: () => number,
): TrafficFlow[] {
  const { rate, size, until } = setting;
  const gaps = setting.poisson ? 'poisson' : setting.dither ? 'dithered' : 'even';
  const flows = new Map<number, TrafficFlow>();
  while (flows.size < setting.flows) {
    const source = Math.floor(random() * nodeCount);
    const destination = (source + 1 + Math.floor(random() * (nodeCount - 1))) % nodeCount;
    const pair = source * nodeCount + destination;
    if (flows.has(pair)) continue;
    const from = setting.from + Math.floor(random() * setting.spread);
    flows.set(
      pair,
      constantRateFlow({ source, destination, rate, size, from, until, gaps, mostPackets: null }),
    );
  }
  return [...flows.values()];
}
