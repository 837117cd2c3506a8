// A scenario as a program for ns-3. test/peers/ns3-study.test.ts builds and runs such programs.

import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { ns3Sources } from '../../server/compiler/ns3-sources';
import { exportStudy, generateStudy } from '../../server/export/ns3-study';
import { legsOf } from '../../server/export/ns3-study/legs';
import { Remarks } from '../../server/export/ns3-study/remarks';
import { Traffic } from '../../server/export/ns3-study/traffic';
import { codeLenses } from '../../server/lsp/code-lenses';
import { answersFor } from '../../server/lsp/requests';
import type { InputError } from '../../server/runs/errors';
import { setupOf } from '../../server/runs/plan';
import { Simulation } from '../../server/simulator/simulation';
import { MAIN, analyse, hopstep, planOf, project, scratch } from '../support';

const sourcesOf = (order: Parameters<typeof ns3Sources>[1]) => ns3Sources(project, order);

/** The items begin on line 4. */
const scenario = (items: string, protocols = '') =>
  `import "hopstep/direct" ${protocols}\nscenario Trial {\nprotocol Direct run 10s\n${items}\n}`;
const PAIR = 'node A at (0m, 0m) node B at (100m, 0m)';

function exported(text: string, options = {}) {
  const study = generateStudy(planOf(text, options), 'hopstep-trial', sourcesOf);
  return { ...study, data: study.files.get('examples/scenario.cc')! };
}

function refusalsOf(text: string) {
  try {
    exported(text);
    return [];
  } catch (error) {
    return (error as InputError).findings.map(
      ({ message, span }) => `${span!.range.start.line + 1}: ${message}`,
    );
  }
}

describe("the run's own", () => {
  test.each([
    'waypoint(width: 300m, height: 300m, maxSpeed: 90m/s, pause: 1s, maxAltitude: 50m)',
    'gaussMarkov(width: 300m, height: 300m, meanSpeed: 20m/s)',
    'grid(columns: 2, spacing: 50m)\nat 1s move n0 to (90m, 9m) at 30m/s\nat 2s move n1 to (1m, 2m)',
  ])('legs: %s', movement => {
    const setup = setupOf(planOf(scenario(`medium wifi nodes 4 movement ${movement}`), { seed: 7 }));
    const legs = legsOf(setup, new Remarks());
    const run = new Simulation(setup);
    expect(legs.length).toBeGreaterThan(5);
    for (let time = 0; time <= 10e9; time += 0.25e9)
      for (let node = 0; node < 4; node++) {
        const [since, , ...leg] = legs.findLast(([from, whose]) => whose === node && from <= time)!;
        const place = [0, 1, 2].map(axis => leg[axis] + (leg[axis + 3] * (time - since)) / 1e9);
        expect(Object.values(run.movement.position(node, time))).toEqual(
          place.map(each => expect.closeTo(each, 6)),
        );
      }
  });

  const sendsOf = (run: Simulation) =>
    new Traffic(run, new Remarks()).sends.flatMap(({ flow, time, gap, count, size }) =>
      Array.from({ length: count }, (_, index) => [time + index * gap, run.flows[flow].source, size]),
    );

  function watchedSends(run: Simulation) {
    const sends: number[][] = [];
    run.tracer = {
      offered(node, stimulus) {
        if (stimulus.kind === 'originate' && !stimulus.segment?.isAck)
          sends.push([run.world.now, node, stimulus.datagram.size]);
      },
    };
    run.runUntil(run.spec.duration);
    return sends;
  }

  test('send times, of every kind of source', () => {
    const items = `medium wifi nodes 5 movement grid(columns: 5, spacing: 20m)
      flow n0 -> n1 at 3/s from 1s until 8s size 64B
      flow n1 -> n2 at 5/s poisson
      flow n2 -> n3 at 20/s bursts pareto(length: 1s, idle: 1s)
      traffic random(flows: 2, rate: 4/s, dither: true)
      at 4s send n4 -> n0 size 9B
      at 2s send n4 -> n0 size 9B`;
    const run = new Simulation(setupOf(planOf(scenario(items), { seed: 3 })));
    const sends = sendsOf(run).sort();
    expect(sends.length).toBeGreaterThan(150);
    expect(sends).toEqual(watchedSends(run).sort());
  });

  test('times of writes into a TCP connection', () => {
    const run = new Simulation(
      setupOf(planOf(scenario(`medium wifi ${PAIR} flow A -> B at 1/s poisson over tcp`))),
    );
    // The first write opens the connection. Later ones leave at once, since the link is idle.
    const writes = sendsOf(run).map(([time]) => time);
    expect(writes.length).toBeGreaterThan(3);
    expect(watchedSends(run).map(([time]) => time)).toEqual(expect.arrayContaining(writes));
  });
});

