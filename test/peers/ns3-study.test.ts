// Exported scenarios run in Debian's ns-3, and their figures are held against Hopstep's own.

import { afterAll, beforeAll, expect, test } from 'vitest';
import { ns3Sources } from '../../server/compiler/ns3-sources';
import { generateStudy } from '../../server/export/ns3-study';
import { summary } from '../../server/cli/run-summary';
import { planRun, setupOf } from '../../server/runs/plan';
import { run } from '../../server/runs/run';
import { Simulation } from '../../server/simulator/simulation';
import { compile, project } from '../support';
import { Workshop, execute, fixtureText } from './ns3-build';

const LIBRARIES = ['core', 'network', 'internet', 'mobility', 'wifi', 'energy', 'propagation'];
const MODULE = 'hopstep-study';

let shop: Workshop;
/** All but the scenario's data is compiled once. */
let common: string;

function exported(name: string) {
  const { programs } = compile(fixtureText('study.hop'));
  const plan = planRun(programs.find(({ scenario }) => scenario.name === name)!);
  return { plan, ...generateStudy(plan, MODULE, order => ns3Sources(project, order)) };
}

beforeAll(async () => {
  shop = new Workshop();
  const paths = [...exported('Easy').files].map(([path, text]) => shop.write(`${MODULE}/${path}`, text));
  for (const header of paths.filter(path => /(model|helper)\/.*\.h$/.test(path)))
    shop.write(`include/ns3/${header.split('/').at(-1)}`, `#include "${header}"\n`);
  const sources = paths.filter(path => path.endsWith('.cc') && !path.endsWith('/scenario.cc'));
  const unit = shop.write('all.cc', sources.map(source => `#include "${source}"\n`).join(''));
  await shop.compiler('-Wpedantic', '-c', unit, '-o', (common = `${unit}.o`));
}, 500_000);

afterAll(() => shop.remove());

async function inBoth(name: string, ...flags: string[]) {
  const { plan, files, notes } = exported(name);
  const data = shop.write(`${MODULE}/examples/${name}.cc`, files.get('examples/scenario.cc')!);
  const program = await shop.link(name, ['-Wpedantic', common, data], LIBRARIES);
  const { failed, stdout, stderr } = await execute(program, ['--json', ...flags]);
  expect(failed, stderr).toBe(false);
  for (const { message } of notes) expect(stderr).toContain(message);
  return { plan, program, ours: run(plan).results!, theirs: JSON.parse(stdout) };
}

const expectNear = (value: number, wanted: number, share: number) =>
  expect(Math.abs(value - wanted), `${value} against ${wanted}`).toBeLessThanOrEqual(share * wanted);

const countsOf = ({ flows }: { flows: object[] }, ...names: string[]) =>
  flows.map(flow => Object.entries(flow).filter(([name]) => names.includes(name)));

test('an easy case gives the same figures under the same keys, and the same text', async () => {
  const { ours, theirs, program } = await inBoth('Easy');
  const { fingerprint, flows, ...figures } = ours;
  expect(Object.keys(theirs)).toEqual(expect.arrayContaining(Object.keys(figures)));
  expect(Object.keys(theirs.flows[0])).toEqual(Object.keys(flows[0]));
  const { meanDelay, medianDelay, p95Delay, p99Delay, jitter, longestGap, energyUsed, ...counts } = figures;
  // The node beyond the range is not heard, and one request is enough only with the scenario's TTL_START.
  expect(counts).toMatchObject({ sent: 91, delivered: 90, held: 1, transmissions: { RREQ: 4 } });
  for (const [name, value] of Object.entries(counts))
    expect(theirs[name], name).toEqual(typeof value === 'number' ? expect.closeTo(value, 6) : value);
  // Hopstep, like ns-2, backs off even on an idle channel.
  for (const [name, value] of Object.entries({ meanDelay, medianDelay, p95Delay, longestGap }))
    expectNear(theirs[name], value, 0.2);
  expect(theirs.p99Delay).toBeGreaterThan(p99Delay / 2);
  expect(theirs.jitter).toBeLessThan(2 * jitter);
  expectNear(theirs.energyUsed, energyUsed, 0.03);

  const words = (text: string) => text.split('\n').map(line => line.trim().split(/\s+/).sort());
  const [heading, ...rows] = (await execute(program, [])).stdout.trimEnd().split('\n');
  expect(heading).toBe('Easy under Aodv, seed 1, 10s, in ns-3');
  const unordered = (text: string) => words(text.replace(/[(),]/g, ''));
  expect(unordered(rows.join('\n'))).toEqual(
    unordered(
      summary({ ...theirs, fingerprint })
        .split('\n')
        .slice(1, -1)
        .join('\n'),
    ),
  );
}, 120_000);

