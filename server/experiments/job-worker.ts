// A thread that runs an experiment's jobs, one at a time.

import { parentPort, workerData } from 'node:worker_threads';
import type { CompiledExperiment } from '../../language/scenario/experiment';
import { placeText } from '../files';
import { run } from '../runs/run';
import { planOf } from './jobs';
import type { Job } from './jobs';
import { measureRun } from './measuring';
import type { StoredRun } from './store';

parentPort!.on('message', (job: Job) => {
  const { expressions } = workerData as CompiledExperiment;
  const plan = planOf(workerData, job);
  const { results, fault, leaks } = run(plan, {
    measure: expressions && ((simulation, baselines) => measureRun(expressions, plan, simulation, baselines)),
  });
  const failure = fault ?? leaks[0];
  const stored: Omit<StoredRun, 'format'> = failure
    ? { error: `${failure.span ? `${placeText(failure.span)}: ` : ''}${failure.message}` }
    : { results };
  parentPort!.postMessage(stored);
});
