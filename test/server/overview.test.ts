import { describe, expect, test } from 'vitest';
import { Recording } from '../../server/debug/recording';
import { OverviewTracer } from '../../server/overview/overview-tracer';
import { overviewOf } from '../../server/overview/overview';
import { run } from '../../server/runs/run';
import { planOf } from '../support';

function watch(text: string) {
  let tracer;
  const { results, verdicts } = run(planOf(text), {
    tracers: simulation => [(tracer = new OverviewTracer(simulation))],
  });
  const overview = overviewOf(tracer, verdicts);
  const section = (name: string) =>
    Object.fromEntries(
      overview.sections.find(each => each.name === name)?.rows.map(({ label, value }) => [label, value]) ??
        [],
    );
  return { results: results!, overview, section };
}

function record(text: string) {
  const recording = new Recording(planOf(text), false);
  while (!recording.done) recording.advance(100);
  return recording;
}

const sum = (values: object) => Object.values(values).reduce((total, value) => total + (value ?? 0), 0);

const FLOODING = `protocol Flooding {
  table seen[source: node, id: int]
  rule out on originate data: Data { add seen[self, data.id] broadcast data }
  rule home on receive data: Data when data.destination == self { deliver data }
  rule copy on receive data: Data when seen.has(data.source, data.id) { drop data because "copy" }
  rule relay on receive data: Data { add seen[data.source, data.id] broadcast data after random(0s, 10ms) }
}`;

describe.each([
  ['Aodv', 'wifi'],
  ['RbAomdv', 'wifi(rtsThreshold: 3000B, queue: 8)'],
  ['Aomdv', 'ideal(jitter: 3ms, loss: 0.02)'],
  ['Flooding', 'wifi'],
])('%s on %s', (protocol, medium) => {
  const text = `import "hopstep/rb-aomdv" ${FLOODING}
    scenario S { protocol ${protocol} nodes 15 medium ${medium}
      movement waypoint(width: 1200m, height: 400m, maxSpeed: 40m/s)
      traffic random(flows: 5, rate: 30/s, poisson: true)
      at 4s reboot n3
      at 5s fail n4
      run 12s
      at 6s expect sent > 0
      expect delivered == 0 }`;

  test('the parts add up to the figures', () => {
    const { results, section, overview } = watch(text);
    expect(results.fingerprint).toBe(run(planOf(text)).results!.fingerprint);
    expect(sum(section('delay'))).toBeCloseTo(results.meanDelay, 8);
    expect(Math.min(...Object.values(section('delay')))).toBeGreaterThan(0);
    expect(section('lossesByReason')).toEqual(results.drops);
    expect(results.dropped).toBeGreaterThan(20);
    for (const by of ['Rule', 'Node', 'Flow']) expect(sum(section(`lossesBy${by}`))).toBe(results.dropped);
    expect(sum(section('loadByRule'))).toBeCloseTo(sum(section('loadByPacket')), 6);
    const [data, , , control] = overview.series.map(({ lines }) =>
      lines.map(({ values }) => Math.round((sum(values) * 12) / 60)),
    );
    expect([data, sum(control)]).toEqual([
      [results.sent, results.delivered, results.dropped],
      results.controlPackets,
    ]);
  });

  test('the panel has the same numbers and verdicts, and each leads to its steps', () => {
    const recording = record(text);
    const { sections, verdicts } = recording.overview();
    expect(sections).toMatchObject(watch(text).overview.sections);
    expect(verdicts.map(({ time, passed }) => [time, passed])).toEqual([
      [6, true],
      [12, false],
    ]);
    const rowsOf = ({ filter }) => {
      const { total, stepAt } = recording.log.select(filter);
      return Array.from({ length: total }, (_, place) => recording.log.row(stepAt(place)));
    };
    const amounts = (name: string) => sections.find(each => each.name === name)!.rows;
    for (const amount of amounts('lossesByReason').filter(({ label }) => label !== 'not received')) {
      const drops = rowsOf(amount).map(({ deeds }) => deeds.split(`(${amount.label})`).length - 1);
      expect(Math.min(...drops)).toBeGreaterThan(0);
      expect(sum(drops)).toBeGreaterThanOrEqual(amount.value);
    }
    const sent = amounts('figures').find(({ label }) => label === 'sent')!;
    expect(rowsOf(sent).filter(({ event, drops }) => event.startsWith('originate') || drops)).toHaveLength(
      sent.value,
    );
    for (const amount of amounts('loadByRule').filter(({ label }) => label !== '(ARP)'))
      expect(new Set(rowsOf(amount).map(({ title }) => title))).toEqual(new Set([amount.label]));
  });
});

const ONE_HOP = `protocol P {
  counter held
  buffer waiting
  timer go
  rule keep on originate data: Data { buffer data in waiting count held start go after 300ms }
  rule leave on timer go { for to in waiting.destinations { for data in waiting.release(to) { send data to to after 20ms } } }
  rule arrive on receive data: Data { deliver data }
}`;

test('one packet over one link has the parts and the airtime of arithmetic', () => {
  const { section } =
    watch(`${ONE_HOP} scenario S { protocol P medium wifi(arp: false) node A at (0m, 0m) node B at (9m, 0m)
    at 1s send A -> B size 446B
    run 2s }`);
  const [rts, cts, data] = [192 + 20 * 8, 192 + 14 * 8, 192 + 500 * 4].map(
    microseconds => microseconds / 1e6,
  );
  const near = values =>
    Object.fromEntries(
      Object.entries(values).map(([name, value]) => [name, expect.closeTo(value as number, 9)]),
    );
  const { 'waiting for the channel': access, ...others } = section('delay');
  expect(others).toEqual(
    near({
      'waiting for a route': 0.3,
      'delayed by a rule': 0.02,
      'in queues': 25e-6,
      'on the air': data + 25e-6,
    }),
  );
  const slots = (access - rts - cts - 2 * 10e-6 - 50e-6) / 20e-6;
  expect(slots).toBeCloseTo(Math.min(31, Math.max(0, Math.round(slots))), 6);
  expect(section('loadByRule')).toEqual(near({ leave: rts + 2 * cts + data }));
  expect(section('counters')).toEqual({ held: 1 });
});

test.each([
  ['out of range', 'arp: false', 'node B at (300m, 0m)'],
  ['neighbour down', 'arp: false', 'node B at (9m, 0m)\nat 0s fail B'],
  ['no ARP answer, out of range', '', 'node B at (300m, 0m)'],
  ['no ARP answer, in range', '', 'node B at (9m, 0m)\nflow A -> B at 100000/s until 40us'],
  [
    'collisions',
    'arp: false, senseRange: 250m, range: 250m, rtsThreshold: 3000B',
    'node B at (200m, 0m) node C at (400m, 0m) node D at (600m, 0m) flow C -> D at 500/s size 1400B',
  ],
])('the link layer gives up with "%s"', (cause, options, items) => {
  const text = `import "hopstep/direct" scenario S { protocol Direct medium wifi(${options}) node A at (0m, 0m) ${items}
    flow A -> B at 10/s from 0.1s
    run 2s }`;
  const { section, results } = watch(text);
  expect(results.routeLosses).toBeGreaterThan(0);
  expect(section('giveUps')).toEqual({ [cause]: results.routeLosses });
  const { log } = record(text);
  expect(Array.from({ length: log.length }, (_, step) => log.row(step).event).join()).toContain(
    `to B (${cause})`,
  );
});
