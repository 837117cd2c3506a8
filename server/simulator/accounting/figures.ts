import { NANOSECONDS } from '../../../language/runtime/value-types';
import type { FigureName } from '../../../language/scenario/figures';
import { CHUNK, increase } from './tallies';
import type { FlowTally, Tallies } from './tallies';

type NetworkFigure =
  | 'controlPackets'
  | 'controlBytes'
  | 'routingLoad'
  | 'routingLoadBytes'
  | 'energyUsed'
  | 'deadNodes'
  | 'lifetime';

/** In run-time units. A mean over nothing is zero. */
export type FlowFigures = Record<Exclude<FigureName, NetworkFigure>, number>;

const ratio = (a: number, b: number): number => (b === 0 ? 0 : a / b);
const total = <T>(items: Iterable<T>, measure: (item: T) => number): number =>
  [...items].reduce((sum, item) => sum + measure(item), 0);

export function dropsOf(flows: FlowTally[]): Map<string, number> {
  const drops = new Map<string, number>();
  for (const flow of flows) for (const [reason, count] of flow.drops) increase(drops, reason, count);
  return new Map([...drops].sort(([a], [b]) => (a < b ? -1 : 1)));
}

function delaysOf({ delays, delivered }: FlowTally): Float64Array {
  const all = new Float64Array(CHUNK * delays.length);
  delays.forEach(({ values }, index) => all.set(values, CHUNK * index));
  return all.subarray(0, delivered);
}

export function flowFigures(flows: FlowTally[], elapsed: number): FlowFigures {
  const [sent, delivered] = [total(flows, flow => flow.sent), total(flows, flow => flow.delivered)];
  const dropped = total(dropsOf(flows).values(), count => count);
  const series = flows.map(delaysOf);
  const delays = new Float64Array(delivered);
  series.reduce((filled, each) => (delays.set(each, filled), filled + each.length), 0);
  const [delaySum, changeSum] = [0, 1].map(sum => total(flows, flow => flow.delaySums[sum]));
  // Doubles that are not negative keep their order as integers, which sort faster.
  new BigUint64Array(delays.buffer).sort();
  const percentile = (percent: number): number => delays[Math.ceil((percent * delivered) / 100) - 1] ?? 0;
  return {
    sent,
    delivered,
    dropped,
    held: sent - delivered - dropped,
    duplicates: total(flows, flow => flow.duplicates),
    pdr: ratio(delivered, sent),
    meanDelay: Math.round(ratio(delaySum, delivered)),
    medianDelay: percentile(50),
    p95Delay: percentile(95),
    p99Delay: percentile(99),
    jitter: Math.round(
      ratio(
        changeSum,
        total(flows, flow => Math.max(0, flow.delivered - 1)),
      ),
    ),
    longestGap: flows.reduce((longest, flow) => Math.max(longest, flow.longestGap), 0),
    throughput: ratio(
      total(flows, flow => flow.deliveredBytes),
      elapsed / NANOSECONDS,
    ),
    meanHops: ratio(
      total(flows, flow => flow.hops),
      delivered,
    ),
    routeLosses: total(flows, flow => flow.routeLosses),
  };
}

interface Measured {
  world: { now: number };
  ledger: { tallies: Tallies };
  batteries?: { figures(): Record<'energyUsed' | 'deadNodes' | 'lifetime', number> };
}

export function figuresOf({ world, ledger, batteries }: Measured): Record<FigureName, number> {
  const { flows, transmissions } = ledger.tallies;
  const figures = flowFigures(flows, world.now);
  const control = [...transmissions].filter(([type]) => type !== 'Data').map(([, tally]) => tally);
  const controlPackets = total(control, tally => tally.count);
  const controlBytes = total(control, tally => tally.bytes);
  return {
    ...figures,
    controlPackets,
    controlBytes,
    routingLoad: ratio(controlPackets, figures.delivered),
    routingLoadBytes: ratio(
      controlBytes,
      total(flows, flow => flow.deliveredBytes),
    ),
    ...(batteries?.figures() ?? { energyUsed: 0, deadNodes: 0, lifetime: world.now }),
  };
}