test('nodes are where they are in Hopstep, and send as much', async () => {
  const { plan, ours, theirs } = await inBoth('Moving', '--positionsAt=8.5');
  const { movement } = new Simulation(setupOf(plan));
  const places = Array.from({ length: 8 }, (_, node) => Object.values(movement.position(node, 8.5e9)));
  expect(Object.values(theirs.positions)).toEqual(
    places.map(place => place.map(each => expect.closeTo(each, 6))),
  );
  const counts = ['source', 'destination', 'sent'];
  expect(countsOf(theirs, ...counts)).toEqual(countsOf(ours, ...counts));
  expect(ours.sent).toBeGreaterThan(100);
  expectNear(theirs.pdr, ours.pdr, 0.05);
}, 120_000);

test('failures, reboots, losses and an empty battery cost the same packets', async () => {
  const { ours, theirs } = await inBoth('Mishaps');
  expect(ours.flows.map(({ dropped }) => dropped)).toEqual([10, 5, 20, 0, 0, 95, 0]);
  const counts = ['sent', 'delivered', 'dropped', 'held', 'routeLosses'];
  expect(countsOf(theirs, ...counts).slice(0, 4)).toEqual(countsOf(ours, ...counts).slice(0, 4));
  expect(theirs.flows[1].drops).toEqual({ 'link loss': 5 });
  // The MAC gives up on an RTS to a node that has failed.
  expect(theirs.flows[4].routeLosses).toBe(1);
  expect(theirs.flows[5].drops).toEqual({ 'queue full': ours.flows[5].drops['queue full'] });
  // A node that has rebooted asks for its route again.
  expect(theirs.transmissions.RREP).toBe(ours.transmissions.RREP);
  expect(theirs).toMatchObject({ deadNodes: 1, lifetime: ours.lifetime });
}, 120_000);

test('TCP carries the same data in about the same time', async () => {
  const { ours, theirs } = await inBoth('Transfer');
  const { goodput, transfers, acksSent, transferTime, roundTrip } = ours.tcp!;
  expect(Object.keys(theirs.tcp)).toEqual(Object.keys(ours.tcp!));
  expect(transfers).toBe(2);
  expect(theirs.tcp).toMatchObject({ goodput, transfers, acksSent });
  expect(countsOf(theirs, 'sent', 'delivered')).toEqual(countsOf(ours, 'sent', 'delivered'));
  expectNear(theirs.tcp.transferTime, transferTime!, 0.1);
  expectNear(theirs.tcp.roundTrip, roundTrip!, 0.2);
  expectNear(theirs.flows[0].tcp.congestionWindow, ours.flows[0].tcp!.congestionWindow!, 0.1);
}, 120_000);

test('TCP repairs a loss with its window full', async () => {
  const { ours, theirs } = await inBoth('Repair');
  expect(theirs.drops).toEqual({ 'link loss': theirs.tcp.retransmissions });
  expect(theirs.tcp).toMatchObject({ goodput: expect.closeTo(ours.tcp!.goodput!, 3), transfers: 1 });
}, 120_000);
