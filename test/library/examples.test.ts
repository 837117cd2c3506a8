import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { planRun } from '../../server/runs/plan';
import { run } from '../../server/runs/run';
import { compile, hopstep } from '../support';

test('every example passes', () => {
  const { status, stdout } = hopstep(['test', 'examples']);
  expect(stdout).toMatch(/^\d+ passed, 0 failed\b/m);
  expect(status).toBe(0);
});

test.each([
  ['answerByFlooding', 'Figure1', 'S.nextHops(D) == [B, A]'],
  ['forwardFlood', 'Figure1', 'fired learnPathToReceiver at S exactly 2 times'],
  ['learnPathToReceiver', 'Figure1', 'S.nextHops(D) == [B, A]'],
  ['obeyError', 'Figure1', 'dropped == 1'],
  ['floodAgain', 'SourceNotTold', 'longestGap < longestGap under Aomdv'],
  ['keepWaiting', 'SourceNotTold', 'fired floodAgain at D from 3.1s once'],
  ['confirmData', 'Figure1', 'not fired floodAgain'],
  ['stopWaiting', 'ReceiverGoesQuiet', 'D.Receiver[S] is Idle'],
])('without %s, %s no longer has: %s', (rule, scenario, expectation) => {
  const text = `${readFileSync('examples/figure-1.hop', 'utf8')}\nprotocol Without extends RbAomdv { remove rule ${rule} }`;
  const { programs, protocols } = compile(text);
  const program = programs.find(each => each.scenario.name === scenario)!;
  const verdict = options =>
    run(planRun(program, options)).verdicts.find(({ text }) => text === expectation)!.passed;
  expect([verdict({}), verdict({ protocol: protocols[0] })]).toEqual([true, false]);
});
