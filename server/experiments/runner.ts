import { once, setMaxListeners } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import type { CompiledExperiment } from '../../language/scenario/experiment';
import { version } from '../../package.json';
import { PACKAGE_ROOT } from '../files';
import type { ExperimentProgress } from '../messages/experiments';
import { RUN_LIMITS, crashReason } from '../messages/threads';
import { WorkerProcess } from '../messages/worker-process';
import { isSystemError, systemErrorText } from '../runs/errors';
import { choiceText } from '../runs/plan';
import { RESULT_FORMAT } from '../runs/results';
import { archive } from './archive';
import { engineOf, hash, jobsOf, jobsOfShard } from './jobs';
import type { Job, Shard } from './jobs';
import { withMoreSeeds } from './more-seeds';
import { outdatedIn, setAside } from './outdated';
import { setupRowsOf } from './setup';
import { REPORT_FILE, TABLE_FILES, isSameStudy } from './store';
import type { Store, StoredRun, Study } from './store';

const SCRIPT = join(PACKAGE_ROOT, 'dist', 'job-worker.cjs');

export interface RunSettings {
  threads?: number;
  /** Gives each thread a process of its own. */
  processes?: boolean;
  shard?: Shard;
  signal?: AbortSignal;
  onProgress?(progress: ExperimentProgress): void;
  /** Is told what became of the folder's earlier files. */
  onNote?(text: string): void;
}

export function studyOf(experiment: CompiledExperiment): Study {
  const { name, doc, axes, seeds, measures, definitions, precision, contenders, program } = experiment;
  const engine = engineOf(readFileSync(SCRIPT, 'utf8'));
  const jobs = jobsOf(experiment, engine);
  const labels = contenders.map(({ label }) => label);
  return {
    format: RESULT_FORMAT,
    version,
    engine,
    name,
    doc,
    scenario: program.scenario.name,
    labels,
    choices: contenders.map(({ protocol, params }) => choiceText({ compiled: protocol, params })),
    setup: setupRowsOf(experiment),
    axes,
    seeds,
    measures,
    claims: experiment.claims,
    definitions,
    precision,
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
  async run(job: Job, signal: AbortSignal): Promise<Omit<StoredRun, 'format'> | undefined> {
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
      return signal.aborted ? undefined : { error: crashReason(error) };
    }
  }

  async close(): Promise<void> {
    await this.worker?.terminate();
    this.worker = undefined;
  }
}

/** Hands each finished run to `keep`. `reused` counts the runs that need not be done. */
export async function runJobs(
  experiment: CompiledExperiment,
  jobs: Job[],
  keep: (job: Job, run: Omit<StoredRun, 'format'>) => void,
  settings: RunSettings,
  reused = 0,
): Promise<void> {
  const { threads = availableParallelism(), onProgress } = settings;
  // Seed by seed, so that early runs sample every setting and the time left is a fair guess.
  const waiting = jobs.toSorted((a, b) => b.seed - a.seed);
  const [total, start] = [jobs.length + reused, performance.now()];
  let [done, failed] = [reused, 0];
  onProgress?.({ total, done, failed, reused });

  // When one lane cannot keep a run, the others stop too.
  const stop = new AbortController();
  const { signal } = stop;
  const cancel = (): void => stop.abort();
  if (settings.signal?.aborted) cancel();
  settings.signal?.addEventListener('abort', cancel);
  setMaxListeners(0, signal);

  const work = async (): Promise<void> => {
    const lane = new Lane(experiment, settings.processes);
    try {
      for (let job = waiting.pop(); job && !signal.aborted; job = waiting.pop()) {
        const run = await lane.run(job, signal);
        if (!run) break;
        keep(job, run);
        done++;
        if (run.error) failed++;
        const secondsLeft = ((performance.now() - start) / 1000 / (done - reused)) * (total - done);
        onProgress?.({ total, done, failed, reused, secondsLeft });
      }
    } finally {
      await lane.close();
    }
  };
  const lanes = Array.from({ length: Math.min(threads, waiting.length) }, work);
  try {
    await Promise.all(lanes);
  } finally {
    cancel();
    settings.signal?.removeEventListener('abort', cancel);
    await Promise.allSettled(lanes);
  }
}

