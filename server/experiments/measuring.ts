import { Fault, fail } from '../../language/runtime/faults';
import { instantiate } from '../../language/runtime/load';
import { NANOSECONDS, typeText } from '../../language/runtime/value-types';
import type { CompiledExperiment, MeasureFunction } from '../../language/scenario/experiment';
import { OF_DELIVERIES, inCommonUnit } from '../../language/scenario/figures';
import type { FigureName } from '../../language/scenario/figures';
import { nodeName } from '../../language/scenario/scenario';
import type { Plan } from '../runs/plan';
import type { MeasuredValues } from '../runs/results';
import { percentileOf } from '../simulator/accounting/figures';
import type { RunPart } from '../simulator/accounting/figures';
import { SimulatedNetwork, signaturesOf } from '../simulator/invariants/simulated-network';
import type { Simulation } from '../simulator/simulation';

type Expressions = NonNullable<CompiledExperiment['expressions']>;
type Measure = Expressions['measures'][number];

/** A distribution is kept as these percentiles. */
const PERCENTS = Array.from({ length: 201 }, (_, index) => index / 2);

const OF_THE_RULES = [
  'transmissions',
  'counted',
  'recorded',
  'controlPackets',
  'controlBytes',
  'routingLoad',
  'routingLoadBytes',
  'energyUsed',
  'deadNodes',
  'lifetime',
];

/** The network with its figures narrowed to one part of the run. A figure that would be a false zero is a fault. */
class MeasuredNetwork extends SimulatedNetwork {
  /** `period` is a place in the ledger's list, which is alike in a baseline. */
  part: { period?: number; node?: number; flow?: number } = {};

  protected override metricOf(
    run: Simulation,
    _: RunPart,
    name: string,
    argument: string,
    site: number,
  ): number | readonly number[] {
    const selection = { ...this.part, period: run.ledger.tallies.periods[this.part.period ?? 0] };
    const read = (figure: string): number | readonly number[] =>
      super.metricOf(run, selection, figure, argument, site);
    const manifests = run.setup.protocols.map(({ manifest }) => manifest);
    if (argument && name !== 'drops' && !manifests.some(manifest => signaturesOf(manifest).has(argument)))
      fail(`${manifests[0].name} has no '${argument}'`, site);
    if (selection.flow !== undefined && OF_THE_RULES.includes(name))
      fail(`a flow has no '${name}' of its own`, site);
    if (name === 'pdr' && read('sent') === 0) fail('nothing was sent', site);
    if (OF_DELIVERIES.includes(name as FigureName) && read('delivered') === 0)
      fail('nothing was delivered', site);
    return read(name);
  }
}

/** What the ledger must count for these measures. */
export function detailFor({ measures }: Expressions): Plan['detail'] {
  return {
    intervals: [...new Set(measures.flatMap(({ step }) => step ?? []))],
    talliesNodes: measures.some(({ shape }) => shape === 'node'),
  };
}

/** One value of a measure, and the time at which it is worked out. */
interface Reading {
  time: number;
  key?: number | string;
  label?: string;
  part: MeasuredNetwork['part'];
}

function readingsOf(
  { shape, step, cumulative, readsState }: Measure,
  { spec, hosts, flows, ledger }: Simulation,
): Reading[] {
  const time = spec.duration;
  if (shape === 'node') return hosts.map((_, node) => ({ time, key: nodeName(spec, node), part: { node } }));
  if (shape === 'flow')
    return flows.map(({ source, destination }, flow) => ({
      time,
      key: flow + 1,
      label: `${nodeName(spec, source)} -> ${nodeName(spec, destination)}`,
      part: { flow },
    }));
  if (shape !== 'time') return [{ time, part: {} }];
  return ledger.tallies.periods.flatMap(({ step: length, until }, period) =>
    length === step
      ? {
          time: cumulative || readsState ? until : time,
          key: until / NANOSECONDS,
          part: cumulative ? {} : { period },
        }
      : [],
  );
}

/** Runs the simulation and its baselines to the end, and works out each measure on the way. */
export function measureRun(
  { code, measures }: Expressions,
  plan: Plan,
  simulation: Simulation,
  baselines: Map<string, Simulation>,
): Record<string, MeasuredValues> {
  const functions = instantiate<MeasureFunction[]>(code, plan.params ?? {});
  const network = new MeasuredNetwork(simulation, baselines);
  const readings = measures.map(measure => readingsOf(measure, simulation));
  const results = measures.map(({ shape }, index): MeasuredValues => ({
    ...(shape !== 'single' && {
      keys: shape === 'distribution' ? PERCENTS : readings[index].map(({ key }) => key!),
    }),
    ...(shape === 'flow' && { labels: readings[index].map(({ label }) => label!) }),
    values: (shape === 'distribution' ? PERCENTS : readings[index]).map(() => null),
  }));
  const due = readings.flatMap((each, index) => each.map((reading, place) => ({ ...reading, index, place })));
  for (const { time, part, index, place } of due.sort((a, b) => a.time - b.time)) {
    for (const run of [simulation, ...baselines.values()]) run.runUntil(time);
    const result = results[index];
    const stored = (value: number): number => inCommonUnit(value, typeText(measures[index].type));
    network.part = part;
    try {
      const value = functions[index](network, part.node ?? 0);
      if (value === null) result.gap ??= 'it was none';
      else if (typeof value !== 'object') result.values[place] = stored(Number(value));
      else if (value.length === 0) result.gap = 'the list was empty';
      else {
        const sorted = Float64Array.from(value).sort();
        result.values = PERCENTS.map(percent => stored(percentileOf(sorted, percent)));
      }
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      result.gap ??= error.message;
    }
  }
  return Object.fromEntries(measures.map(({ name }, index) => [name, results[index]]));
}
