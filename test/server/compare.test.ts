import { describe, expect, test } from 'vitest';
import { compare } from '../../server/compare/compare';
import { FateTracer } from '../../server/compare/fates';
import { CompareSession } from '../../server/compare/session';
import { compileComparison } from '../../server/compiler/comparison';
import { planRun } from '../../server/runs/plan';
import { run } from '../../server/runs/run';
import { MAIN, analyse, compile, hopstep, planOf, project, scratch } from '../support';

const FORWARD = 'on receive data: Data';
const PASS = 'if self == data.destination { deliver data } else { send data to nodeAfter() }';

/** Data goes along n0, n1, n2. Each node also greets its neighbours once. */
const textOf = (variant: string, medium = 'ideal(delay: 5ms)', more = '') => `
protocol Chain {
    param WAIT = 500ms
    packet Hello size 4B { mood: int }
    timer greeting
    var next: node? = none
    function mood(): int = 1
    function nodeAfter(): node = next ?? self
    rule begin on start { start greeting after WAIT + address(self) * 20ms }
    rule greet on timer greeting { broadcast Hello(mood: mood()) }
    rule learn on receive hello: Hello when address(hello.sender) > address(self) { next = hello.sender }
    rule emit on originate data: Data { send data to nodeAfter() }
    rule forward ${FORWARD} { ${PASS} }
}
protocol Variant extends Chain {
    ${variant}
}
scenario Line {
    protocol Variant
    medium ${medium}
    node n0 at (0m, 0m)
    node n1 at (200m, 0m)
    node n2 at (400m, 0m)
    flow n0 -> n2 at 2/s from 1s until 3.9s
    run 5s
    ${more}
}`;

function compared(variant: string, medium?: string) {
  const text = textOf(variant, medium);
  const { programs, protocols } = compile(text);
  const [base, changed] = protocols.map(protocol => planRun(programs[0], { protocol }));
  return compare([changed, base], () => text);
}

const LOSSY = `rule lose before forward ${FORWARD} when data.id == 3 { drop data because "planted" }`;
const rulesOf = ({ sides }) => sides.map(side => side && side.rules.map(({ name }) => name));

describe('what is no difference', () => {
  test.each([
    ['nothing', ''],
    ['a rule of another name', `remove rule forward\n rule pass ${FORWARD} { ${PASS} }`],
    [
      'a rule that only counts',
      `counter seen\n rule note before forward ${FORWARD} { count seen\n continue }`,
    ],
    ['a larger packet on ideal links', 'extend packet Hello size + 8B { extra: int = 0 }'],
    [
      'a delayed send in place of a timer',
      'override rule begin on start { broadcast Hello(mood: 1) after WAIT + address(self) * 20ms }',
    ],
  ])('%s', (_, variant) => {
    const { first, field, stoppedAt, packets, outcomes } = compared(variant);
    expect({ first, field, stoppedAt, packets }).toEqual({
      first: null,
      field: null,
      stoppedAt: null,
      packets: [],
    });
    expect(outcomes[0].results!.delivered).toBe(6);
  });

  test("a field's value that no rule acts on is only mentioned", () => {
    const { first, field } = compared('override function mood(): int = 2');
    expect(first).toBeNull();
    expect(field).toMatchObject({
      time: 500e6,
      node: 'n0',
      packet: 'Hello',
      field: 'mood',
      values: ['2', '1'],
    });
  });
});

