// The threads of a search.

import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import { PACKAGE_ROOT } from '../files';
import { RUN_LIMITS, crashReason } from '../messages/threads';
import type { Verification } from '../messages/verify';
import type { Explored, Job } from './explorer';
import { problemOf } from './problem';
import type { Question } from './problem';
import { verify } from './verify';
import type { Lane, VerifySettings } from './verify';

const SCRIPT = join(PACKAGE_ROOT, 'dist', 'verify-worker.cjs');

/** A question comes before its jobs. `stop` is shared: a thread ends its case when that is not zero. */
export type ToSearchThread = { question: Question; stop: Int32Array } | { job: Job };
export type FromSearchThread = { states: number } | { answer: Explored };

/** They serve one question after another, so that their code stays optimised. */
export class SearchThreads {
  private readonly workers: (Worker | undefined)[];

  constructor(count = availableParallelism()) {
    this.workers = Array(count).fill(undefined);
  }

  private laneOf(index: number, question: Question, stop: Int32Array): Lane {
    let asked: Worker | undefined;
    return (job, onStates) =>
      new Promise((resolve, reject) => {
        const worker = (this.workers[index] ??= new Worker(SCRIPT, { resourceLimits: RUN_LIMITS }));
        const finish = (): void => void worker.off('message', listen).off('error', fail);
        const listen = (message: FromSearchThread): void => {
          if ('states' in message) return onStates(message.states);
          finish();
          resolve(message.answer);
        };
        const fail = (error: Error & { code?: string }): void => {
          finish();
          this.workers[index] = undefined;
          if (error.code !== 'ERR_WORKER_OUT_OF_MEMORY' && !(error instanceof RangeError))
            return reject(error);
          resolve({
            states: 0,
            ends: 0,
            found: [],
            fired: [],
            gaps: [],
            stopped: `a case ran out of memory: ${crashReason(error)}`,
          });
        };
        worker.on('message', listen).on('error', fail);
        if (asked !== worker) worker.postMessage({ question, stop } satisfies ToSearchThread);
        asked = worker;
        worker.postMessage({ job } satisfies ToSearchThread);
      });
  }

  /** Throws an InputError at what a search cannot do. */
  async verify(question: Question, settings: VerifySettings = {}): Promise<Verification> {
    const problem = problemOf(question);
    const stop = new Int32Array(new SharedArrayBuffer(4));
    const tell = (): void => void Atomics.store(stop, 0, 1);
    settings.signal?.addEventListener('abort', tell);
    try {
      return await verify(
        problem,
        this.workers.map((_, index) => this.laneOf(index, question, stop)),
        settings,
      );
    } finally {
      tell();
      settings.signal?.removeEventListener('abort', tell);
    }
  }

  async close(): Promise<void> {
    await Promise.all(this.workers.map(worker => worker?.terminate()));
  }
}
