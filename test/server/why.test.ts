import { describe, expect, test } from 'vitest';
import { Recording } from '../../server/debug/recording';
import { Replay } from '../../server/debug/replay';
import { viewOf } from '../../server/debug/step-view';
import { WorkerProcess } from '../../server/messages/worker-process';
import { run } from '../../server/runs/run';
import { whyPacket } from '../../server/why/packet';
import { whyRule } from '../../server/why/rule';
import { packetText, ruleText } from '../../server/why/text';
import { hopstep, planOf, scratch } from '../support';
import { compiled } from './debug-support';

const line = (items: string, params = '') => `import "hopstep/aodv"
scenario Line {
    protocol Aodv(USE_HELLO: false, BROADCAST_JITTER: 0s${params})
    medium ideal(delay: 5ms)
    links { S - A - B - D }
    ${items}
}`;

const BUSY = `import "hopstep/aodv"
scenario Busy {
    protocol Aodv
    medium wifi
    nodes 10
    movement waypoint(width: 1100m, height: 500m, maxSpeed: 90m/s)
    traffic random(flows: 4, rate: 2/s, spread: 1s)
    run 9s
}`;

const TICKS = `protocol Ticks {
    param LIMIT = 100
    var count = 0
    timer tick
    timer unused
    rule begin on start {
        start tick after 500ms
        start tick after 1s
    }
    rule note on timer tick {
        count += 1
        start tick after 1s
        continue
    }
    rule early on timer tick when count == 1 {}
    rule late on timer tick when count > 3 && count != 5 {
        assert count < LIMIT
    }
    rule never on timer unused {}
}
scenario Pair {
    protocol Ticks
    links { A - B }
    run 6.5s
}`;

const FIGURE = ['examples/figure-1.hop', '--scenario', 'Figure1'];

describe('why a rule did not fire', () => {
  test('counts each cause, and no alarm of a timer that was started again', () => {
    const answer = whyRule(planOf(TICKS), { rule: 'late', node: 'B' });
    expect(answer).toMatchObject({
      occasions: 6,
      elsewhere: 6,
      fired: 2,
      firstFired: { time: 4, node: 'B' },
    });
    expect(answer.reasons).toMatchObject([
      { kind: 'clause', text: 'count > 3', count: 2, first: { time: 2, values: '2 > 3' } },
      { kind: 'taken', text: 'early', count: 1, first: { time: 1 } },
      { kind: 'clause', text: 'count != 5', count: 1, first: { time: 5, values: '5 != 5' } },
    ]);
  });

  test.each([
    [undefined, 1, ['continued', 'fired', 'not tried']],
    [3.4e9, 3, ['continued', 'failed', 'failed']],
    [3.6e9, 4, ['continued', 'failed', 'fired']],
  ])('shows the occasion nearest to %s', (at, time, outcomes) => {
    const { occasion } = whyRule(planOf(TICKS), { rule: 'late', at });
    expect([occasion!.time, occasion!.rules.map(({ outcome }) => outcome)]).toEqual([time, outcomes]);
  });

  test('says that an event never came, or that the rule did fire', () => {
    const text = (rule: string) => ruleText(whyRule(planOf(TICKS), { rule }));
    expect(text('never')).toContain('It never fired. Its event never came.');
    expect(text('begin')).toContain('It fired 2 times, first at A at 0s.');
  });

  test('counts firings as the run does', () => {
    const plan = planOf(BUSY);
    const { rules } = run(plan).results!;
    for (const name of ['forwardData', 'missNeighbour', 'widenRing', 'noticeBreak', 'sendRequest'])
      expect([name, whyRule(plan, { rule: name }).fired]).toEqual([name, rules[name]]);
  });

  test('gives the outcomes that the panel gives', () => {
    const recording = new Recording(planOf(TICKS), false);
    recording.advance(Infinity);
    const replay = new Replay(recording);
    for (const at of [1e9, 2e9, 4e9, 5e9]) {
      const view = viewOf(
        recording,
        replay,
        { step: recording.log.lastAt(at), stop: -1 },
        { filter: {} },
        undefined,
      );
      const { rules } = whyRule(recording.plan, { rule: 'late', node: 'B', at }).occasion!;
      expect(rules.map(({ outcome, clause }) => [outcome, clause?.values])).toEqual(
        view.candidates.map(({ outcome, failure }) => [outcome, failure?.values]),
      );
    }
  });

  test("the editor's worker gives the command's text", async () => {
    const worker = new WorkerProcess('./dist/why-worker.cjs');
    const report = await new Promise((resolve, reject) => {
      worker.on('message', resolve).on('error', reject);
      worker.postMessage({ run: compiled(FIGURE[0], 'Figure1'), rule: 'floodAgain' });
    }).finally(() => worker.terminate());
    expect(report).toEqual({ text: hopstep(['why', ...FIGURE, '--rule', 'floodAgain']).stdout.trimEnd() });
  });
});