describe('a planted difference is found at its step', () => {
  test('a drop, with both rules and the fate of the packet', () => {
    const { first, packets, overview } = compared(LOSSY);
    expect(first).toMatchObject({ time: 2505e6, node: 'n1' });
    expect(first!.sides.map(side => side!.acts)).toEqual([
      ['drop Data #3 (planted)'],
      ['send Data #3 to n2'],
    ]);
    expect(first!.sides.map(side => side!.rules[0].text)).toEqual([
      LOSSY,
      `rule forward ${FORWARD} { ${PASS} }`,
    ]);
    expect(packets).toMatchObject([
      {
        sentAt: 2500e6,
        deliveredBy: 1,
        fates: [
          { packet: 3, outcome: 'dropped', node: 'n1', reason: 'planted', rule: 'lose' },
          { packet: 3, outcome: 'delivered', node: 'n2', time: 2510e6 },
        ],
      },
    ]);
    const losses = overview!.sections.find(({ name }) => name === 'lossesByReason')!;
    expect(losses.rows).toMatchObject([{ label: 'planted', values: [1, 0], difference: 1 }]);
  });

  test('a guard that holds a rule back', () => {
    const { first } = compared(`override rule forward ${FORWARD} when data.id != 2 { ${PASS} }`);
    expect(first).toMatchObject({ time: 2005e6, node: 'n1' });
    expect(rulesOf(first!)).toEqual([[], ['forward']]);
    expect(first!.sides[0]!.refusals).toMatchObject([{ rule: 'forward', text: 'data.id != 2' }]);
  });

  test('a timer that runs longer', () => {
    const { first } = compared('override param WAIT = 700ms');
    expect(first).toMatchObject({
      time: 500e6,
      node: 'n0',
      summary: 'broadcast Hello: 200ms later under Variant',
    });
    expect(first!.sides).toMatchObject([{ time: 700e6, cause: { rule: 'begin' } }, { time: 500e6 }]);
  });

  test('a send that is decided early and leaves late comes before what happens between', () => {
    const { first } = compared(
      `${LOSSY}\n rule more before begin on start { broadcast Hello(mood: 0) after 4s\n continue }`,
    );
    expect(first).toMatchObject({ time: 0, node: 'n0' });
    expect(rulesOf(first!)).toEqual([['more', 'begin'], ['begin']]);
  });

  test('a packet that only one sends', () => {
    const { first } = compared(
      'timer again\n rule arm before begin on start { start again after 4500ms\n continue }\n' +
        'packet Bye size 1B {}\n rule part on timer again { broadcast Bye() }',
    );
    expect(first).toMatchObject({ time: 4500e6, summary: 'broadcast Bye: only under Variant' });
    expect(rulesOf(first!)).toEqual([['part'], null]);
  });

  test('a larger packet on wifi', () => {
    const { first } = compared('extend packet Hello size + 8B { extra: int = 0 }', 'wifi');
    expect(first).toMatchObject({ time: 500e6, node: 'n0' });
    expect(first!.sides.map(side => side!.acts)).toEqual([
      ['broadcast Hello (12B)'],
      ['broadcast Hello (4B)'],
    ]);
  });
});

test('after a fault, "no difference" says how far it holds', () => {
  const faulty = compared(`rule halt before forward ${FORWARD} { assert data.id < 3\n continue }`);
  expect(faulty).toMatchObject({ first: null, stoppedAt: 2505e6, overview: null, packets: null });
});

test('a run that delivers nothing has no delay to compare', () => {
  const { overview } = compared('override rule emit on originate data: Data { drop data because "all" }');
  const delay = overview!.sections[0].rows.find(({ label }) => label === 'meanDelay');
  expect(delay).toMatchObject({ values: [null, 0.01], difference: null });
});

const BUSY = `import "hopstep/rb-aomdv"
scenario Busy {
    protocol RbAomdv
    medium wifi
    nodes 15
    movement waypoint(width: 1100m, height: 500m, maxSpeed: 30m/s)
    traffic random(flows: 8, rate: 40/s, spread: 1s, dither: true)
    run 4s
}`;

test("the packets' fates add up to the run's figures", () => {
  let tracer: FateTracer;
  const { results } = run(planOf(BUSY), { tracers: simulation => [(tracer = new FateTracer(simulation))] });
  const counts = {};
  for (const { fate } of tracer!.fates().values())
    counts[fate.reason ?? fate.outcome] = (counts[fate.reason ?? fate.outcome] ?? 0) + 1;
  expect(counts).toEqual({ delivered: results!.delivered, held: results!.held, ...results!.drops });
  expect(Object.keys(counts).length).toBeGreaterThan(3);
});

