// A thread that searches cases, one at a time.

import { parentPort } from 'node:worker_threads';
import { Explorer, INTERRUPTED } from './explorer';
import { problemOf } from './problem';
import type { FromSearchThread, ToSearchThread } from './threads';

const PAUSE_MS = 300;
const post = (message: FromSearchThread): void => parentPort!.postMessage(message);
let explorer: Explorer;
let lastWord = 0;

parentPort!.on('message', (message: ToSearchThread) => {
  if ('job' in message) return post({ answer: explorer.explore(message.job) });
  explorer = new Explorer(problemOf(message.question), states => {
    if (performance.now() - lastWord > PAUSE_MS) {
      lastWord = performance.now();
      post({ states });
    }
    return Atomics.load(message.stop, 0) === 0 ? undefined : INTERRUPTED;
  });
});
