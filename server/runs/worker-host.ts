// The process of a WorkerProcess. Its main thread only passes messages, so it notices its parent's end
// even while the worker is busy, and can say why the worker died.

import { Worker } from 'node:worker_threads';
import { RUN_LIMITS, crashReason } from '../messages/threads';
import type { FromWorkerHost, ToWorkerHost } from '../messages/worker-process';

const send = (reply: FromWorkerHost): void => void process.send!(reply, () => undefined);
let worker: Worker | undefined;

process.on('disconnect', () => process.exit());
process.on('message', (order: ToWorkerHost) => {
  if (order.kind === 'message') return worker?.postMessage(order.message);
  worker = new Worker(order.script, { workerData: order.workerData, resourceLimits: RUN_LIMITS });
  worker.on('message', message => send({ kind: 'message', message }));
  worker.on('error', error => send({ kind: 'crash', reason: crashReason(error) }));
  worker.on('exit', () => send({ kind: 'crash', reason: 'it ended without an answer' }));
});
// The parent may have ended while this process was starting.
if (!process.connected) process.exit();
