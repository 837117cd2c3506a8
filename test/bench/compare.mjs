// Compares RbAomdv with its base on 100 nodes and 400 s of 802.11, in the worker of the Compare view.
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Worker } from 'node:worker_threads';

const MOST_MB = 1500;
const root = join(import.meta.dirname, '../..');
const { comparisonOf } = createRequire(import.meta.url)(join(root, 'dist/compiler.cjs'));
const { comparison } = comparisonOf({
  uri: pathToFileURL(join(root, 'examples/hundred-nodes.hop')).href,
  scenario: 'HundredNodes',
  protocol: { uri: 'hopstep:/rb-aomdv.hop', name: 'RbAomdv' },
});
// With the editor's limit, on which the collector's thrift depends.
const worker = new Worker(join(root, 'dist/compare-worker.cjs'), {
  resourceLimits: { maxOldGenerationSizeMb: 2000 },
});

const latest = {};
worker.on('message', update => (latest[update.kind] = update));

/** The milliseconds until the next update of a kind. */
function timeTo(kind) {
  const start = performance.now();
  return new Promise(resolve => {
    worker.on('message', function listen(update) {
      if (update.kind !== kind) return;
      worker.off('message', listen);
      resolve(performance.now() - start);
    });
  });
}

worker.postMessage({ kind: 'load', comparison, time: 0 });
const [first, all] = await Promise.all([timeTo('divergence'), timeTo('totals')]);
const steps = latest.progress.progress.map(each => each.steps).join(' and ');
console.log(
  `first difference after ${(first / 1000).toFixed(1)} s; ${steps} steps after ${(all / 1000).toFixed(1)} s`,
);

const jumps = [];
for (let jump = 1; jump <= 30; jump++) {
  const share = (jump * 0.618034) % 1;
  worker.postMessage(
    jump % 2
      ? { kind: 'goToTime', time: Math.round(share * 400e9) }
      : { kind: 'follow', packet: Math.floor(share * latest.totals.packets.length) },
  );
  jumps.push(await timeTo('view'));
}
jumps.sort((a, b) => a - b);
console.log(
  `jump to a time or a packet: median ${jumps[15].toFixed(0)} ms, slowest ${jumps.at(-1).toFixed(0)} ms`,
);
const peak = Math.round((process.resourceUsage().maxRSS * 1024) / 1e6);
console.log(`peak memory: ${peak} MB (the aim is under ${MOST_MB} MB)`);
process.exitCode = peak < MOST_MB ? 0 : 1;
await worker.terminate();
