import { expect, onTestFinished, test } from 'vitest';
import { RunWorker } from '../../client/run-worker';
import { WAIT, workerScript } from './support';

const SCRIPT = `const { parentPort } = require('node:worker_threads');
parentPort.on('message', ({ kind }) => {
  if (kind === 'move') throw new Error('it broke');
  parentPort.postMessage({ kind });
  while (kind === 'goTo');
});`;

function start() {
  const heard: string[] = [];
  const worker = new RunWorker(
    workerScript(SCRIPT),
    ({ kind }) => heard.push(kind),
    reason => heard.push(`crash: ${reason}`),
  );
  onTestFinished(() => worker.stop());
  return {
    heard,
    worker,
    post: (...kinds: string[]) => kinds.forEach(kind => worker.post({ kind } as never)),
  };
}

test('a crash is reported, and the next load starts a new process', async () => {
  const { heard, post } = start();
  post('load', 'move');
  await expect.poll(() => heard, WAIT).toContain('crash: it broke');
  heard.length = 0;
  post('refresh', 'load');
  await expect.poll(() => heard, WAIT).toEqual(['load']);
});

test('a worker that never returns is stopped without a report', async () => {
  const { heard, post, worker } = start();
  post('load', 'goTo');
  await expect.poll(() => heard, WAIT).toEqual(['load', 'goTo']);
  worker.stop();
  post('load');
  await expect.poll(() => heard, WAIT).toEqual(['load', 'goTo', 'load']);
});
