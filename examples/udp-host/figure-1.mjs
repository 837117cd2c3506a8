// Figure 1's nine nodes as nine processes. S sends to D, and after a while a node on the path is ended.
//
//   hopstep export RbAomdv --target js --out rb-aomdv
//   node figure-1.mjs rb-aomdv
import { spawn } from 'node:child_process';
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { join } from 'node:path';
import { createInterface } from 'node:readline';

const PATHS = ['SBGKD', 'SAEHMD'];
/** The example is over when this many packets have arrived before the node's end, and as many sent after it. */
const PACKETS = 8;
const PATIENCE_MS = 60_000;

const names = [...new Set(PATHS.join(''))];
const neighboursOf = name =>
  names.filter(other => PATHS.some(path => path.includes(name + other) || path.includes(other + name)));

const probes = names.map(() => createSocket('udp4').bind(0, '127.0.0.1'));
await Promise.all(probes.map(probe => once(probe, 'listening')));
const ports = probes.map(probe => probe.address().port);
await Promise.all(probes.map(probe => once(probe.close(), 'close')));

const nodes = {};
for (const [address, name] of names.entries()) {
  const neighbours = neighboursOf(name).map(other => names.indexOf(other));
  const flags = [
    `--address=${address}`,
    `--port=${ports[address]}`,
    ...neighbours.map(other => `--neighbour=${other}:${ports[other]}`),
  ];
  // A node ends when its standard input closes, so none outlives this process.
  const child = spawn(
    process.execPath,
    [join(import.meta.dirname, 'node.mjs'), ...process.argv.slice(2), ...flags],
    {
      stdio: ['pipe', 'pipe', 'inherit'],
    },
  );
  child.on('exit', status => status && process.exit(status));
  nodes[name] = { child, lines: createInterface({ input: child.stdout }) };
}
await Promise.all(Object.values(nodes).map(({ lines }) => once(lines, 'line')));

let phase = 'before';
let arrived = 0;
let sent = 0;
nodes.D.lines.on('line', line => {
  const { event, text, hops } = JSON.parse(line);
  if (event !== 'delivered') return;
  console.log(`D has "${text}" after ${hops} hops`);
  if (!text.startsWith(phase) || ++arrived < PACKETS) return;
  if (phase === 'after') process.exit(0);
  // Either path may be in use, and they differ in length.
  const victim = hops === PATHS[0].length - 1 ? 'G' : 'H';
  nodes[victim].child.kill();
  console.log(`${victim} is ended`);
  [phase, arrived] = ['after', 0];
});
setInterval(() => nodes.S.child.stdin.write(`${names.indexOf('D')} ${phase} ${sent++}\n`), 250);
setTimeout(() => {
  console.error('Too little has arrived.');
  process.exit(1);
}, PATIENCE_MS);
