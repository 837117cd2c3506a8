import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import type { CompiledExperiment } from '../../language/scenario/experiment';
import { jobsOfShard } from '../experiments/jobs';
import type { Job } from '../experiments/jobs';
import { runExperiment, writeReport } from '../experiments/runner';
import type { RunSettings } from '../experiments/runner';
import { REPORT_FILE, Store, isSameStudy } from '../experiments/store';
import type { Study } from '../experiments/store';
import { progressText } from '../messages/experiments';
import { UsageError } from '../runs/errors';
import { compileOrThrow, pick } from './inputs';
import { EXIT, plural, print, warn } from './output';
import { ProgressLine } from './progress-line';
import { STOP_SIGNALS, uninterrupted } from './signals';

interface ExperimentFlags {
  name?: string;
  out: string;
  jobs?: number;
  shard?: RunSettings['shard'];
}

export function progressPrinter(name: string): RunSettings['onProgress'] {
  const line = new ProgressLine(name);
  return progress => line.show(progressText(progress), progress.done === progress.total);
}

function warnOfFailures({ labels, axes }: Study, lacking: { job: Job; error?: string }[]): void {
  for (const { job, error } of lacking.filter(each => each.error)) {
    const settings = axes
      .map(({ name, values }, axis) => `, ${name}=${values[job.point[axis]].text}`)
      .join('');
    warn(`failed: ${labels[job.contender]}${settings}, seed ${job.seed}: ${error}`);
  }
}

async function report(store: Store, study: Study): Promise<number> {
  const { lacking, unwritten, hasPage, verdicts, shortfalls } = await writeReport(store, study);
  warnOfFailures(study, lacking);
  const missing = lacking.filter(({ error }) => !error).length;
  if (missing > 0) warn(`${study.name}: ${missing} of ${plural(study.jobs.length, 'run')} not done yet`);
  for (const note of shortfalls) warn(`${study.name}: ${note}`);
  for (const problem of unwritten) warn(`hopstep: ${problem}`);
  for (const line of verdicts) print(line);
  if (hasPage) print(join(store.folder, REPORT_FILE));
  if (unwritten.length > 0) return EXIT.misused;
  return lacking.length > 0 ? EXIT.failed : EXIT.done;
}

async function runOne(
  experiment: CompiledExperiment,
  store: Store,
  { jobs, shard }: ExperimentFlags,
  signal: AbortSignal,
): Promise<number> {
  const study = await runExperiment(experiment, store, {
    threads: jobs,
    shard,
    signal,
    onProgress: progressPrinter(experiment.name),
    onNote: warn,
  });
  if (signal.aborted) return EXIT.cancelled;
  if (!shard) return report(store, study);
  const own = jobsOfShard(study.jobs, shard);
  const failures = own.map(job => ({ job, error: store.run(job)?.error })).filter(({ error }) => error);
  warnOfFailures(study, failures);
  return failures.length > 0 ? EXIT.failed : EXIT.done;
}

/** Without a name, each of several experiments gets a folder of its own. */
export async function experimentCommand(path: string, flags: ExperimentFlags): Promise<number> {
  const { experiments } = await compileOrThrow(path);
  const several = !flags.name && experiments.length > 1;
  const chosen = several
    ? experiments
    : [pick(experiments, ({ name }) => name, flags.name, 'experiment', path, '--name')];
  const cancellation = new AbortController();
  for (const signal of STOP_SIGNALS) process.on(signal, () => cancellation.abort());
  let status: number = EXIT.done;
  for (const experiment of chosen) {
    const store = new Store(several ? join(flags.out, experiment.name) : flags.out);
    status = Math.max(status, await runOne(experiment, store, flags, cancellation.signal));
    if (status === EXIT.cancelled) break;
  }
  if (status === EXIT.cancelled)
    warn('\nCancelled. The finished runs are kept, and the same command goes on from there.');
  return status;
}

/** The folders of results in a folder: itself, or those of its several experiments. */
function partsOf(folder: string): string[] {
  const names = ['', ...(existsSync(folder) ? readdirSync(folder) : [])];
  const parts = names.filter(name => new Store(join(folder, name)).study());
  if (parts.length === 0) throw new UsageError(`${folder} has no results of an experiment.`);
  return parts;
}

/** Throws if the shards do not belong together, or not in `out`. */
function planMerge(folders: string[], out: string): { shards: Store[]; study: Study; merged: Store } {
  const shards = folders.map(folder => new Store(folder)).filter(store => store.study());
  const study = shards[0].study()!;
  const merged = new Store(out);
  const odd = [...shards, merged].find(store => !isSameStudy(store.study() ?? study, study));
  if (odd)
    throw new UsageError(
      `${odd.folder} and ${shards[0].folder} come from different files or versions, and cannot be merged.`,
    );
  merged.checkRoomFor(study);
  return { shards, study, merged };
}

export async function mergeCommand(folders: string[], { out }: { out: string }): Promise<number> {
  // Every refusal comes before the first write.
  const merges = [...new Set(folders.flatMap(partsOf))].map(part =>
    planMerge(
      folders.map(folder => join(folder, part)),
      join(out, part),
    ),
  );
  let status: number = EXIT.done;
  for (const { shards, study, merged } of merges) {
    await uninterrupted(() => merged.describe(study));
    for (const job of study.jobs.filter(each => !merged.run(each)?.results)) {
      const runs = shards.flatMap(shard => shard.run(job) ?? []);
      if (runs.length > 0)
        await uninterrupted(() => merged.save(job, runs.find(run => run.results) ?? runs[0]));
    }
    status = Math.max(status, await uninterrupted(() => report(merged, study)));
  }
  return status;
}
