// What the overview costs the panel: the processor time to record examples/hundred-nodes.hop with and without it.
import { execFileSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';

const root = join(import.meta.dirname, '../..');
const script = join(root, 'dist/overview-bench.cjs');
const contents = `
  import { pathToFileURL } from 'node:url';
  import { compileFile } from './server/compiler';
  import { Recording } from './server/debug/recording';
  import { planRun } from './server/runs/plan';
  const [program] = compileFile(pathToFileURL('examples/hundred-nodes.hop').href).programs;
  const recording = new Recording(planRun(program), false);
  if (process.argv[2] === 'without') recording.simulation.tracer = recording.recorder;
  const before = process.cpuUsage();
  while (!recording.done) recording.advance(100);
  recording.overview();
  const { user, system } = process.cpuUsage(before);
  console.log((user + system) / 1e6);`;
buildSync({
  stdin: { contents, resolveDir: root },
  bundle: true,
  platform: 'node',
  outfile: script,
  logLevel: 'error',
});

const seconds = mode => Number(execFileSync(process.execPath, [script, mode], { cwd: root }));
try {
  const rounds = [1, 2, 3].map(() => [seconds('without'), seconds('with')]);
  const [without, withIt] = [0, 1].map(column => Math.min(...rounds.map(round => round[column])));
  console.log(
    `least of three: ${without.toFixed(1)} s without, ${withIt.toFixed(1)} s with, ${Math.round(100 * (withIt / without - 1))}% more`,
  );
} finally {
  rmSync(script);
}