describe('what became of a packet', () => {
  test("the fates of all packets add up to the run's figures", () => {
    const plan = planOf(BUSY);
    const { sent, delivered, held, drops } = run(plan).results!;
    const fates: Record<string, number> = { delivered: 0, held: 0 };
    for (let packet = 0; packet < sent; packet++) {
      const { kind, reason = kind } = whyPacket(plan, packet).fate;
      fates[reason] = (fates[reason] ?? 0) + 1;
    }
    expect(fates).toEqual({ delivered, held, ...drops });
    expect(Math.min(delivered, held, Object.keys(drops).length)).toBeGreaterThan(0);
  });

  test('a delivered packet has its hops, and the discovery among its causes', () => {
    const plan = planOf(line('flow S -> D at 1/s from 1s\nrun 3s'));
    const { hops, causes, fate } = whyPacket(plan, 0);
    expect(hops.map(({ node }) => node)).toEqual(['S', 'S', 'A', 'B', 'D']);
    expect(causes.steps.at(-1)!.rule).toBe('startDiscovery');
    expect(fate).toMatchObject({ kind: 'delivered', node: 'D' });
    expect(whyPacket(plan, 0, 1.1e9).fate).toMatchObject({ kind: 'held', node: 'S', buffered: true });
    expect(whyPacket(plan, 1, 2.007e9).fate).toMatchObject({ kind: 'held', node: 'A', buffered: false });
  });

  test('a wait in vain leads to the discovery that an earlier packet began', () => {
    const answer = whyPacket(
      planOf(line('at 0s break B - D\nflow S -> D at 1/s from 1s until 4s\nrun 60s')),
      2,
    );
    expect(answer).toMatchObject({
      fate: { kind: 'dropped', node: 'S' },
      route: { kind: 'never' },
      wait: { since: 3, start: { time: 1 }, reachedDestination: false },
    });
    expect(answer.wait!.rules.map(({ rule }) => rule)).toContain('giveUpDiscovery');
    expect(packetText(answer)).toContain('None of this reached D.');
  });

  test('a lost reply is told from a lost request', () => {
    const { wait } = whyPacket(
      planOf(line('at 0s lose RREP\nflow S -> D at 1/s from 1s until 2s\nrun 60s')),
      0,
    );
    expect(wait!.reachedDestination).toBe(true);
  });

  test('"no route" leads to the step that ended the route', () => {
    const text = line(
      'flow S -> D at 1/s from 1s\nat 2.5s break B - D\nat 0s lose RERR\nrun 5s',
      ', USE_LINK_REPORTS: true',
    );
    expect(whyPacket(planOf(text), 3)).toMatchObject({
      fate: { node: 'B', reason: 'no route' },
      route: { kind: 'removed', nextHops: ['D'], step: { rule: 'noticeBreak', time: 3.015 } },
    });
  });

  test('a route that ran out is told from one that a rule removed', () => {
    const plan = planOf(`protocol Fading {
        table routes[destination: node] expires after 2s
        function nextHops(destination: node): list<node> {
            if routes.has(destination) { return [destination] }
            return []
        }
        rule learn on originate data: Data when now < 2s {
            add routes[data.destination]
            drop data because "first"
        }
        rule refuse on originate data: Data { drop data because "no route" }
    }
    scenario Pair {
        protocol Fading
        links { A - B }
        flow A -> B at 0.25/s from 1s
        run 6s
    }`);
    expect(whyPacket(plan, 1).route).toMatchObject({ kind: 'lapsed', nextHops: ['B'], by: 3 });
  });
});

describe('hopstep why', () => {
  test('prints JSON', () => {
    const { status, stdout } = hopstep(['why', ...FIGURE, '--packet', '#9', '--seed', '3', '--json']);
    expect(status).toBe(0);
    expect(JSON.parse(stdout)).toMatchObject({
      seed: 3,
      fate: { node: 'G', time: 3.265, reason: 'link failure' },
    });
  });

  test('answers up to a fault, and fails', () => {
    const folder = scratch({ 'ticks.hop': TICKS });
    const { status, stdout, stderr } = hopstep(
      ['why', 'ticks.hop', '--rule', 'late', '--set', 'LIMIT=4'],
      folder,
    );
    expect(status).toBe(1);
    expect(stdout).toMatch(/up to the fault at 4s[^]*It fired once/);
    expect(stderr).toMatch(/^ticks.hop:17:\d+: error/);
  });

  test.each([
    ['why', '--rule floodAgian', 'no rule floodAgian. Did you mean floodAgain?'],
    ['why', '--rule floodAgain --node Z', 'no node Z. It has S, B,'],
    ['why', '--packet 16', 'The data packets are #0 to #15.'],
    ['why', '--packet 1 --rule floodAgain', 'either --packet or --rule'],
    ['why', '--packet 1 --at 6s', 'The run ends at 5s'],
    ['run', '--packet RERQ', 'no packet type RERQ. Did you mean'],
    ['run', '--from soon', 'Give a time'],
  ])('refuses %s %s', (command, flags, message) => {
    const { status, stderr } = hopstep([command, ...FIGURE, ...flags.split(' ')]);
    expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
  });
});

describe('the filters of hopstep run', () => {
  const steps = (flags: string) =>
    hopstep(['run', ...FIGURE, ...flags.split(' ')])
      .stdout.split('\n\n')[0]
      .split('\n');
  let all: string[] | undefined;

  test.each([
    ['--node G,K --rule forwardData', /^ *\S+ +[GK] +forwardData /],
    ['--packet 2 --packet RERR', /Data #2\b|RERR/],
    ['--from 3.25 --until 3260ms', /^ *3\.2(5\d+|60000) /],
  ])('%s keeps just its lines', (flags, pattern) => {
    all ??= steps('--steps');
    expect(steps(flags)).toEqual(all.filter(each => pattern.test(each)));
  });

  test('--fields and --changes add lines under a step', () => {
    expect(steps('--rule noticeBreak --fields --changes').map(each => each.trim())).toEqual(
      expect.arrayContaining([
        expect.stringMatching(/^in {2}Data\(id: 9/),
        expect.stringMatching(/^out RERR\(lost: \[Loss\(destination: D/),
        expect.stringMatching(/^~ routes\[D\] .*valid: true -> false/),
      ]),
    );
  });
});
