// Times `hopstep verify` on each row of the published table, holds its figures against the paper's, and measures
// the memory of ten million states.
// usage: node test/bench/verify.mjs
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const root = join(import.meta.dirname, '../..');
const folder = mkdtempSync(join(tmpdir(), 'hopstep-bench-'));
const REPORT_MEMORY =
  'data:text/javascript,process.on("exit",()=>console.error(process.resourceUsage().maxRSS))';
const COLUMNS = [
  'at the end, found',
  'at the end, optimal',
  'always optimal',
  'at the end, foundAndOptimal',
  'all of them',
];
const PUBLISHED = {
  Timeless: '52.7 93.2 50.7 50.0 13.5',
  EveryReply: '100.0 93.2 47.5 93.2 47.5',
  ShorterCopies: '100.0 99.1 47.5 99.1 47.5',
};

function verify(...args) {
  const start = performance.now();
  const command = [
    '--import',
    REPORT_MEMORY,
    join(root, 'dist/cli.cjs'),
    'verify',
    ...args,
    '--json',
    '--out',
    folder,
  ];
  const { stdout, stderr } = spawnSync(process.execPath, command, { encoding: 'utf8' });
  const answer = JSON.parse(stdout);
  const megabytes = Math.round(Number(stderr.trim().split('\n').at(-1)) / 1024);
  const seconds = ((performance.now() - start) / 1000).toFixed(1);
  return {
    ...answer,
    cost: `${answer.states.toLocaleString('en-US')} states, ${seconds} s, ${megabytes} MB`,
  };
}

for (const [protocol, published] of Object.entries(PUBLISHED)) {
  const scenarios = ['FromA', 'ToA', 'Onward', 'Backward'].flatMap(traffic => [
    '--scenario',
    protocol + traffic,
  ]);
  const { summaries, cost } = verify(join(root, 'examples/verify/aodv-table.hop'), ...scenarios);
  const [{ passing, networks }] = summaries;
  const share = column =>
    ((100 * passing.find(({ property }) => property === column).networks) / networks).toFixed(1);
  const figures = COLUMNS.map(share).join(' ');
  console.log(
    `${protocol}: ${figures} (${figures === published ? 'as published' : `published: ${published}`}); ${cost}`,
  );
  if (figures !== published) process.exitCode = 1;
}

writeFileSync(
  join(folder, 'large.hop'),
  `import "hopstep/aodv"
  scenario Large { protocol Aodv(TTL_START: 5) links { A - B - C - D - E - A - C - E - B - D - A }
    at 0s send A -> B
    at 0s send C -> D
    at 0s send E -> A
    verify network(losses: 1) run 100ms }`,
);
console.log(
  `One case of Aodv on five nodes: ${verify(join(folder, 'large.hop'), '--max-states', '10000000').cost}`,
);
rmSync(folder, { recursive: true });
