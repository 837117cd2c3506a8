// Stands between the editor's search and one search thread in a process of its own.
// A busy thread reads no messages, and only a thread of its own process can share the flag that stops it.

import { join } from 'node:path';
import { Worker, parentPort, workerData } from 'node:worker_threads';
import { PACKAGE_ROOT } from '../files';
import { RUN_LIMITS } from '../messages/threads';
import type { Job } from '../verify/explorer';
import type { ToSearchThread } from '../verify/threads';

const stop = new Int32Array(new SharedArrayBuffer(4));
const thread = new Worker(join(PACKAGE_ROOT, 'dist', 'verify-worker.cjs'), { resourceLimits: RUN_LIMITS });
thread.postMessage({ question: workerData, stop } satisfies ToSearchThread);
thread.on('message', message => parentPort!.postMessage(message));
parentPort!.on('message', (job: Job | 'stop') =>
  job === 'stop' ? Atomics.store(stop, 0, 1) : thread.postMessage({ job } satisfies ToSearchThread),
);
