import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import type { CompiledExperiment } from '../../language/runtime/experiment';
import { version } from '../../package.json';
import { PACKAGE_ROOT } from '../files';
import type { ExperimentProgress } from '../messages/experiments';
import { RUN_LIMITS, crashReason } from '../messages/threads';
import { WorkerProcess } from '../messages/worker-process';
import { choiceText } from '../runs/plan';
import { RESULT_FORMAT } from '../runs/results';
import { jobsOf, jobsOfShard } from './jobs';
import type { Job, Shard } from './jobs';
import type { Store, StoredRun, Study } from './store';
import { isSameStudy } from './store';

const SCRIPT = join(PACKAGE_ROOT, 'dist', 'job-worker.cjs');

export interface RunSettings {
  threads?: number;
  /** Gives each thread a process of its own. */
  processes?: boolean;
  shard?: Shard;
  signal?: AbortSignal;
  onProgress?(progress: ExperimentProgress): void;
}

export function studyOf(experiment: CompiledExperiment): Study {
  const { name, doc, axes, seeds, measures, contenders, program } = experiment;
  const jobs = jobsOf(experiment, readFileSync(SCRIPT, 'utf8'));
  const labels = contenders.map(({ label }) => label);
  return {
    format: RESULT_FORMAT,
    version,
    name,
    doc,
    scenario: program.scenario.name,
    labels,
    choices: contenders.map(({ protocol, params }) => choiceText({ compiled: protocol, params })),
    axes,
    seeds,
    measures,
    jobs,
  };
}

/** Runs jobs in one thread, and starts another if that one dies. */
class Lane {
  private worker: Worker | WorkerProcess | undefined;

  constructor(
    private readonly experiment: CompiledExperiment,
    private readonly ownProcess = false,
  ) {}

  /** Undefined if it was cancelled. */
  async run(job: Job, signal: AbortSignal | undefined): Promise<Omit<StoredRun, 'format'> | undefined> {
    this.worker ??= this.ownProcess
      ? new WorkerProcess(SCRIPT, this.experiment)
      : new Worker(SCRIPT, {
          workerData: this.experiment,
          resourceLimits: RUN_LIMITS,
        });
    this.worker.postMessage(job);
    try {
      return (await once(this.worker, 'message', { signal }))[0];
    } catch (error) {
      await this.close();
      return signal?.aborted ? undefined : { error: crashReason(error) };
    }
  }

  async close(): Promise<void> {
    await this.worker?.terminate();
    this.worker = undefined;
  }
}

/** Runs what the folder does not have yet. A run that failed before is tried again. */
export async function runExperiment(
  experiment: CompiledExperiment,
  store: Store,
  settings: RunSettings,
): Promise<Study> {
  const { threads = availableParallelism(), shard = { index: 1, count: 1 }, signal, onProgress } = settings;
  const study = studyOf(experiment);
  const earlier = store.study();
  store.claim(study);
  // The tables of an earlier version must not pass for this one's, even if this one is cut short.
  if (earlier && !isSameStudy(earlier, study) && store.hasReport()) await writeReport(store, study);
  const own = jobsOfShard(study.jobs, shard);
  // Seed by seed, so that early runs sample every setting and the time left is a fair guess.
  const waiting = own.filter(job => !store.run(job)?.results).sort((a, b) => b.seed - a.seed);
  const [total, reused, start] = [own.length, own.length - waiting.length, performance.now()];
  let [done, failed] = [reused, 0];
  onProgress?.({ total, done, failed, reused });

  const work = async (): Promise<void> => {
    const lane = new Lane(experiment, settings.processes);
    try {
      for (let job = waiting.pop(); job && !signal?.aborted; job = waiting.pop()) {
        const run = await lane.run(job, signal);
        if (!run) break;
        store.save(job, run);
        done++;
        if (run.error) failed++;
        const secondsLeft = ((performance.now() - start) / 1000 / (done - reused)) * (total - done);
        onProgress?.({ total, done, failed, reused, secondsLeft });
      }
    } finally {
      await lane.close();
    }
  };
  await Promise.all(Array.from({ length: Math.min(threads, waiting.length) }, work));
  return study;
}

/** Writes the tables, the plots and the report from what the folder has, and returns the runs that lack a result. */
export async function writeReport(store: Store, study: Study): Promise<{ job: Job; error?: string }[]> {
  const { filesOf } = await import('./report');
  const runs = study.jobs.map(job => store.run(job));
  for (const [name, text] of filesOf(study, runs)) store.write(name, text);
  return study.jobs.flatMap((job, index) => (runs[index]?.results ? [] : { job, error: runs[index]?.error }));
}
