// Times the debugger's worker on 100 nodes and 400 s of 802.11, from a request to its answer.
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Worker } from 'node:worker_threads';

const root = join(import.meta.dirname, '../..');
const { compileRun } = createRequire(import.meta.url)(join(root, 'dist/compiler.cjs'));
const { run } = compileRun({ uri: pathToFileURL(join(root, 'examples/hundred-nodes.hop')).href });
// With the editor's limit, on which the collector's thrift depends.
const worker = new Worker(join(root, 'dist/worker.cjs'), {
  resourceLimits: { maxOldGenerationSizeMb: 2000 },
});

/** The milliseconds until a message that passes the test. */
function timed(message, passes) {
  const start = performance.now();
  worker.postMessage(message);
  return new Promise(resolve => {
    worker.on('message', function listen(reply) {
      if (!passes(reply)) return;
      worker.off('message', listen);
      resolve([performance.now() - start, reply]);
    });
  });
}

let sequence = 0;
const request = (command, more = {}) => ({
  kind: 'debugger',
  message: {
    type: 'request',
    seq: ++sequence,
    command,
    arguments: { threadId: 1, pathFormat: 'path', ...more },
  },
});
const isView = reply => reply.kind === 'view';
const isStop = reply => reply.message?.event === 'stopped';
const times = new Map();
const measure = async (name, ...exchange) =>
  times.set(name, [...(times.get(name) ?? []), (await timed(...exchange))[0]]);

const [recording, { progress }] = await timed({ kind: 'load', run, step: 0 }, reply => reply.progress?.done);
console.log(`recorded ${progress.steps} steps in ${(recording / 1000).toFixed(1)} s`);
await timed({ kind: 'rows', offset: 0, count: 40 }, reply => reply.kind === 'rows');
await timed(request('initialize'), reply => reply.message?.command === 'initialize');
await timed(request('launch'), reply => reply.message?.command === 'launch');
for (let jump = 1; jump <= 30; jump++) {
  await measure('jump', { kind: 'goToTime', time: ((jump * 0.618034) % 1) * 400e9 }, isView);
  for (let count = 0; count < 5; count++) await measure('panel: step back', { kind: 'move', by: -1 }, isView);
  for (let count = 0; count < 5; count++) await measure('panel: step', { kind: 'move', by: 1 }, isView);
  for (let count = 0; count < 5; count++) await measure('debugger: step back', request('stepBack'), isStop);
  for (let count = 0; count < 5; count++) await measure('debugger: step over', request('next'), isStop);
  for (let count = 0; count < 5; count++)
    await measure('debugger: previous firing', request('previousFiring'), isStop);
}
for (const [name, all] of times) {
  all.sort((a, b) => a - b);
  console.log(`${name}: median ${all[all.length >> 1].toFixed(1)} ms, slowest ${all.at(-1).toFixed(0)} ms`);
}
console.log(`peak memory: ${Math.round(process.resourceUsage().maxRSS / 1024)} MB`);
await worker.terminate();
