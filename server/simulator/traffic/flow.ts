import type { Flow } from '../../../language/scenario/scenario';
import type { TrafficFlow } from '../core/models';
import { constantRateFlow } from './constant-rate';
import { onOffFlow } from './on-off';
import { tcpFlow } from './tcp';

const sourceOf = (flow: Flow): TrafficFlow =>
  flow.bursts ? onOffFlow(flow, flow.bursts) : constantRateFlow(flow);

/** Joins a flow's source to its transport. */
export function trafficFlow(flow: Flow): TrafficFlow {
  const joined = flow.tcp
    ? tcpFlow(flow, flow.tcp, flow.rate > 0 ? sourceOf(flow) : undefined)
    : sourceOf(flow);
  return { ...joined, declared: flow };
}
