import type { Setting } from '../../../language/scenario/settings';
import type { TrafficFlow } from '../core/models';
import { createStreams, draw } from '../core/random';
import type { Setup } from '../core/world';
import { constantRateFlow } from './constant-rate';
import { randomFlows } from './random-flows';

type Kind = Setting<'traffic'>['kind'];
/** `random` draws from a stream of the setting's own. */
type FlowMaker<S> = (setting: S, nodeCount: number, random: () => number) => TrafficFlow[];

const TRAFFIC: { [K in Kind]: FlowMaker<Setting<'traffic', K>> } = {
  random: randomFlows,
  // It has been read into the scenario's own flows.
  file: () => [],
};

/** The scenario's own flows, those of its `traffic` settings, and one for each pair that single packets go between. */
export function flowsOf({ spec, nodeCount }: Setup): TrafficFlow[] {
  const streams = createStreams(spec.seed, 'pairs', spec.traffic.length);
  const drawn = spec.traffic.flatMap((setting, stream) =>
    (TRAFFIC[setting.kind] as FlowMaker<Setting<'traffic'>>)(setting, nodeCount, () => draw(streams, stream)),
  );
  const sends = spec.happenings.filter(happening => happening.kind === 'send');
  const singles = new Map(
    sends.map(({ source, destination }) => [source * nodeCount + destination, { source, destination }]),
  );
  return [...spec.flows.map(constantRateFlow), ...drawn, ...singles.values()];
}
