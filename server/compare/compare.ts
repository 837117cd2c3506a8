import { Recording } from '../debug/recording';
import { Replay } from '../debug/replay';
import { pairOf } from '../messages/compare';
import type { Divergence, LonePacket, OverviewDifference, Pair } from '../messages/compare';
import { overviewOf } from '../overview/overview';
import { OverviewTracer } from '../overview/overview-tracer';
import { overviewDifference } from './overview-difference';
import type { Plan } from '../runs/plan';
import { run } from '../runs/run';
import type { Outcome } from '../runs/run';
import { DifferenceSearch } from './difference-search';
import { divergenceOf } from './divergence';
import type { SourceReader } from './divergence';
import { FateTracer, lonePackets } from './fates';

const SLICE_MS = 10;

export interface Comparison extends Divergence {
  outcomes: Pair<Outcome>;
  /** These two are null after a fault, since the runs then differ in length. */
  overview: OverviewDifference | null;
  packets: LonePacket[] | null;
}

function findDivergence(plans: Pair<Plan>, read: SourceReader): Divergence {
  const recordings = pairOf(side => new Recording(plans[side], false));
  const search = new DifferenceSearch(recordings);
  while (!search.done) search.advance(SLICE_MS);
  return divergenceOf(
    search,
    pairOf(side => new Replay(recordings[side])),
    read,
  );
}

/** The tracers are absent if the run faulted before its start. */
function watchedRun(plan: Plan): { outcome: Outcome; fates?: FateTracer; overview?: OverviewTracer } {
  let tracers: [FateTracer, OverviewTracer] | undefined;
  const outcome = run(plan, {
    tracers: simulation => (tracers = [new FateTracer(simulation), new OverviewTracer(simulation)]),
  });
  return { outcome, fates: tracers?.[0], overview: tracers?.[1] };
}

/** Compares two runs without an editor. Steps are recorded only as far as the first difference. */
export function compare(plans: Pair<Plan>, read: SourceReader): Comparison {
  const divergence = findDivergence(plans, read);
  const runs = pairOf(side => watchedRun(plans[side]));
  const outcomes = pairOf(side => runs[side].outcome);
  if (outcomes.some(({ fault }) => fault)) return { ...divergence, outcomes, overview: null, packets: null };
  return {
    ...divergence,
    outcomes,
    overview: overviewDifference(pairOf(side => overviewOf(runs[side].overview!, outcomes[side].verdicts))),
    packets: lonePackets(pairOf(side => runs[side].fates!)),
  };
}
