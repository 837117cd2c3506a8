import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { planRun, setupOf } from '../../server/runs/plan';
import { Simulation } from '../../server/simulator/simulation';
import { scratch } from '../support';
import { compiled, openSession } from './debug-support';

const COUNTING = `protocol Counting {
    var ticks = 0
    var late: int? = none
    timer tick
    machine Mood { states Calm, Busy }
    rule begin on start { start tick after 1s }
    rule beat on timer tick {
        ticks += 1
        if ticks >= 3 { late = ticks }
        start tick after 1s
    }
    rule wake on originate data: Data in Mood: Calm -> Busy { drop data because "no route" }
}
scenario S {
    protocol Counting
    links { A - B - C - D - E - F - G - H }
    at 0s break G - H
    at 2500ms send B -> C
    run 24s
}`;

async function opened(text: string) {
  const { session, panel } = openSession();
  await session.load(compiled(join(scratch({ 's.hop': text }), 's.hop')));
  const plot = async (...expressions: string[]) => {
    await session.obey({ kind: 'plot', plots: expressions.map(expression => ({ expression, node: 1 })) });
    return panel.plots.plots;
  };
  const colour = async (expression?: string) => {
    await session.obey({ kind: 'focus', focus: { filter: {}, colour: expression } });
    return panel.view.network.colouring;
  };
  return { session, panel, plot, colour };
}

test('a run opens at its first firing', async () => {
  const { panel } = await opened(COUNTING);
  expect(panel.view.row).toMatchObject({ kind: 'firing', title: 'begin', node: 0 });
});

describe('plots', () => {
  test('have the value after all events up to the end of each slice, with gaps for none', async () => {
    const { plot } = await opened(COUNTING);
    const [ticks, late, now, mood, flag] = await plot('ticks', 'C.late', 'now', 'Mood', 'ticks > 1');
    const whole = Array.from({ length: 240 }, (_, slice) => Math.floor((slice + 1) / 10));
    expect(ticks.values).toEqual(whole);
    expect(late.values).toEqual(whole.map(count => (count < 3 ? null : count)));
    expect([now.unit, now.values[0], now.values[239]]).toEqual(['s', 0.1, 24]);
    expect([mood.levels, mood.values.indexOf(1)]).toEqual([['Calm', 'Busy'], 24]);
    expect([flag.levels, flag.values.indexOf(1)]).toEqual([['false', 'true'], 19]);
  });

  test('say what is wrong with an expression, and keep the others', async () => {
    const { plot } = await opened(COUNTING);
    const [typo, fault, earlier, good] = await plot('tics', '6 % ticks', 'previous(ticks)', 'ticks');
    expect(typo).toMatchObject({ values: [], problem: expect.stringContaining("'tics'") });
    expect(fault.problem).toMatch(/^At 100ms: .*zero/);
    expect(fault.values.slice(8, 10)).toEqual([null, 0]);
    expect(earlier.problem).toContain('only while a rule fires');
    expect(good.values[239]).toBe(24);
  });

  test('end where a fault ends the run', async () => {
    const { plot, panel } = await opened(COUNTING.replace('late = ticks', 'late = 1 % (ticks - 3)'));
    const [{ values }] = await plot('ticks');
    expect(values.slice(28, 31)).toEqual([2, null, null]);
    expect(panel.plots).toMatchObject({ sampled: 29, done: true });
  });

  test('from checkpoints on wifi agree with a straight run, and give way to a later request', async () => {
    const { session, panel, plot } = await opened(`import "hopstep/aodv"
      scenario S { protocol Aodv nodes 32 medium wifi run 12s
        movement waypoint(width: 1200m, height: 500m, maxSpeed: 40m/s) traffic random(flows: 8, rate: 40/s) }`);
    const [, [{ values }]] = await Promise.all([plot('now'), plot('nodes.sum(n => n.seq)')]);
    expect(panel.plots.plots.map(({ expression }) => expression)).toEqual(['nodes.sum(n => n.seq)']);
    expect(session.run!.recording.checkpoints.length).toBeGreaterThan(1);
    const straight = new Simulation(setupOf(planRun(session.run!.compiled.program)));
    const expected = values.map((_, slice) => {
      straight.runUntil((slice + 1) * 50e6);
      return straight.world.nodes.reduce((sum, { state }) => sum + state.seq, 0);
    });
    expect(new Set(expected).size).toBeGreaterThan(10);
    expect(values).toEqual(expected);
  });
});

