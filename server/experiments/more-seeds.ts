import type { CompiledExperiment } from '../../language/scenario/experiment';
import { increase } from '../simulator/accounting/tallies';
import { jobsOf } from './jobs';
import type { Store, Study } from './store';

/**
 * Gives a quarter more seeds to each setting whose runs are all done and whose intervals are too wide, as often as
 * the folder's runs allow. So the seeds depend on the results alone, and not on threads or interruptions.
 * Returns the same study if no setting needs more.
 */
export async function withMoreSeeds(
  experiment: CompiledExperiment,
  study: Study,
  store: Store,
): Promise<Study> {
  const { unmetGoals } = await import('./report');
  const { most } = experiment.precision!;
  const runs = study.jobs.map(job => store.run(job));
  const counts = new Map<string, number>();
  for (const { point, contender } of study.jobs) if (contender === 0) increase(counts, `${point}`);
  const unfinished = new Set(
    study.jobs.flatMap(({ point }, index) => (runs[index]?.results ? [] : `${point}`)),
  );
  const wide = new Set(
    unmetGoals(study, runs)
      .map(({ point }) => `${point}`)
      .filter(point => !unfinished.has(point) && counts.get(point)! < most),
  );
  if (wide.size === 0) return study;
  for (const point of wide) counts.set(point, Math.min(most, Math.ceil(1.25 * counts.get(point)!)));
  const last = Math.max(...experiment.seeds);
  const seeds = (count: number): number[] => [
    ...experiment.seeds,
    ...Array.from({ length: count - experiment.seeds.length }, (_, index) => last + 1 + index),
  ];
  const jobs = jobsOf(experiment, study.engine!, point => seeds(counts.get(`${point}`)!));
  return withMoreSeeds(experiment, { ...study, seeds: seeds(Math.max(...counts.values())), jobs }, store);
}
