import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { verificationText } from '../../server/cli/verification-text';
import { casesOf, shapesOf } from '../../server/verify/cases';
import { summariesOf } from '../../server/verify/report';
import { simulate } from '../support';
import { problemIn, verified } from './verify-support';

const example = (path: string) => readFileSync(`examples/${path}`, 'utf8');
const brokenIn = async (...given: Parameters<typeof verified>) =>
  (await verified(...given)).violations.map(({ name }) => name);
const replayed = (protocols: string, items: string[]) =>
  simulate(`${protocols}\nscenario Found {\n${items.join('\n')}\n}`);

test('each connected shape comes once', () => {
  const counts = (named: number, most: number) =>
    [2, 3, 4, 5].map(nodes => shapesOf(named, most).filter(each => each.nodes === nodes).length);
  expect(counts(0, 5)).toEqual([1, 2, 6, 21]);
  expect(counts(3, 5)).toEqual([0, 4, 38, 402]);
  // A pair has one way to send; a line has three, and a triangle one.
  expect(casesOf(shapesOf(0, 3), 1, false)).toHaveLength(5);
});

describe('known faults of AODV are found from the bounds alone', () => {
  const protocols = example('protocols/aodv-known-behaviours.hop');
  const scenarios = example('verify/known-faults.hop').replace(/^import.*/, '');

  test.each([
    ['LostReply', 'allArrive', 'expected delivered == sent'],
    ['OldNumber', 'loopFree', 'form a loop'],
    ['Deletion', 'loopFree', 'form a loop'],
    ['Reboot', 'loopFree', 'form a loop'],
  ])('%s', async (scenario, name, message) => {
    const text = `${protocols}${scenarios} scenario Chosen extends ${scenario} { run 100ms ${name === 'allArrive' ? 'expect delivered == sent as allArrive' : ''} }`;
    const { violations } = await verified(text, { bounds: { nodes: 3 } });
    expect(violations).toMatchObject([{ name, nodes: 3, isShortest: true }]);
    const { failures, unchecked } = replayed(protocols, violations[0].items);
    expect([failures, unchecked]).toEqual([[expect.stringContaining(message)], []]);
  });
});

test("the table's example counts the networks that pass in all its scenarios", async () => {
  const text =
    example('verify/timeless-aodv.hop') + example('verify/aodv-table.hop').replace(/^import.*/m, '');
  const upTo = (name: string) => text.slice(0, text.indexOf('\n}', text.indexOf(`scenario ${name} `)) + 2);
  const all = [
    await verified(upTo('TimelessToA'), { bounds: { nodes: 3 } }),
    await verified(upTo('TimelessFromA'), { bounds: { nodes: 3 } }),
  ];
  // B and C both ask for A. B asks first, so in the line A - B - C the reply for C can be no news to B.
  expect(summariesOf(all)[0].passing).toContainEqual({ property: 'at the end, found', networks: 3 });
});

const COUNTING = `protocol Counting {
  param WAIT = 1s
  packet Number size 4B { n: int }
  var heard: list<int> = []
  var rung = false
  var boots = 0
  var drawn = 0
  timer alarm
  rule begin on start { start alarm after WAIT }
  rule ring on timer alarm { rung = true }
  rule count on originate data: Data {
    drawn = random(1, 3)
    send Number(n: 1) to data.destination after random(0s, 5ms)
    send Number(n: 2) to data.destination
    drop data because "counted"
  }
  rule hear on receive number: Number { heard += if rung then -number.n else number.n }
  rule fail on failure number: Number { heard += 0 }
}`;
const pair = (items: string) =>
  `${COUNTING} scenario S { protocol Counting links { A - B }\n at 0s send A -> B\n run 2s\n ${items} }`;

test.each([
  ['losses', 'B.heard != [2]'],
  ['repeats', 'B.heard != [1, 1, 2]'],
  ['overtakes', 'B.heard != [2, 1]'],
  ['late', 'B.heard != [1, -2]'],
  ['changes', 'A.heard != [0, 0]'],
  ['reboots', 'B.heard != [2]'],
  ['packets', 'A.heard != [1, 2]'],
])('%s are tried only if they are allowed, and the counterexample repeats them', async (bound, condition) => {
  const text = pair(`expect ${condition}`);
  expect(await verified(text)).toMatchObject({ complete: true, violations: [] });
  const { violations } = await verified(text, { bounds: { [bound]: 1 } });
  expect(replayed(COUNTING, violations[0].items)).toMatchObject({
    failures: [expect.stringContaining(condition)],
    unchecked: [],
  });
});

test('a draw among few numbers tries each, and one that only delays a send tries nothing', async () => {
  const text = pair([0, 1, 2, 3, 4].map(value => `expect A.drawn != ${value} as not${value}`).join('\n'));
  const { violations, ends } = await verified(text);
  expect([violations.map(({ name }) => name), ends]).toEqual([['not1', 'not2', 'not3'], 3]);
  expect(violations[1].items).toContain('draws 0.5 at A');
});

test("'always' sees what the end does not, in a search and in a test", async () => {
  const text = pair('always expect B.heard.count != 1 as always\n expect B.heard.count != 1 as atLast');
  expect(await brokenIn(text)).toEqual(['always']);
  expect(simulate(text).failures).toEqual([
    expect.stringMatching(/^expected always B.heard.count != 1, but at /),
  ]);
});