/** Runs what the folder does not have yet. A run that failed before is tried again. */
export async function runExperiment(
  experiment: CompiledExperiment,
  store: Store,
  settings: RunSettings,
): Promise<Study> {
  const { shard = { index: 1, count: 1 }, onNote, signal } = settings;
  const addsSeeds = !!experiment.precision && shard.count === 1;
  const grown = async (from: Study): Promise<Study> =>
    addsSeeds ? withMoreSeeds(experiment, from, store) : from;
  let study = await grown(studyOf(experiment));
  if (experiment.precision && !addsSeeds)
    onNote?.(
      'A shard runs only the first seeds. To add more, merge the shards, and run the experiment into that folder.',
    );
  const earlier = store.checkRoomFor(study);
  const archived = earlier && archive(store, earlier, study);
  store.describe(study);
  if (archived)
    onNote?.(`Another version of Hopstep made the earlier results. They are kept in ${archived}.`);
  // The tables of an earlier version must not pass for this one's, even if this one is cut short.
  const hasNewClaims = JSON.stringify(earlier?.claims) !== JSON.stringify(study.claims);
  if (earlier && (hasNewClaims || !isSameStudy(earlier, study)) && store.hasReport())
    for (const problem of (await writeReport(store, study)).unwritten) onNote?.(problem);
  const tried = new Set<string>();
  for (let done: Study | undefined; done !== study && !signal?.aborted; study = await grown(study)) {
    if (done) store.describe(study);
    const own = jobsOfShard(study.jobs, shard);
    const missing = own.filter(job => !tried.has(job.id) && !store.run(job)?.results);
    await runJobs(
      experiment,
      missing,
      (job, run) => store.save(job, run),
      settings,
      own.length - missing.length,
    );
    for (const { id } of missing) tried.add(id);
    done = study;
  }
  return study;
}

export interface Reported {
  /** The runs without a result. */
  lacking: { job: Job; error?: string }[];
  /** What to tell the user about each file that could not be written. */
  unwritten: string[];
  hasPage: boolean;
  /** The verdicts on the claims, as lines of text. */
  verdicts: string[];
  /** Missing values, and goals that were not reached. */
  shortfalls: string[];
}

/** Writes the tables, the plots and the report from what the folder has. A file that is locked stops no other. */
export async function writeReport(store: Store, study: Study): Promise<Reported> {
  const { filesOf } = await import('./report');
  const runs = study.jobs.map(job => store.run(job));
  const unwritten: string[] = [];
  const succeeds = (change: () => void): boolean => {
    try {
      change();
      return true;
    } catch (error) {
      if (!isSystemError(error)) throw error;
      const mayBeLocked = ['EBUSY', 'EPERM', 'EACCES'].includes((error as NodeJS.ErrnoException).code ?? '');
      const advice = mayBeLocked ? 'If a program has it open, close it. Then' : 'When that is mended,';
      unwritten.push(
        `${systemErrorText(error)} It is not up to date. ${advice} do the same again: the runs are kept.`,
      );
      return false;
    }
  };
  const { files, drawings, page, verdicts, shortfalls } = filesOf(study, runs);
  // Verdicts on claims that have been taken out must not stay behind.
  if (!study.claims && existsSync(join(store.folder, TABLE_FILES.claims))) files.set(TABLE_FILES.claims, '');
  const [current, stale]: [Set<string>, string[]] = [new Set(), []];
  const write = (name: string, content: string | Buffer): void => {
    current.add(name);
    if (!succeeds(() => store.write(name, content))) stale.push(name);
  };
  for (const [name, text] of files) write(name, text);
  for (const [name, drawing] of process.env.HOPSTEP_SVG_ONLY === '1' ? [] : drawings) {
    // Rendering is slow, so a file names the picture that it shows, and is kept while that is the same.
    const creator = `Hopstep ${version}, picture ${hash(files.get(`${name}.svg`)!)}`;
    for (const format of ['pdf', 'png'] as const) {
      const file = `${name}.${format}`;
      if (store.mentions(file, creator)) current.add(file);
      else write(file, await (await import('./print'))[`${format}Of`](drawing, creator));
    }
  }
  succeeds(() => {
    for (const name of outdatedIn(store.folder, current))
      if (!succeeds(() => setAside(store.folder, name))) stale.push(name);
  });
  const hasPage = succeeds(() => store.write(REPORT_FILE, page(stale)));
  const lacking = study.jobs.flatMap((job, index) =>
    runs[index]?.results ? [] : { job, error: runs[index]?.error },
  );
  return { lacking, unwritten, hasPage, verdicts, shortfalls };
}
