import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { planOf as planOfJob } from '../../server/experiments/jobs';
import { measureRun } from '../../server/experiments/measuring';
import { overviewOf } from '../../server/overview/overview';
import { OverviewTracer } from '../../server/overview/overview-tracer';
import { run } from '../../server/runs/run';
import { compile, hopstep, planOf, scratch, simulate } from '../support';

/** A sends at 0s, 1s, … and C at 0s, 2s, …. Packet k of A waits k ms, and from 6s on A drops them. */
const WORLD = `protocol Base {
  packet Hi size 10B {}
  timer tick
  rule begin on start { start tick after 500ms }
  rule greet on timer tick { broadcast Hi() start tick after 1s }
  rule hear on receive hi: Hi {}
  rule out on originate data: Data { send data to data.destination }
  rule home on receive data: Data { deliver data }
}
protocol Slow extends Base {
  var made = 0
  counter refused
  samples waits: time
  rule refuse before out on originate data: Data when address(self) == 0 && now >= 6s { count refused drop data because "tired" }
  rule wait before out on originate data: Data when address(self) == 0 {
    record made * 1ms in waits
    send data to data.destination after made * 1ms
    made += 1
  }
}
scenario S {
  param SCALE = 2
  protocol Base
  links { A - B - C }
  node C at (0m, 0m) holding 7J
  battery costs(charge: 100J, perPacket: 0J, drain: 1W)
  flow A -> B at 1/s
  flow C -> B at 0.5/s
  run 10s
}`;

function measured(items: string, { contender = 0, scenario = '' } = {}) {
  const [experiment] = compile(
    `${WORLD} scenario T extends S { ${scenario} } experiment E { scenario T compare Slow, Base seeds 1 ${items} }`,
  ).experiments;
  const plan = planOfJob(experiment, { contender, point: [], seed: 1 });
  return run(plan, { measure: (...runs) => measureRun(experiment.expressions!, plan, ...runs) }).results!
    .measures!.x;
}

const near = (values: (number | null)[]) => values.map(value => value && expect.closeTo(value, 9));

test.each([
  ['drops("tired") as x', [4]],
  ['transmissions(Hi) as x', [27]],
  ['counted(refused) / sent * SCALE as x', [8 / 15]],
  ['nodes.sum(n => n.made) as x', [6]],
  ['mean(recorded(waits)) as x', [0.0025]],
  ['percentile(recorded(waits), 50) as x', [0.002]],
  ['counted(waits) as x', [6]],
  ['delivered - delivered under Base as x', [-4]],
  ['pdr > 0.5 as x', [1]],
  ['nodes.count - deadNodes as x every 2s', [3, 3, 3, 2, 2]],
  ['energyUsed as x every 4s', [12, 11, 4]],
  ['pdr as x every 4s', [1, 4 / 6, 0]],
  ['delivered as x every 4s cumulative', [6, 10, 10]],
  ['A.made as x every 2500ms', [3, 6, 6, 6]],
  ['meanDelay as x every 4s', [0.002, 0.00325, null]],
  ['throughput as x every 4s', [6 * 1024, 4 * 1024, 0]],
  ['pdr as x for each flow', [0.6, 0.8]],
  ['n.energy as x for each node n', [90, 90, 0]],
  ['transmissions(Hi) + counted(refused) as x for each node n', [14, 10, 7]],
  ['drops("tired") + sent as x for each node n', [14, 0, 5]],
])('measure %s', (text, values) => {
  expect(measured(`measure ${text}`).values).toEqual(near(values));
});

test('a list is kept as its percentiles', () => {
  const { keys, values } = measured('measure delays as x');
  expect([0, 50, 50.5, 90, 100].map(percent => values[keys!.indexOf(percent)])).toEqual([
    0.001, 0.001, 0.002, 0.005, 0.006,
  ]);
});

test.each([
  ['counted(refused) as x', "Base has no 'refused'"],
  ['A.made as x', "A runs Base, which has no 'made'"],
  ['1 / drops("tired") as x', 'by zero'],
  ['[1][5] as x', 'it was none'],
  ['controlPackets as x for each flow', "a flow has no 'controlPackets'"],
])('%s has no value, and not a zero, where it cannot be worked out', (text, gap) => {
  const { values, gap: said } = measured(`measure ${text}`, { contender: 1 });
  expect([new Set(values), said]).toEqual([new Set([null]), expect.stringContaining(gap)]);
});

