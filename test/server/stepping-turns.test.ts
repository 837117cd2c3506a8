import { expect, test } from 'vitest';
import { StepPrinter } from '../../server/cli/step-printer';
import { Recording } from '../../server/debug/recording';
import { Replay } from '../../server/debug/replay';
import { viewOf } from '../../server/debug/step-view';
import { run } from '../../server/runs/run';
import { planOf } from '../support';

const TEXT = `protocol Chatty {
    packet One size 1B {}
    packet Two size 1B {}
    var heard = 0
    rule begin on start { broadcast One() broadcast Two() }
    rule one on receive p: One { heard += 1 }
    rule two on receive p: Two {}
}
scenario Listed {
    protocol Chatty
    links { A - B }
    at 0s start A
    at 0s start B
    at 1s repeat One from A at B
    at 1s miss Two from B at A
    at 1s receive One from A at B
    at 1s receive One from A at B
    run 2s
    always expect B.heard < 2
}`;
const COPY = 'a copy of One from A still waits for B';
const LEFT = 'the turn in line 17 could not be taken, so the clock chooses the order from there on';

test('the panel shows what waits, what is repeated or missed, a lapse, and where the listed order ends', () => {
  const recording = new Recording(planOf(TEXT), true);
  recording.advance(Infinity);
  const replay = new Replay(recording);
  const seen = (step: number) => {
    const { row, network } = viewOf(recording, replay, { step, stop: -1 }, { filter: {} }, undefined);
    const waitingFor = (to: number) => network.flights.find(each => each.waiting && each.to === to)?.label;
    return [row!.kind === 'firing' ? row!.title : row!.event, waitingFor(0), waitingFor(1)];
  };
  const steps = [2, 3, 4, 5, 6, 7];
  const forward = steps.map(seen);
  expect(forward).toEqual([
    ['one', 'One, Two', 'One, Two'],
    [COPY, 'One, Two', 'One, Two'],
    ['A misses Two from B', 'One', 'One, Two'],
    ['one', 'One', 'Two'],
    [expect.stringContaining('expected always B.heard < 2'), 'One', 'Two'],
    [LEFT, 'One', 'Two'],
  ]);
  expect(steps.toReversed().map(seen).reverse()).toEqual(forward);
  expect(recording.log.row(6).title).toBe('expectation');
  expect(recording.recorder.violations.get(6)!.span.range.start.line).toBe(18);
});

test('the printed steps have the same notes', () => {
  const lines: string[] = [];
  const all = { passes: () => true, passesPacket: () => true, passesHappening: () => true };
  run(planOf(TEXT), {
    tracers: simulation => [new StepPrinter(simulation, line => lines.push(line), all, {})],
  });
  expect([lines[3], lines[6]]).toEqual([COPY, LEFT].map(note => `   1.000000  -- ${note}`));
});
