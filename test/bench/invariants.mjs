// Times `hopstep test`, which checks the library's invariants, against `hopstep run` on 100 nodes.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const cli = join(import.meta.dirname, '../../dist/cli.cjs');
const folder = mkdtempSync(join(tmpdir(), 'hopstep-bench-'));
const file = join(folder, 'study.hop');

function seconds(command) {
  const start = performance.now();
  execFileSync(process.execPath, [cli, command, file]);
  return (performance.now() - start) / 1000;
}

try {
  for (const protocol of ['Aodv', 'Aomdv', 'RbAomdv']) {
    for (const length of [100, 200, 400]) {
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
      const [run, test] = [seconds('run'), seconds('test')];
      console.log(
        `${protocol}, ${length} s: run ${run.toFixed(1)} s, test ${test.toFixed(1)} s, ${(test / run).toFixed(1)} times`,
      );
    }
  }
} finally {
  rmSync(folder, { recursive: true });
}
