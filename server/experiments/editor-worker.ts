// The worker that runs an experiment for the editor.

import { parentPort, workerData } from 'node:worker_threads';
import type { ExperimentOrder, FromExperiment } from '../messages/experiments';
import { COMMANDS } from '../messages/language-server';
import type { RunTarget } from '../messages/language-server';
import type { Job } from './jobs';
import { runExperiment, writeReport } from './runner';
import { Store } from './store';

const post = (message: FromExperiment): void => parentPort!.postMessage(message);

async function work({ experiment, folder }: ExperimentOrder, signal: AbortSignal): Promise<FromExperiment> {
  const store = new Store(folder);
  const notes = new Set<string>();
  const study = await runExperiment(experiment, store, {
    signal,
    processes: true,
    onNote: note => notes.add(note),
    onProgress: progress => post({ kind: 'progress', progress }),
  });
  if (signal.aborted) return { kind: 'cancelled' };
  for (const problem of (await writeReport(store, study)).unwritten) notes.add(problem);
  const linkOf = ({ contender, point, seed }: Job): string => {
    const target: RunTarget = {
      uri: experiment.span.uri,
      seed,
      experiment: { name: study.name, contender, point },
    };
    return `command:${COMMANDS.step}?${encodeURIComponent(JSON.stringify([target]))}`;
  };
  const { pageOf } = await import('./report');
  return {
    kind: 'done',
    page: pageOf(
      study,
      study.jobs.map(job => store.run(job)),
      linkOf,
      [...notes],
    ),
  };
}

const cancellation = new AbortController();
parentPort!.once('message', () => cancellation.abort());
work(workerData, cancellation.signal).then(post, error => post({ kind: 'failed', message: error.message }));
