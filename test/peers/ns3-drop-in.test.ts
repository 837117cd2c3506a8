// Exported protocols in the place of ns-3's own, and in one network with them.

import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import type { Packet } from '../../language/runtime/host';
import { ROWS, SENDER, datagrams, hex, protocolNamed, wireOf } from '../language/layout-samples';
import { GENERATED, Workshop, bundledProtocols, execute, fixture } from './ns3-build';
import { requirePackages } from './packages';

const LIBRARIES =
  'core network internet mobility propagation wifi energy applications aodv olsr flow-monitor'.split(' ');
const bundled = bundledProtocols();
const protocols = [
  ...['Aodv', 'Olsr', 'RbAomdv'].map(name => bundled.get(name)!),
  protocolNamed('MoreRows', ROWS),
];
let workshop: Workshop;

beforeAll(async () => {
  requirePackages('tshark');
  workshop = new Workshop();
  await workshop.precompile([
    'any',
    'deque',
    'functional',
    'iostream',
    'map',
    'optional',
    'ns3/header.h',
    'ns3/packet.h',
  ]);
  const fixed = workshop.add(protocols[0]).filter(file => !GENERATED.test(file));
  const [shared, main, codec, ...generated] = await Promise.all([
    workshop.compile('fixed', fixed),
    workshop.compile('drop-in', [fixture('drop-in.cc')]),
    workshop.compile('codec', [fixture('codec.cc')]),
    ...protocols.map(protocol => workshop.compileAs('Aodv', protocol)),
  ]);
  await Promise.all(
    protocols.flatMap(({ name }, index) => [
      workshop.link(name, [main, shared, generated[index]], LIBRARIES),
      workshop.link(`${name}-codec`, [codec, shared, generated[index]], LIBRARIES),
    ]),
  );
});
afterAll(() => workshop?.remove());

const flagsOf = (options: object) => Object.entries(options).map(([name, value]) => `--${name}=${value}`);

async function simulate(protocol: string, options = {}) {
  const { stdout, stderr, failed } = await execute(workshop.path(protocol), flagsOf(options));
  expect({ stderr, failed }).toEqual({ stderr: '', failed: false });
  const rows = (word: string) =>
    stdout
      .split('\n')
      .flatMap(line => (line.startsWith(`${word} `) ? [line.split(' ').slice(1).map(Number)] : []));
  return {
    stdout,
    /** The numbers of the packets that came to each end of the chain. The link breaks after the 36th or 40th. */
    ends: [0, 5].map(end => rows('got').flatMap(([node, number]) => (node === end ? number : []))),
    flows: rows('flow').map(([sent, received, forwarded, dropped]) => ({
      sent,
      received,
      forwarded,
      dropped,
    })),
    bytes: rows('bytes').flat(),
  };
}

const between = (numbers: number[], first: number, last: number) =>
  new Set(numbers.filter(number => number >= first && number <= last)).size;

describe("a chain of our nodes and ns-3's finds routes both ways, and again after a break", () => {
  // In the last two, the node that stands in is of the other kind than the one that left.
  const patterns = ['ot', 'to', 'totoooo', 'otottot'];

  test.each(patterns)('Aodv, %s', async pattern => {
    for (const numbers of (await simulate('Aodv', { layouts: 1, pattern })).ends)
      expect([between(numbers, 0, 35), between(numbers, 50, 159)]).toEqual([36, 110]);
  });

  test.each(patterns)('Olsr, %s', async pattern => {
    for (const numbers of (await simulate('Olsr', { layouts: 1, pattern, theirs: 'olsr', start: 20 })).ends)
      expect([between(numbers, 0, 35), between(numbers, 110, 159)]).toEqual([36, 50]);
  });
});

test("ns-3's AODV relays the packets of a variant, whose fields it does not know", async () => {
  const { ends } = await simulate('RbAomdv', { layouts: 1, pattern: 'ootoooo', traffic: 'one-way' });
  expect(between(ends[1], 0, 39)).toBeGreaterThan(30);
});

test.each([
  ['Aodv', 'aodv', 1],
  ['Olsr', 'olsr', 20],
])("tshark finds no fault in a mixed network's frames: %s", async (protocol, theirs, start) => {
  await simulate(protocol, { layouts: 1, pattern: 'ot', theirs, start, pcap: workshop.path(theirs) });
  const frames = async (filter: string) => {
    const checks = [
      '-o',
      'ip.check_checksum:TRUE',
      '-o',
      'udp.check_checksum:TRUE',
      '-d',
      'udp.port==5000,data',
    ];
    const { stdout, failed } = await execute('tshark', [
      '-n',
      '-r',
      workshop.path(`${theirs}-2-0.pcap`),
      ...checks,
      '-Y',
      filter,
    ]);
    expect(failed).toBe(false);
    return stdout.split('\n').filter(Boolean);
  };
  expect((await frames(`${theirs} && ip.src == 10.1.1.3`)).length).toBeGreaterThan(3);
  expect(
    await frames(`_ws.malformed || _ws.expert.severity >= error || (udp.port != 5000 && !${theirs})`),
  ).toEqual([]);
});