describe('colours', () => {
  test('put numbers on a scale, and leave none blank', async () => {
    const { session, colour } = await opened(COUNTING);
    await session.obey({ kind: 'goToTime', time: 2.6e9 });
    await session.obey({ kind: 'move', by: 1 });
    const ticks = await colour('ticks * 1ms');
    expect(ticks.scale).toEqual({ least: '2ms', most: '3ms' });
    expect(ticks.nodes.map(({ shade }) => shade)).toEqual([1, 0, 0, 0, 0, 0, 0, 0]);
    expect((await colour('late')).nodes.slice(0, 2)).toEqual([{ text: '3', shade: 1 }, { text: 'none' }]);
    expect(await colour()).toBeUndefined();
  });

  test('give other values a kind each, which they keep from step to step', async () => {
    const { session, panel, colour } = await opened(COUNTING);
    expect((await colour('Mood')).kinds).toEqual(['Calm']);
    await session.obey({ kind: 'goToTime', time: 2.6e9 });
    expect(panel.view.network.colouring.kinds).toEqual(['Calm', 'Busy']);
    expect(panel.view.network.colouring.nodes[1]).toEqual({ text: 'Busy', shade: 1 });
    expect((await colour('B.Mood')).kinds).toEqual(['Busy']);
    expect((await colour('false && Mood')).problem).toBeTruthy();
    expect((await colour('true')).kinds).toEqual([null, 'true']);
    const many = await colour('self');
    expect(many.kinds).toEqual([...'ABCDEF', 'other values']);
    expect(many.nodes[7]).toEqual({ text: 'H', shade: 6 });
  });

  test('name the fault of a bad expression, and survive any text', async () => {
    const { colour } = await opened(COUNTING);
    expect(await colour('tics')).toMatchObject({ nodes: [], problem: expect.stringContaining("'tics'") });
    expect((await colour('1 % ticks')).problem).toMatch(/^At A: .*zero/);
    expect((await colour('('.repeat(2000))).problem).toContain('at most 1000 characters');
    expect((await colour('('.repeat(1000))).problem).toBeTruthy();
    const words =
      'ticks late A . ?. ( ) [ ] + - / % ! == none 0 1s "<b>" self nodes Mood state random previous , now';
    const texts = fc.array(fc.constantFrom(...words.split(' ')), { maxLength: 6 });
    await fc.assert(
      fc.asyncProperty(texts, async parts => {
        const { problem, nodes } = await colour(parts.join(' '));
        expect(nodes.length === 8 || problem.length > 0).toBe(true);
      }),
      { seed: 1, numRuns: 300 },
    );
  });
});

test('the routes lead where the packet in view goes, also for the control packets that it caused', async () => {
  const { session, panel } = await opened(`import "hopstep/aodv"
    scenario S { protocol Aodv links { A - B - C - D }
      at 1s send A -> C
      at 2s send D -> B
      run 3s }`);
  expect(panel.info).toMatchObject({ sources: [0, 3], destinations: [2, 1] });
  await session.obey({ kind: 'focus', focus: { filter: { packet: 'RREP', node: 0 } } });
  await session.obey({ kind: 'move', by: 1 });
  await session.obey({ kind: 'focus', focus: { filter: { packet: 'Data', node: 1 } } });
  expect(panel.view.network).toMatchObject({ toward: 2 });
  await session.obey({ kind: 'move', by: 1 });
  expect(panel.view.network.packet).toEqual({ id: 0, source: 0, destination: 2 });
  expect(panel.view.network.routes).toEqual(
    expect.arrayContaining([0, 1].map(from => ({ from, to: from + 1, spare: false }))),
  );
  await session.obey({ kind: 'focus', focus: { filter: {}, packet: 1 } });
  expect(panel.view.network.toward).toBe(1);
  await session.obey({ kind: 'focus', focus: { filter: {}, destination: -1 } });
  expect(panel.view.network.routes).toEqual([]);
});
