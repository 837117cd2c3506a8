// Times `hopstep test`, which checks the library's invariants, against `hopstep run` on 100 nodes.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const REPEATS = 5;
const cli = join(import.meta.dirname, '../../dist/cli.cjs');
const folder = mkdtempSync(join(tmpdir(), 'hopstep-bench-'));
const file = join(folder, 'study.hop');

function seconds(command) {
  const start = performance.now();
  execFileSync(process.execPath, [cli, command, file]);
  return (performance.now() - start) / 1000;
}

const median = values => values.toSorted((a, b) => a - b)[values.length >> 1];

try {
  for (const protocol of ['Aodv', 'Aomdv', 'RbAomdv']) {
    for (const length of [100, 400, 1600]) {
      writeFileSync(
        file,
        `import "hopstep/rb-aomdv"
        scenario Study {
          protocol ${protocol}
          nodes 100
          medium wifi
          movement waypoint(width: 850m, height: 850m, maxSpeed: 10m/s)
          traffic random(flows: 12, rate: 4/s)
          run ${length}s
          expect delivered > 0
        }`,
      );
      // In turn, so that a slow spell of the machine falls on both.
      const pairs = Array.from({ length: REPEATS }, () => [seconds('run'), seconds('test')]);
      const [run, test] = [0, 1].map(index => median(pairs.map(pair => pair[index])));
      const ratios = pairs.map(([run, test]) => test / run);
      const range = [Math.min(...ratios), Math.max(...ratios)].map(ratio => ratio.toFixed(1)).join(' to ');
      console.log(
        `${protocol}, ${length} s: run ${run.toFixed(1)} s, test ${test.toFixed(1)} s, ${(test / run).toFixed(1)} times (single pairs ${range})`,
      );
    }
  }
} finally {
  rmSync(folder, { recursive: true });
}
