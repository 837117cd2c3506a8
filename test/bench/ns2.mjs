// Holds the simulator against ns-2: agreement with its recorded results, and speed against Debian's `ns2`.
// usage: node test/bench/ns2.mjs [--cases FOLDER] [--scale]
import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';

const root = join(import.meta.dirname, '../..');
const fixtures = join(root, 'test/fixtures/ns2');
const { values: options } = parseArgs({
  options: { cases: { type: 'string', default: fixtures }, scale: { type: 'boolean' } },
});
const PROTOCOLS = { DumbAgent: 'Direct', AODV: 'AodvNs2', AOMDV: 'AomdvNs2' };
const REPORT_MEMORY =
  'data:text/javascript,process.on("exit",()=>console.error(process.resourceUsage().maxRSS))';

function table(name) {
  const [head, ...rows] = readFileSync(join(options.cases, name), 'utf8')
    .trim()
    .split('\n')
    .map(line => line.split(','));
  return rows.map(row => Object.fromEntries(head.map((key, column) => [key, row[column]])));
}
const cases = new Map(table('cases.csv').map(row => [row.case, row]));

function timed(work) {
  const start = performance.now();
  return { ...work(), seconds: (performance.now() - start) / 1000 };
}

function hopstep(args, flags = []) {
  return timed(() => {
    const { stdout, stderr } = spawnSync(
      process.execPath,
      [...flags, join(root, 'dist/cli.cjs'), 'run', ...args, '--json'],
      { encoding: 'utf8' },
    );
    return { ...JSON.parse(stdout), megabytes: Math.round(Number(stderr) / 1024) };
  });
}

function argumentsOf(name, protocol, seed = '1') {
  const { movement, traffic, seconds } = cases.get(name);
  const files = ['--movement', join(options.cases, movement), '--traffic', join(options.cases, traffic)];
  return ['--protocol', PROTOCOLS[protocol], ...files, '--duration', seconds, '--seed', seed];
}

console.log('Agreement (Hopstep / ns-2)');
const groups = new Map();
for (const row of table('reference.csv')) {
  const { family } = cases.get(row.case);
  if (family.startsWith('scale') && !options.scale) continue;
  const label = `${['mac', 'chain'].includes(family) ? row.case : family} ${row.protocol}`;
  groups.set(label, [...(groups.get(label) ?? []), row]);
}
for (const [label, rows] of groups) {
  const runs = rows.map(row => hopstep(argumentsOf(row.case, row.protocol, row.seed)));
  const mean = (items, key) =>
    Number((items.reduce((sum, item) => sum + Number(item[key]), 0) / items.length).toPrecision(4));
  const figures = Object.entries({
    pdr: 'pdr',
    meanDelay: 'mean_delay_s',
    controlPackets: 'control_packets',
  });
  console.log(
    `  ${label}: ${figures.map(([ours, theirs]) => `${ours} ${mean(runs, ours)} / ${mean(rows, theirs)}`).join(', ')}`,
  );
}

console.log('Speed (whole process; the median of three Hopstep runs)');
const hasNs2 = spawnSync('ns', { input: '' }).status === 0;
if (!hasNs2) console.log("  ns-2 is not installed: run 'apt-get install ns2' to time it too.");
for (const name of ['light-50-1', 'load-100-1', 'nodes-100-1', ...(options.scale ? ['scale-1000-1'] : [])]) {
  const { nodes, width, height, seconds, movement, traffic } = cases.get(name);
  const ours = [1, 2, 3].map(() => hopstep(argumentsOf(name, 'AODV')).seconds).sort((a, b) => a - b)[1];
  const script = [
    join(fixtures, 'run.tcl'),
    'AODV',
    nodes,
    width,
    height,
    seconds,
    movement,
    traffic,
    '1',
    'off',
  ];
  const theirs =
    hasNs2 && timed(() => void execFileSync('ns', script, { cwd: options.cases, stdio: 'ignore' })).seconds;
  const { megabytes } = hopstep(argumentsOf(name, 'AODV'), ['--import', REPORT_MEMORY]);
  console.log(
    `  ${name}: ${ours.toFixed(2)} s, ${megabytes} MB${theirs ? `; ns-2 ${theirs.toFixed(1)} s, ${(theirs / ours).toFixed(1)} times` : ''}`,
  );
}

console.log('Growth with simulated time (50 nodes, random waypoint, 12 flows)');
const folder = mkdtempSync(join(tmpdir(), 'hopstep-bench-'));
writeFileSync(
  join(folder, 'long.hop'),
  `import "hopstep/aodv-ns2"
  scenario Long { param LENGTH = 1s protocol AodvNs2 medium wifi nodes 50 run LENGTH
    movement waypoint(width: 1500m, height: 300m, minSpeed: 1m/s, maxSpeed: 10m/s) traffic random(flows: 12, rate: 4/s, dither: true) }`,
);
for (const length of ['400s', '4000s']) {
  const { seconds, megabytes } = hopstep(
    [join(folder, 'long.hop'), '--set', `LENGTH=${length}`],
    ['--import', REPORT_MEMORY],
  );
  console.log(`  ${length}: ${seconds.toFixed(2)} s, ${megabytes} MB`);
}
rmSync(folder, { recursive: true });