test('parameters, the seed and roles with their protocols reach the program', () => {
  const protocols = `protocol Moody extends Direct {
    enum Mood { Calm, Wild }
    param MOOD = Calm
    param WAIT = 1s
    param LOUD = false }`;
  const items = `param GAP = 10m medium wifi nodes 3 movement grid(columns: 3, spacing: GAP)
    role odd at n1 runs Moody(MOOD: Wild, LOUD: true)`;
  const settings = [
    ['GAP', '70m'],
    ['WAIT', '2ms'],
    ['dataRate', '5.5Mb/s'],
  ];
  const { data, files } = exported(scenario(items, protocols), { seed: 9, settings });
  for (const part of [
    'scenario.seed = 9;',
    '{"Moody", 1, {{"MOOD", 1}, {"WAIT", 2000000}, {"LOUD", 1}}',
    '{"n0", nullptr, 0,',
    '{"n1", nullptr, 1,',
    '{0, 2, 140, 0, 0, 0, 0, 0}',
    'dataMode = "DsssRate5_5Mbps"',
  ])
    expect(data).toContain(part);
  // Each source is built, and no file or namespace is one that the protocol's own export has.
  const lists = files.get('CMakeLists.txt')! + files.get('examples/CMakeLists.txt')!;
  for (const path of [...files.keys()].filter(each => each.endsWith('.cc')))
    expect(lists).toContain(path.replace('examples/', ''));
  expect(files.get('examples/modules.cc')).toMatch(/hopstep_trial_direct::[^]*hopstep_trial_moody_2::/);
});

test('what differs is named at its place, in the notes, the heading and the data', () => {
  const { notes, files, data } = exported(
    scenario(`${PAIR}\nmedium wifi(preamble: 96us)\nflow A -> B over tcp(variant: "Reno")\nexpect pdr > 0`),
  );
  for (const [line, text] of [
    [5, "'preamble' is 192us in ns-3, not 96us."],
    [6, 'ns-3 has no TCP Reno, so NewReno runs.'],
    [7, 'Expectations are not judged in ns-3.'],
  ] as const) {
    expect(notes.find(({ message }) => message === text)?.span?.range.start.line).toBe(line - 1);
    for (const written of [data, files.get('examples/hopstep-trial-scenario.cc'), files.get('README.md')])
      expect(written).toContain(`main.hop:${line}: ${text}`);
  }
  const alike = exported(scenario(`${PAIR} medium wifi11g(arp: false, controlFirst: false, linkDelay: 0s)`));
  expect(alike.notes.map(({ message }) => message).join()).not.toMatch(
    /ARP|queue|linkDelay|equal the window|in ns-3, not/,
  );
});

test.each([
  ['flow B -> A at 4/s from 2s', true],
  ['flow B -> A at 4/s from 2.01s', false],
  ['flow B -> A at 4/s from 6s', false],
  ['flow A -> B at 4/s from 2s', false],
])('sources that send in step are named: %s', (flow, isNamed) => {
  const { notes } = exported(scenario(`${PAIR} medium wifi flow A -> B at 4/s from 1s until 5s ${flow}`));
  expect(notes.some(({ message }) => message.startsWith('A and B send at the very same'))).toBe(isNamed);
});