describe('a warm-up', () => {
  const text = `${WORLD} scenario T extends S { protocol Slow warmup 4s }`;

  test('is left out of every figure, and changes nothing that happens', () => {
    const { results } = simulate(text);
    expect(results).toMatchObject({
      sent: 9,
      delivered: 4,
      dropped: 5,
      controlPackets: 15,
      energyUsed: 15,
      throughput: (4 * 4096) / 6,
      lifetime: 7,
      counters: { refused: 4, waits: 2 },
      samples: { waits: { count: 2, mean: 0.0045 } },
      fingerprint: simulate(text.replace('warmup 4s', '')).results.fingerprint,
    });
  });

  test('is left out of the overview and the intervals', () => {
    let tracer;
    run(planOf(text), { tracers: simulation => [(tracer = new OverviewTracer(simulation))] });
    const total = name =>
      overviewOf(tracer, [])
        .sections.find(each => each.name === name)!
        .rows.reduce((sum, { value }) => sum + value, 0);
    expect(['lossesByRule', 'counters', 'delay'].map(total)).toEqual([5, 6, expect.closeTo(0.00325, 9)]);
    expect(measured('measure sent as x every 4s', { scenario: 'warmup 4s' })).toEqual({
      keys: [8, 10],
      values: [6, 3],
    });
  });

  test('leaves a run on wifi as it was', () => {
    const wifi = (more: string) =>
      simulate(`import "hopstep/aodv" scenario S { protocol Aodv nodes 12 medium wifi movement scatter(width: 600m, height: 600m)
        traffic random(flows: 6, rate: 80/s) run 3s ${more} }`).results.fingerprint;
    expect(wifi('warmup 1.5s')).toBe(wifi(''));
  });
});

const rows = (folder: string, name: string) =>
  readFileSync(join(folder, 'out', name), 'utf8')
    .trim()
    .split('\n');

test('every shape goes to tidy CSV, and a gap is told', () => {
  const folder = scratch({
    'e.hop': `${WORLD} experiment E { scenario S compare Slow, Base seeds 1..2
      measure pdr, counted(refused) as sent, pdr as recent every 5s, delivered as each for each flow }`,
  });
  const { status, stderr } = hopstep(['experiment', 'e.hop', '--out', 'out', '--jobs', '1'], folder);
  expect([status, stderr]).toEqual([
    0,
    expect.stringContaining("sent has no value in 2 of 4 runs: Base has no 'refused'"),
  ]);
  expect(rows(folder, 'values.csv')).toEqual(
    expect.arrayContaining([
      'measure,protocol,seed,time,percent,node,flow,ends,value',
      'sent,Slow,2,,,,,,4',
      'sent,Base,2,,,,,,',
      'recent,Slow,1,5,,,,,1',
      'each,Base,1,,,,2,C -> B,4',
    ]),
  );
  expect(rows(folder, 'curves.csv')).toContain('each,Slow,,,,1,2,6,6,6');
  const [head, first] = rows(folder, 'runs.csv').map(row => row.split(','));
  expect(['sent', 'measure: sent'].map(name => first[head.indexOf(name)])).toEqual(['15', '4']);
});

test('seeds are added where an interval is too wide, up to the most, and alike after an interruption', () => {
  const folder = scratch({
    'e.hop': `import "hopstep/direct"
      scenario S { param LOSS = 0.0 protocol Direct medium ideal(loss: LOSS) links { A - B } flow A -> B at 100/s run 1s }
      experiment E { scenario S vary LOSS in 0.0, 0.03, 0.5 seeds 1..4 up to 30 until pdr within 0.01 measure pdr }`,
  });
  const experiment = (jobs: string) =>
    hopstep(['experiment', 'e.hop', '--out', 'out', '--jobs', jobs], folder);
  expect(experiment('2').stderr.match(/.*not reached.*/g)).toEqual([
    "E: 'pdr within 0.01' was not reached at LOSS=0.5.",
  ]);
  const summary = rows(folder, 'summary.csv');
  const [sure, some, wide] = summary.slice(1).map(row => row.split(',').slice(3).map(Number));
  expect([sure[0], wide[0]]).toEqual([4, 30]);
  expect([some[0] > 4 && some[0] < 30, some[3] - some[1] <= 0.01]).toEqual([true, true]);
  const { jobs } = JSON.parse(rows(folder, 'experiment.json')[0]);
  for (const { id } of jobs.filter(({ seed }) => seed % 5 === 0))
    rmSync(join(folder, 'out/runs', `${id}.json`));
  experiment('1');
  expect(rows(folder, 'summary.csv')).toEqual(summary);
});
