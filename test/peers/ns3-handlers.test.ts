// The C++ handlers against the JavaScript ones.

import { readFileSync, readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { compileProtocol } from '../../language/compile';
import type { Protocol } from '../../language/lowered/declarations';
import { generateNs3 } from '../../language/targets/ns3';
import { numberedPackets } from '../../language/targets/ns3/packets';
import { PACKAGE_ROOT } from '../../server/files';
import { planRun } from '../../server/runs/plan';
import type { Plan } from '../../server/runs/plan';
import { CASE_FILES, readCase, runsOf } from '../language/marked-files';
import { protocolOf, quantityCases } from '../language/quantity-cases';
import type { QuantityCase } from '../language/quantity-cases';
import { compile, planOf } from '../support';
import { Workshop, bundledProtocols, execute, fixture, fixtureText, lastProtocolOf } from './ns3-build';
import { record } from './ns3-recording';
import type { Recording } from './ns3-recording';

const MOBILE = `import "hopstep/direct"
scenario Mobile {
    protocol Direct
    oracle positions
  medium wifi
    nodes 14
    movement waypoint(width: 900m, height: 400m, maxSpeed: 30m/s)
    traffic random(flows: 4, rate: 8/s, spread: 5s, dither: true)
    battery costs(charge: 10J, maxCharge: 100J, drain: 10mW, perPacket: 10mJ)
    run 30s
}`;

const bundled = bundledProtocols();
let workshop: Workshop;
let shared: string[];
let examples: Plan[];

beforeAll(async () => {
  workshop = new Workshop();
  const standard = [
    'algorithm',
    'any',
    'cmath',
    'deque',
    'functional',
    'iostream',
    'map',
    'memory',
    'optional',
  ];
  await workshop.precompile([...standard, 'ns3/header.h', 'ns3/packet.h']);
  // These sources differ between modules only in their namespace, so one build of them serves all.
  const fixed = workshop
    .add(bundled.get('Direct')!)
    .filter(file => /-(values|wire|bits|stores|packet-header)\.cc$/.test(file));
  const model = workshop.path('hopstep-direct/model');
  shared = [await workshop.compile('shared', [...fixed, fixture('replay.cc')], '-I', model)];

  const folder = join(PACKAGE_ROOT, 'examples/protocols');
  examples = readdirSync(folder)
    .flatMap(file => compile(readFileSync(join(folder, file), 'utf8')).programs)
    .map(program => planRun(program, {}));
});
afterAll(() => workshop?.remove());

async function expectSameActions(protocol: Protocol, plans: Plan[]) {
  const object = await workshop.compileAs('Direct', protocol);
  const program = await workshop.link(`${basename(object)}.run`, [object, ...shared], ['core', 'network']);

  const types = numberedPackets(protocol).map(({ name }) => name);
  const recording: Recording = { types, input: [], expected: [], outgrown: new Set() };
  for (const plan of plans) record(plan, protocol.name, recording);
  const { stdout, stderr, failed } = await execute(program, [], recording.input.join('\n'));
  const actual = stdout.split('\n');
  const expected = [...recording.expected, ''].join('\n').split('\n');
  const first = expected.findIndex((line, index) => line !== actual[index]);
  const around = (lines: string[]) => (first < 0 ? [] : lines.slice(Math.max(0, first - 8), first + 3));
  expect(around(actual)).toEqual(around(expected));
  expect({ stderr, failed, lines: actual.length }).toEqual({
    stderr: '',
    failed: false,
    lines: expected.length,
  });

  const fired = new Set(expected.filter(line => line.startsWith('fired ')));
  const events = expected.filter(line => /^\w+ at \d/.test(line)).length;
  console.log(
    `${protocol.name}: ${events} events, ${fired.size} of ${protocol.rules.length} rules fired; ` +
      `longer than declared: ${[...recording.outgrown].join(', ') || 'nothing'}`,
  );
  return { expected, fired };
}

test("a variant's packet keeps its released number when its base gains packets", () => {
  const names = numberedPackets(bundled.get('RbAodv')!).map(({ name }) => name);
  expect(names.slice(0, 5)).toEqual(['Data', 'RREQ', 'RREP', 'RERR', 'HELLO']);
  expect(names.slice(6)).toEqual(['ACK_REQUEST', 'RREP_ACK']);
});

test.concurrent.each([...bundled.keys()])(
  '%s compiles without warnings and acts as in JavaScript',
  async name => {
    const protocol = bundled.get(name)!;
    const own = examples.filter(plan =>
      plan.protocols.some(({ compiled }) => compiled.manifest.name === name),
    );
    const { expected } = await expectSameActions(protocol, [
      planOf(MOBILE, { protocol: compileProtocol(protocol) }),
      ...own,
    ]);
    expect(expected.some(line => line.startsWith('send '))).toBe(true);
  },
);

test.concurrent('so does a protocol of awkward names, every operation and every kind of fault', async () => {
  const text = fixtureText('awkward.hop');
  const faults = ['1', '2', '3', '4', '5', '6', '7', '8'];
  const settings = [
    [],
    [
      ['BUFSIZ', '5'],
      ['linux', '红'],
      ['间隔', '1s'],
    ],
    ...faults.map(fault => [['FAULT', fault]]),
  ];
  const plans = settings.map(settings => planOf(text, { settings }));
  const protocol = lastProtocolOf(text);
  const { expected, fired } = await expectSameActions(protocol, plans);
  expect(fired.size).toBe(protocol.rules.length);
  expect(expected.filter(line => line.startsWith('fault '))).toHaveLength(faults.length);
  expect(expected.some(line => line.endsWith('`too`'))).toBe(true);
});

/** A log has seven digits, where a packet has every bit. The C library's pow, exp and ln may differ in the last. */
function sendingBits({ code, expected }: QuantityCase) {
  if (typeof expected !== 'object' || /^(pow|exp|ln)\(|By\(/.test(code)) return '';
  const units = ['1s', '1m', '1B', '1J'].map((unit, at) =>
    ` ${expected.dimension[at] > 0 ? '/' : '*'} ${unit}`.repeat(Math.abs(expected.dimension[at])),
  );
  return `broadcast Bits(x: v${units.join('')})`;
}

test.concurrent('so does every operation on every pair of dimensions', async () => {
  const cases = quantityCases(1).filter(({ expected }) => expected !== undefined);
  const text = protocolOf(cases, sendingBits);
  const { expected } = await expectSameActions(lastProtocolOf(text), [planOf(text)]);
  expect(expected.filter(line => line.startsWith('log '))).toHaveLength(cases.length);
  expect(expected.filter(line => line.startsWith('send '))).toHaveLength(cases.filter(sendingBits).length);
});

const layoutOf = (protocol: Protocol) => /PACKET_LAYOUT = (\w+)/.exec([...generateNs3(protocol)].join())![1];

/** Each protocol that a case declares, with its runs. In ns-3, all nodes of a network have the same packets. */
const runnable = CASE_FILES.flatMap(file => {
  const { plans, protocols } = runsOf(readCase(file));
  const protocolsIn = (plan: Plan) =>
    protocols.filter(({ name }) => plan.protocols.some(({ compiled }) => compiled.manifest.name === name));
  const possible = plans.filter(plan => new Set(protocolsIn(plan).map(layoutOf)).size === 1);
  return protocols
    .map(protocol => ({ file, protocol, own: possible.filter(plan => protocolsIn(plan).includes(protocol)) }))
    .filter(({ own }) => own.length > 0);
});

test.concurrent.each(runnable)('so does $protocol.name in the case $file', async ({ protocol, own }) => {
  await expectSameActions(protocol, own);
});