describe('hopstep diff', () => {
  test('a protocol against itself finds nothing, even on wifi', () => {
    const { status, stdout } = hopstep(
      ['diff', 'busy.hop', '--against', 'RbAomdv', '--json'],
      scratch({ 'busy.hop': BUSY }),
    );
    expect(JSON.parse(stdout)).toMatchObject({
      differences: [],
      firstDifference: null,
      firstFieldDifference: null,
      stoppedAt: null,
      packets: [],
    });
    expect(status).toBe(0);
  });

  test('takes the first base and says so, warns of one seed, and sets what only the variant has', () => {
    const { status, stdout } = hopstep(
      ['diff', 'busy.hop', '--set', 'DATA_WAIT=400ms', '--seed', '3'],
      scratch({ 'busy.hop': BUSY }),
    );
    expect(stdout).toContain('Busy under RbAomdv against Aomdv, seed 3');
    expect(stdout).toContain('Aomdv is the first base of RbAomdv, which also extends ReceiverBased.');
    expect(stdout).toMatch(/chaotic.*hopstep ablate/);
    expect(status).toBe(0);
  });

  test('compares with an exported folder', () => {
    const folder = scratch({ 'a.hop': textOf(LOSSY) });
    hopstep(['export', 'a.hop#Chain', '--target', 'js', '--out', 'chain'], folder);
    const { stdout } = hopstep(['diff', 'a.hop', '--against', 'chain', '--json'], folder);
    expect(rulesOf(JSON.parse(stdout).firstDifference)).toEqual([['lose'], ['forward']]);
  });

  test('prints both places, gives times in seconds, and exits as run does', () => {
    const folder = scratch({ 'a.hop': textOf(LOSSY, undefined, 'expect delivered == 6') });
    const diff = (...flags: string[]) => hopstep(['diff', 'a.hop', ...flags], folder);
    const { stdout, stderr, status } = diff();
    expect(stdout).toMatch(
      /lose \(a\.hop:16:10\)[^]*forward \(a\.hop:13:10\)[^]*1 dropped \(planted\) by lose/,
    );
    expect([status, stderr]).toEqual([1, expect.stringContaining('under Variant: expected delivered == 6')]);
    const swapped = diff('--protocol', 'Chain', '--against', 'Variant', '--json');
    expect([swapped.status, JSON.parse(swapped.stdout).firstDifference.time]).toEqual([0, 2.505]);
    expect(diff('--protocol', 'Chain')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('--against'),
    });
    expect(diff('--set', 'NOPE=1')).toMatchObject({ status: 2, stderr: expect.stringContaining('NOPE') });
  });
});

test("the editor's session goes to the first difference, to a packet's fate, and to one time in both runs", async () => {
  analyse(textOf(LOSSY));
  const compiled = compileComparison(project, {
    uri: MAIN,
    scenario: 'Line',
    protocol: { uri: MAIN, name: 'Variant' },
  });
  if ('problem' in compiled) throw new Error(compiled.problem);
  let view;
  const session = await CompareSession.open(
    compiled.comparison,
    update => 'view' in update && (view = update.view),
  );
  await session.record();
  const titles = () => view.sides.map(({ row }) => row.title);

  await session.obey({ kind: 'goToDifference', of: 'acts' });
  expect([view.time, ...titles()]).toEqual([2505e6, 'lose', 'forward']);

  await session.obey({ kind: 'goToTime', time: 2507e6 });
  expect(view.sides.map(({ network }) => network.flights.map(({ progress }) => progress))).toEqual([
    [],
    [expect.closeTo(0.4)],
  ]);

  await session.obey({ kind: 'goToTime', time: 0 });
  await session.obey({ kind: 'follow', packet: 0 });
  expect([view.time, ...titles()]).toEqual([2505e6, 'lose', 'forward']);
  expect(view.sides.map(({ journey }) => journey.map(({ title }) => title))).toEqual([
    ['emit', 'lose'],
    ['emit', 'forward', 'forward'],
  ]);
});
