import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { hopstep, scratch } from '../support';

const lostReply = (nodes: number) => `import "hopstep/aodv"
scenario Lost {
    protocol Aodv(TTL_START: 35)
    verify networks(nodes: ${nodes}, packets: 2)
    run 100ms
    expect delivered == sent as allArrive
}`;

test('a violation exits with 1, and its counterexample fails as a test', () => {
  const folder = scratch({ 'lost.hop': lostReply(3) });
  const { status, stdout } = hopstep(['verify', 'lost.hop', '--json'], folder);
  const { complete, violations } = JSON.parse(stdout);
  expect([status, complete]).toEqual([1, true]);
  expect(violations).toMatchObject([{ name: 'allArrive', nodes: 3, isShortest: true }]);

  const tested = hopstep(['test', violations[0].file], folder);
  expect(tested.status).toBe(1);
  expect(tested.stdout).toContain('delivered == sent');
});

test('a complete search that finds nothing exits with 0, and writes no file', () => {
  const folder = scratch({ 'lost.hop': lostReply(2) });
  const { status, stdout } = hopstep(['verify', 'lost.hop'], folder);
  expect([status, stdout.split('\n')[0]]).toEqual([0, 'Lost under Aodv(TTL_START: 35): no violation']);
  expect(readdirSync(folder)).toEqual(['lost.hop']);
});

test('a search that meets a limit says so, and exits with 3', () => {
  const { status, stdout } = hopstep(
    ['verify', 'lost.hop', '--max-states', '3'],
    scratch({ 'lost.hop': lostReply(2) }),
  );
  expect([status, stdout.split('\n')[0]]).toEqual([
    3,
    'Lost under Aodv(TTL_START: 35): incomplete, no violation so far',
  ]);
});

test.each([['run'], ['why', '--rule', 'sendRequest']])(
  '%s tells of a turn that it could not take',
  (command, ...flags) => {
    const text = `import "hopstep/aodv"
    scenario Quiet { protocol Aodv links { A - B }
      at 0s receive RREQ from A at B
      run 1s }`;
    const { stderr } = hopstep([command, 'quiet.hop', ...flags], scratch({ 'quiet.hop': text }));
    expect(stderr).toContain('the turn in line 3 could not be taken');
  },
);
