// A search with each thread in a process of its own, since desktop VS Code gives all threads of one process 4 GB.

import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { PACKAGE_ROOT } from '../files';
import type { Verification } from '../messages/verify';
import { WorkerProcess } from '../messages/worker-process';
import { problemOf } from '../verify/problem';
import type { Question } from '../verify/problem';
import type { FromSearchThread } from '../verify/threads';
import { verify } from '../verify/verify';
import type { Lane, VerifySettings } from '../verify/verify';

const SCRIPT = join(PACKAGE_ROOT, 'dist', 'verify-lane-worker.cjs');

/** Throws an InputError at what a search cannot do. */
export async function verifyInProcesses(question: Question, settings: VerifySettings): Promise<Verification> {
  const problem = problemOf(question);
  const workers = Array<WorkerProcess | undefined>(availableParallelism()).fill(undefined);
  const lanes = workers.map(
    (_, index): Lane =>
      (job, onStates) =>
        new Promise(resolve => {
          const worker = (workers[index] ??= new WorkerProcess(SCRIPT, question)).removeAllListeners();
          worker.on('message', (message: FromSearchThread) =>
            'states' in message ? onStates(message.states) : resolve(message.answer),
          );
          worker.on('error', ({ message }: Error) => {
            workers[index] = undefined;
            const stopped = `the search of a case crashed: ${message}`;
            resolve({ states: 0, ends: 0, found: [], fired: [], gaps: [], stopped });
          });
          worker.postMessage(job);
        }),
  );
  const stop = (): void => workers.forEach(worker => worker?.postMessage('stop'));
  settings.signal?.addEventListener('abort', stop);
  try {
    return await verify(problem, lanes, settings);
  } finally {
    settings.signal?.removeEventListener('abort', stop);
    await Promise.all(workers.map(worker => worker?.terminate()));
  }
}