test.each(protocols)(
  'the C++ and the JavaScript codec of $name agree on sound and damaged datagrams',
  async protocol => {
    const wire = wireOf(protocol);
    const inputs = datagrams(wire, 1500);
    const again = (packet: Packet) => {
      const encoded = wire.encode(packet, SENDER);
      return 'bytes' in encoded ? `${hex(encoded.bytes)}/${encoded.ttl} ` : 'refused ';
    };
    const { stdout, stderr } = await execute(
      workshop.path(`${protocol.name}-codec`),
      [],
      inputs.map(bytes => `${hex(bytes)}\n`).join(''),
    );
    expect(stderr).toBe('');
    const lines = stdout.split('\n');
    let compared = 0;
    inputs.forEach((bytes, index) => {
      const decoded = wire.decode(bytes, SENDER, 9);
      const packets = 'packets' in decoded ? decoded.packets : [];
      // Where an extension is missing, C++ gives the defaults at once, and JavaScript leaves that to the handlers.
      const lacksField = packets.some(packet => {
        const { carried } = wire.manifest.wire!.messages.find(each => each.packet === packet.$type)!;
        return (
          again(packet) === 'refused ' || carried.some(({ fields }) => fields.some(name => !(name in packet)))
        );
      });
      if (lacksField) return expect(lines[index].split(' '), hex(bytes)).toHaveLength(packets.length + 1);
      expect(lines[index], hex(bytes)).toBe(packets.map(again).join(''));
      if (packets.length > 0) compared++;
    });
    expect(compared).toBeGreaterThan(400);
  },
);

describe.each([{ list: 0 }, { list: 1 }, { list: 1, layouts: 1 }])('with %j', options => {
  test('FlowMonitor sees each delivery and each forwarding', async () => {
    const { flows, ends } = await simulate('Aodv', options);
    expect(ends.map(numbers => numbers.length)).toEqual([160, 160]);
    // Four relays, and one of them sends a packet again after the break.
    expect(flows).toEqual(Array(2).fill({ sent: 160, received: 160, forwarded: 641, dropped: 0 }));
  });

  test('FlowMonitor sees each drop', async () => {
    const { flows } = await simulate('Aodv', { ...options, traffic: 'unreachable' });
    expect(flows).toEqual([{ sent: 8, received: 0, forwarded: 0, dropped: 8 }]);
    for (const { sent, received, dropped } of (await simulate('Olsr', { ...options, start: 20 })).flows)
      expect([dropped > 0, received + dropped]).toEqual([true, sent]);
  });

  test('PrintRoutingTable shows the routes', async () => {
    const { stdout } = await simulate('Aodv', { ...options, tables: 1 });
    expect(stdout).toContain('Node 10.1.1.3 at +6s\nNodes are numbered from 0, which is 10.1.1.1\n');
    expect(stdout).toContain('routes[5] = Route(destination: 5, nextHop: 3, hops: 3,');
  });
});

test('AssignStreams fixes the draws, whatever other random variables a program makes', async () => {
  const times = async (options: object) => (await simulate('Aodv', { list: 1, ...options })).stdout;
  expect(await times({ stream: 7, otherVariables: 3 })).toBe(await times({ stream: 7 }));
  expect(await times({ stream: 70 })).not.toBe(await times({ stream: 7 }));
  expect(await times({ otherVariables: 3 })).not.toBe(await times({}));
});

test.each([{ standard: 'b' }, { standard: 'n' }, { standard: 'n', list: 1, layouts: 1, pattern: 'ot' }])(
  'TCP carries all its bytes across a break, with %j',
  async options => {
    expect((await simulate('Aodv', { traffic: 'tcp', ...options })).bytes).toEqual([150_000]);
  },
);

test.each([{ standard: 'n' }, { rts: 1 }])('UDP recovers from a break, with %j', async options => {
  for (const numbers of (await simulate('Aodv', options)).ends)
    expect([between(numbers, 0, 35), between(numbers, 60, 159)]).toEqual([36, 100]);
});

test("it delivers in a program that is set up as ns-3's comparison of protocols is", async () => {
  const { bytes, flows } = await simulate('Aodv', { mobile: 1, list: 1 });
  expect(flows.map(({ received }) => 64 * received)).toEqual(bytes);
  expect(bytes.reduce((a, b) => a + b) / (4 * 80 * 64)).toBeGreaterThan(0.8);
});

test.each([
  [{ misuse: 'station' }, 'node 0 needs the MAC ns3::AdhocWifiMac'],
  [{ misuse: 'radios' }, 'node 0 has several Wi-Fi interfaces'],
  [{ misuse: 'wire' }, 'node 0 has an interface besides its Wi-Fi'],
  [{ misuse: 'addresses' }, 'node 0 has several addresses'],
  [{ misuse: 'priority', list: 1 }, 'node 0 asks its static routing first'],
])('%j stops the run at its start', async (options, message) => {
  const { stderr, failed } = await execute(workshop.path('Aodv'), flagsOf(options));
  expect(stderr).toContain(message);
  expect(stderr).toContain('+0.000000000s');
  expect(failed).toBe(true);
});

test('nodes with and without layouts do not pass for one network', async () => {
  const { stderr, failed } = await execute(workshop.path('Aodv'), flagsOf({ layouts: 1, pattern: 'ox' }));
  expect([stderr.includes('do not agree on UseLayouts'), failed]).toEqual([true, true]);
});
