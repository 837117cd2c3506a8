// The worker that verifies a scenario for the editor.

import { parentPort, workerData } from 'node:worker_threads';
import type { FromVerify } from '../messages/verify-editor';
import { answerTo } from './answer';

const PROGRESS_EVERY_MS = 200;

const post = (message: FromVerify): void => parentPort!.postMessage(message);
const cancellation = new AbortController();
let toldAt = -Infinity;

parentPort!.once('message', () => cancellation.abort('it was cancelled'));
void answerTo(workerData, {
  signal: cancellation.signal,
  onProgress(progress) {
    if (performance.now() - toldAt < PROGRESS_EVERY_MS) return;
    toldAt = performance.now();
    post({ kind: 'progress', progress });
  },
}).then(post);
