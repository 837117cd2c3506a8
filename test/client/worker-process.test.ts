import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { expect, onTestFinished, test } from 'vitest';
import { compileFile } from '../../server/compiler';
import { uriOf } from '../../server/files';
import { WorkerProcess } from '../../server/messages/worker-process';
import { scratch } from '../support';
import { WAIT, isRunning, workerScript } from './support';

const SCRIPT = `const { parentPort, workerData, resourceLimits } = require('node:worker_threads');
parentPort.on('message', message => {
  if (message === 'exit') process.exit();
  if (message === 'exhaust') throw Object.assign(new Error(), { code: 'ERR_WORKER_OUT_OF_MEMORY' });
  const { pid, env } = process;
  parentPort.postMessage({ message, workerData, pid, asNode: env.ELECTRON_RUN_AS_NODE, resourceLimits });
  while (message === 'spin');
});`;

function start(script = workerScript(SCRIPT), workerData?) {
  const worker = new WorkerProcess(script, workerData);
  onTestFinished(() => worker.terminate());
  const ask = async (message: unknown) => {
    worker.postMessage(message);
    return (await once(worker, 'message'))[0];
  };
  return { worker, ask };
}

test('a worker has a process and a memory limit of its own, and values arrive whole', async () => {
  const message = [Infinity, undefined, new Map([[1, NaN]])];
  const reply = await start(undefined, { seed: 1 }).ask(message);
  expect(reply).toMatchObject({ message, workerData: { seed: 1 }, asNode: '1' });
  expect(reply.resourceLimits.maxOldGenerationSizeMb).toBe(2000);
  expect(reply.pid).not.toBe(process.pid);
});

test.each([
  ['exit', 'it ended without an answer'],
  ['exhaust', 'it needed more than 2000 MB'],
])('a worker that is told to %s is reported', async (message, reason) => {
  await expect(start().ask(message)).rejects.toThrow(reason);
});

test('a process that is killed between two messages is reported at the second', async () => {
  const { ask } = start();
  const { pid } = await ask('hello');
  process.kill(pid, 'SIGKILL');
  await expect.poll(() => isRunning(pid), WAIT).toBe(false);
  await expect(ask('hello')).rejects.toThrow('its process');
});

test('a busy worker ends with its parent', async () => {
  const bundle = join(scratch(), 'worker-process.cjs');
  buildSync({ entryPoints: ['server/messages/worker-process.ts'], format: 'cjs', outfile: bundle });
  const code = `const worker = new (require(process.argv[1]).WorkerProcess)(process.argv[2]);
    worker.on('message', ({ pid }) => console.log(String(pid))).postMessage('spin');`;
  const parent = spawn(process.execPath, ['-e', code, bundle, workerScript(SCRIPT)]);
  onTestFinished(() => void parent.kill());
  const pid = Number((await once(parent.stdout, 'data'))[0]);
  expect(isRunning(pid)).toBe(true);
  parent.kill('SIGKILL');
  await expect.poll(() => isRunning(pid), WAIT).toBe(false);
});

/** Runs an experiment as the editor does, and keeps what it says. */
function experiment(duration: string) {
  const folder = scratch({
    'e.hop': `protocol P { timer t rule go on start { start t after 1ms } rule tick on timer t { start t after 1ms } }
      scenario S { protocol P links { A - B } run ${duration} }
      experiment E { scenario S compare P seeds 1..2 }`,
  });
  const [compiled] = compileFile(uriOf(join(folder, 'e.hop')))!.experiments;
  const { worker } = start(join(process.cwd(), 'dist/experiment-worker.cjs'), {
    experiment: compiled,
    folder: join(folder, 'out'),
  });
  const heard = [];
  worker.on('message', message => heard.push(message));
  return { worker, heard, folder };
}

test("the editor's experiment tells its progress, and ends with a report", async () => {
  const { heard, folder } = experiment('1s');
  await expect.poll(() => heard.at(-1)?.kind, WAIT).toBe('done');
  expect(heard.slice(0, -1).map(({ progress }) => [progress.done, progress.failed])).toEqual([
    [0, 0],
    [1, 0],
    [2, 0],
  ]);
  expect(readFileSync(join(folder, 'out/runs.csv'), 'utf8').trim().split('\n')).toHaveLength(3);
});

test("the editor's experiment is cancelled in the middle of a run", async () => {
  const { worker, heard } = experiment('2000h');
  await once(worker, 'message');
  worker.postMessage('cancel');
  await expect.poll(() => heard.at(-1), WAIT).toEqual({ kind: 'cancelled' });
});