test.each([
  ['links { A - B }', /^2: .*runs on Wi-Fi/],
  [`${PAIR}\nmedium ideal`, /^5: .*write 'medium wifi'/],
  [`${PAIR} medium wifi\nwires { A - B (delay: 1ms) }`, /^5: .*no wires/],
  [`${PAIR}\nmedium wifi(dataRate: 54Mb/s)`, /^5: ns-3's 802.11b has no 'dataRate' of 54Mb\/s/],
  [`${PAIR}\nmedium wifi11g(basicRate: 1Mb/s)`, /^5: .*no 'basicRate' of 1Mb\/s/],
  [`${PAIR}\nmedium wifi(sendErrorRate: 0.1)`, /^5: .*all listeners at once/],
  [`${PAIR} medium wifi\nflow A -> B at 1/s size 2269B`, /^5: .*The most is 2268B/],
  [`${PAIR} medium wifi\nflow A -> B over tcp size 2257B`, /^5: .*The most is 2256B/],
  [
    'nodes 800 movement grid(columns: 9, spacing: 1km)\nmedium wifi(linkShadowing: 1)',
    /^5: .*over 500,000 rows/,
  ],
  [`${PAIR} medium wifi\nprotocol Chatty at B`, /^5: Chatty declares other packets/],
  [`${PAIR} medium wifi\nprotocol Quiet at B`, /^1: .*power/],
])('is refused: %s', (items, refusal) => {
  const quiet =
    'override rule sendDirectly on originate data: Data { send data to data.destination power 1mW }';
  const protocols = `protocol Chatty extends Direct { packet Chat size 4B {} } protocol Quiet extends Direct { ${quiet} }`;
  expect(refusalsOf(scenario(items, protocols))).toEqual([expect.stringMatching(refusal)]);
});

test("users' text stays text", () => {
  const plan = planOf(scenario('medium wifi node Ä at (0m, 0m) node B at (1m, 0m)'));
  plan.spec.name = 'x*/ #error\n"\\';
  plan.spec.nodeIds = ['"); abort(); ("', '??/'];
  const { files } = generateStudy(plan, 'hopstep-trial', sourcesOf);
  const data = files.get('examples/scenario.cc')!;
  expect(data).toContain(String.raw`scenario.name = "x*/ #error\012\"\\";`);
  expect(data).toContain(String.raw`{"\303\204", "\"); abort(); (\"", 0,`);
  expect(data).toContain(String.raw`"?\?/"`);
  const program = files.get('examples/hopstep-trial-scenario.cc')!;
  expect(program.slice(program.indexOf('*/'))).toMatch(/^\*\/\n\n#include/);
});

test('the module is named after its folder, or else after the scenario', () => {
  const folder = scratch();
  const plan = planOf(scenario(`${PAIR} medium wifi`));
  expect(exportStudy(plan, join(folder, 'contrib/hopstep-seed-2'), sourcesOf, [])).toMatchObject({
    where: `In ${folder}, run:`,
    commands: [expect.anything(), './ns3 run hopstep-seed-2-scenario'],
  });
  expect(exportStudy(plan, join(folder, 'My Study'), sourcesOf, []).where).toContain(
    'contrib/hopstep-trial ',
  );
});

test('the editor offers it for a scenario on a radio', async () => {
  const text = `${scenario(`${PAIR} medium wifi`)} scenario Same extends Trial {} scenario Ideal extends Trial { medium ideal }`;
  const offered = codeLenses(analyse(text)).filter(({ command }) => command!.title === 'Export to ns-3');
  expect(offered.map(({ command }) => command!.arguments![0].scenario)).toEqual(['Trial', 'Same']);
  const folder = scratch();
  const request = (name: string) =>
    answersFor(project)['hopstep/exportScenario']({ uri: MAIN, scenario: name, folder });
  expect(await request('Ideal')).toMatchObject({
    problem: expect.stringContaining('Wi-Fi'),
    span: { uri: MAIN },
  });
  expect(existsSync(join(folder, 'examples'))).toBe(false);
  await request('Same');
  expect(readFileSync(join(folder, 'examples/scenario.cc'), 'utf8')).toContain('"Same"');
});

test("a run's flags need a scenario, and a scenario needs ns-3", () => {
  const refusal = (...flags: string[]) => hopstep(['export', 'Aodv', '--out', 'out', ...flags], scratch());
  expect(refusal('--target', 'ns3', '--seed', '0')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('--scenario'),
  });
  expect(refusal('--target', 'js', '--scenario', 'S')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('ns3'),
  });
});
