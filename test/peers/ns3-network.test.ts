// Exported protocols inside ns-3, over 802.11b.

import { afterAll, beforeAll, expect, test } from 'vitest';
import { Workshop, bundledProtocols, execute, fixture, fixtureText, lastProtocolOf } from './ns3-build';

const LIBRARIES = 'core network internet mobility propagation wifi energy applications aodv'.split(' ');
let workshop: Workshop;
let network: string;
let example: string;

beforeAll(async () => {
  workshop = new Workshop();
  const heavy = [
    'ipv4-l3-protocol',
    'wifi-mac',
    'wifi-mac-queue',
    'yans-wifi-helper',
    'internet-stack-helper',
  ];
  await workshop.precompile(['any', 'deque', ...heavy.map(name => `ns3/${name}.h`)]);
  const bundled = bundledProtocols();
  const protocols = [bundled.get('Aodv')!, bundled.get('RbAomdv')!, lastProtocolOf(fixtureText('probe.hop'))];
  const units = protocols.map(protocol => workshop.compile(protocol.name, workshop.add(protocol)));
  const [main, ...modules] = await Promise.all([
    workshop.compile('network', [fixture('network.cc')]),
    ...units,
  ]);
  network = await workshop.link('network', [main, ...modules], LIBRARIES);
  const source = workshop.path('hopstep-aodv/examples/hopstep-aodv-example.cc');
  example = await workshop.link(
    'example',
    [await workshop.compile('example', [source]), modules[0]],
    LIBRARIES,
  );
});
afterAll(() => workshop?.remove());

async function simulate(...args: string[]) {
  const { stdout, stderr, failed } = await execute(network, args);
  expect({ stderr, failed }).toEqual({ stderr: '', failed: false });
  const lines = stdout.trim().split('\n');
  const { sent, delivered } = JSON.parse(lines.pop()!) as { sent: number; delivered: number[] };
  return { sent, delivered, lines };
}

test('the example delivers, and counts rule firings', async () => {
  const { stdout, stderr, failed } = await execute(example, []);
  expect({ stderr, failed }).toEqual({ stderr: '', failed: false });
  expect(stdout).toContain('160\tforwardData\n');
  expect(stdout).toContain('delivered 40 of 40');
});

test.each(['Aodv', 'RbAomdv'])('%s delivers over five hops, and again after a link breaks', async name => {
  const { sent, delivered } = await simulate('chain', name);
  console.log(`${name} on the chain: ${delivered.length} of ${sent}`);
  expect(delivered.filter(number => number < 40)).toHaveLength(40);
  expect(delivered.filter(number => number >= 60)).toHaveLength(20);
});

test("Aodv delivers at most 10 points less than ns-3's own AODV among moving nodes", async () => {
  const runs = ['1', '2', '3', '4', '5'];
  const means = new Map<string, number>();
  // The lean one has no HELLOs and no ARP, like ours.
  for (const name of ['Aodv', 'ns3', 'ns3-lean']) {
    const results = await Promise.all(runs.map(run => simulate('mobile', name, run)));
    const ratios = results.map(({ sent, delivered }) => (100 * delivered.length) / sent);
    means.set(name, ratios.reduce((a, b) => a + b) / runs.length);
    console.log(
      `${name}: ${means.get(name)!.toFixed(1)}% (${ratios.map(ratio => ratio.toFixed(1)).join(', ')})`,
    );
  }
  expect(means.get('Aodv')).toBeGreaterThan(Math.max(...means.values()) - 10);
});

test('the rules get attributes, sensors, overheard packets, failures and the queue from ns-3', async () => {
  const { lines, delivered } = await simulate('probe');
  const count = (line: string) => lines.filter(each => each === line).length;
  expect(delivered).toEqual([0]);
  expect(lines).toEqual(
    expect.arrayContaining([
      'streams 4',
      // DERIVED follows BASE. PINNED was set to what happens to be its default.
      'derived 5',
      '0 start 5s 2s Loud 12.5m true',
      '0 senses Point(x: 0m, y: 0m) Velocity(x: 0m/s, y: 0m/s) 1000000J 0 true',
      '2 senses Point(x: 50m, y: 50m) Velocity(x: 3m/s, y: -4m/s) 42J 0 true',
      '1 Roomy(sender: 0, ttl: 300, signal: 0.1W, n: 7)',
      '1 data 0 520B 1 63 0',
      '2 overheard 0 1 0.1W',
      '2 oracle Point(x: 0m, y: 0m) 0m',
      '0 queue 4',
      '0 failure 1 3',
    ]),
  );
  // Less 28 bytes of LLC and IP headers: the declared size, the size of what does not fit, and extended data.
  const sizes = lines.filter(line => line.startsWith('0 air ')).map(line => Number(line.slice(6)) - 28);
  expect(sizes.slice(0, 3)).toEqual([40, 3 + 8, 520 + 10]);
  expect(['0 drop unreachable', '0 drop reclaimed', '0 count taken 1'].map(count)).toEqual([2, 3, 3]);
  // Node 1 goes down between two prints of its tables, and starts afresh.
  expect(['heard[0] = 7', '1 start 5s 2s Loud 12.5m true'].map(count)).toEqual([1, 2]);
});

test.each([
  [['probe', 'faulty'], /asked to fail \(rule greet, main.hop:\d+, node 0, 1s\)/],
  [['chain', 'mixed'], /node 0 runs a protocol that declares other packets/],
])('%j ends the run and says why', async (args, message) => {
  const { stderr, failed } = await execute(network, args);
  expect(stderr).toMatch(message);
  expect(failed).toBe(true);
});