test('figures, firings and paths are judged in every order', async () => {
  const text = (
    items: string,
  ) => `import "hopstep/aodv" scenario S { protocol Aodv(TTL_START: 5) links { S - A - D, S - B - D }
    at 0s send S -> D
    run 500ms ${items} }`;
  const sure = [
    'delivered == 1',
    'dropped + held + duplicates == 0',
    'transmissions(Data) == 2',
    'fired answerRequest at D once',
    'not fired refuseData',
  ];
  expect(
    await brokenIn(text([...sure, 'path S -> D is S, A, D'].map(each => `\nexpect ${each}`).join(''))),
  ).toEqual(['path S -> D is S, A, D']);
  const lossy = text(
    'expect drops("link loss") == 0 as kept\nexpect held == 0 as gone\nexpect delivered + held + dropped == 1',
  );
  expect(await brokenIn(lossy, { bounds: { losses: 1 } })).toEqual(['kept', 'gone']);
});

test('a fault, vanished data, and an invariant that another node breaks are found', async () => {
  const protocol = `protocol Faulty {
    packet Ping size 1B {}
    var pings = 0
    rule ask on originate data: Data { broadcast Ping() if address(self) == 0 { drop data because "asked" } }
    rule hear on receive ping: Ping { pings += 1 log 1 / (2 - pings) }
    invariant quietFirst { if address(self) == 2 { assert nodes.all(n => address(n) != 1 || n.pings == 0) } }
  }`;
  const { violations } = await verified(
    `${protocol} scenario S { protocol Faulty links { A - B, C } verify network(packets: 2) run 1s }`,
  );
  expect(violations.map(({ kind }) => kind)).toEqual(['fault', 'vanished', 'invariant']);
  expect(violations[2].items).toContain('at 0s check C');
  for (const { items, message } of violations)
    expect(replayed(protocol, items).failures[0]).toContain(message);
});

test('the answer names the rules that never fired', async () => {
  expect((await verified(pair(''))).unfired).toEqual(['fail']);
});

test('shards share out the cases', async () => {
  const shards = await Promise.all(
    [1, 2].map(index => verified(pair(''), { bounds: { packets: 1 }, shard: { index, count: 2 } })),
  );
  const whole = await verified(pair(''), { bounds: { packets: 1 } });
  expect([shards[0].cases + shards[1].cases, shards[0].states + shards[1].states]).toEqual([
    whole.cases,
    whole.states,
  ]);
});

describe('a search that has not covered all says so', () => {
  const echo = (answer: string) => `protocol Echo {
    packet Ping size 1B { n: int }
    rule begin on start { broadcast Ping(n: 0) }
    rule echo on receive ping: Ping { broadcast Ping(n: ${answer}) }
  } scenario S { protocol Echo links { A - B } run 1s expect sent == 1 }`;

  test.each([
    [echo('ping.n + 1'), { mostStates: 100 }, 'a case has more than 100 states'],
    [echo('0'), {}, 'no order of events comes to an end, so no expectation was judged'],
    [pair(''), { signal: AbortSignal.abort('it was cancelled') }, 'it was cancelled'],
  ])('%#', async (text, settings, limit) => {
    expect(await verified(text, settings)).toMatchObject({
      complete: false,
      limits: [limit],
      violations: [],
    });
  });

  test('an expectation is not said to hold where no order ends', async () => {
    expect(verificationText(await verified(echo('0')), [])).toMatch(
      /held so far: no fault; no vanished data$/,
    );
  });

  test('one network without an end is not passed for the sake of the others', async () => {
    const { limits } = await verified(`protocol Onward {
      packet Ping size 1B {}
      rule begin on originate data: Data { broadcast Ping() after 1ms drop data because "sent" }
      table known[neighbour: node]
      rule greet on start { broadcast Ping() ttl 2 }
      rule meet on receive ping: Ping when ping.ttl == 2 { add known[ping.sender] }
      rule pass on receive ping: Ping
        let next = known.keys.find(each => each != ping.sender)
        when next != none
      { send ping to next }
    } scenario S { protocol Onward verify networks(nodes: 3, packets: 1) run 1s expect sent == 1 }`);
    expect(limits).toEqual([
      'in 1 of 5 cases no order of events comes to an end, so no expectation was judged',
    ]);
  });
});

test.each([
  ['at 1s expect sent == 1', 'cannot judge this at a time'],
  ['expect fired ring from 1s', "cannot judge 'from' and 'until'"],
  ['expect meanDelay < 1s', "it has no 'meanDelay'"],
  ['always expect held == 0', "knows 'held' only at the end"],
  ['expect sent == sent under Counting', "Leave out 'under'"],
  ['medium ideal(loss: 0.1)', 'draws no losses'],
  ['flow A -> B at 1/s poisson', 'draws no traffic'],
  ['at 1s fail A', "knows only 'send'"],
  ['battery costs(charge: 1J, perPacket: 1mJ)', 'no batteries'],
  ['verify networks(nodes: 1)', 'at least 2 nodes'],
])('%s is refused at its line', (item, message) => {
  const text = pair(item);
  const line = text.split('\n').length - 1;
  expect(() => problemIn(text)).toThrow(
    expect.objectContaining({
      findings: [
        expect.objectContaining({
          message: expect.stringContaining(message),
          span: expect.objectContaining({
            range: expect.objectContaining({ start: expect.objectContaining({ line }) }),
          }),
        }),
      ],
    }),
  );
});

test('a turn that cannot be taken is told of, and the clock goes on', () => {
  const { failures, unchecked } = simulate(
    pair('at 0s receive Number from B at A\n expect B.heard == [1, 2]'),
  );
  expect([failures, unchecked]).toEqual([
    [],
    [expect.stringMatching(/^the turn in line \d+ could not be taken/)],
  ]);
});
