// The reductions of a search must lose nothing. Each counterexample is also repeated by the simulator, or the search throws.

import fc from 'fast-check';
import { expect, test } from 'vitest';
import { casesOf } from '../../server/verify/cases';
import { Cell, localCell } from '../../server/verify/model/cells';
import { NetworkModel } from '../../server/verify/model/network-model';
import { ClassesTooCostly, LARGEST_CLASSES, ReducedModel } from '../../server/verify/model/reduced-model';
import { Workspace } from '../../server/verify/model/workspace';
import { networksOf } from '../../server/verify/problem';
import { search } from '../../server/verify/search';
import { problemIn, verified } from './verify-support';

const small = fc.nat(2);
const one = <T>(...choices: fc.Arbitrary<T>[]) => fc.oneof(...choices);
const text = (parts: TemplateStringsArray, ...holes: fc.Arbitrary<unknown>[]) =>
  fc.tuple(...holes).map(values => String.raw({ raw: parts }, ...values));

const variable = fc.constantFrom('x', 'y', 'z');
const guard = one(
  text`true`,
  text`${variable} == ${small}`,
  text`p.n == ${small}`,
  text`!seen.has(p.n)`,
  text`!alarm.running`,
  text`(alarm.remaining ?? 0s) > 1800ms`,
);
const change = one(
  text`${variable} = ${small}`,
  text`${variable} = (${variable} + 1) % 3`,
  text`${variable} = random(0, 1)`,
  text`add seen[${small}]`,
  text`delete seen[${small}]`,
  text`add order[${small}]`,
  text`${variable} = order.keys.first ?? 0`,
  text`cancel alarm`,
  text`start alarm after ${fc.constantFrom('1500ms', '2s', '3s')}`,
  text`keep seen[${small}] for ${fc.constantFrom('1500ms', '2s', '3s')}`,
);
// The hop limit makes every flood end.
const reaction = one(
  change,
  change,
  text`${variable} = p.n`,
  text`start alarm after ${fc.constantFrom('0s', '1s')}`,
  text`if p.ttl > 1 { broadcast P(n: ${variable}) ttl p.ttl - 1 }`,
  text`if p.ttl > 1 { send P(n: ${small}) to p.sender ttl p.ttl - 1 }`,
);
const rule = text`when ${guard} { ${reaction}\n ${reaction}\n ${fc.constantFrom('', 'continue')} }`;
const value = one(text`${variable} != ${small}`, text`x + y != ${fc.nat(4)}`);
const named = fc.constantFrom('A', 'B', 'C');
const claim = one(
  text`${named}.${variable} != ${small}`,
  text`${named}.${variable} != 1 || ${named}.${variable} != ${small}`,
  text`${named}.${variable} != 2 && ${named}.${variable} != 1`,
  text`${named}.${variable} != 1 || linked(A, B)`,
);

const program = text`protocol R {
  packet P size 1B { n: int }
  var x = 0
  var y = 0
  var z = 0
  table seen[n: int] expires after 1s
  table order[n: int]
  timer alarm
  rule ask on originate data: Data { ${change}\n broadcast P(n: ${variable}) ttl 2\n drop data because "asked" }
  rule first on receive p: P ${rule}
  rule second on receive p: P ${rule}
  rule ring on timer alarm { ${change}\n ${fc.constantFrom('', 'broadcast P(n: 2)').map(send => send && `if z == 0 { z = 1 ${send} }`)} }
  rule fail on failure p: P { ${change} }
  invariant own { assert ${value} || ${value} }
  invariant others { assert x != ${small} || nodes.all(n => n == self || n.x != ${fc.constantFrom(1, 2)}) }
  invariant past { assert ${fc.constantFrom('true', 'true', 'true', 'y >= previous(y)', 'y >= previous(y) || nodes.all(n => n.x == 0)')} }
}
scenario S {
  protocol R
  links { A - B - C ${fc.constantFrom('', '- A')} }
  at 0s send A -> B
  at 0s send ${fc.constantFrom('B', 'C')} -> A
  verify network(${fc.constantFrom('', '', 'losses: 1', 'losses: 2', 'repeats: 1', 'changes: 1', 'overtakes: 1', 'late: 1', 'reboots: 1')})
  run 1500ms
  always expect ${claim} as steady
  expect ${claim} as last
  expect ${fc.constantFrom('true', 'true', 'not fired second at B', 'transmissions(P) != 3')} as history
}`;

test('with and without the reductions, a search finds the same violations, in as few steps', async () => {
  const totals = { compared: 0, reduced: 0, whole: 0, broken: 0, sound: 0 };
  for (const source of fc.sample(program, {
    seed: 20,
    numRuns: Number(process.env.HOPSTEP_PROTOCOLS ?? 240),
  })) {
    const whole = await verified(source, { reduces: false, mostStates: 50_000 });
    // A few protocols have millions of states.
    if (!whole.complete) continue;
    const reduced = await verified(source);
    totals.compared++;
    const found = ({ violations, complete }) => [
      complete,
      violations.map(({ name, steps }) => [name, steps]),
    ];
    expect(found(reduced), source).toEqual(found(whole));
    totals.reduced += reduced.states;
    totals.whole += whole.states;
    totals.broken += whole.violations.length;
    totals.sound += whole.properties.length - 2 - whole.violations.length;
  }

  expect(totals.compared).toBeGreaterThan(220);
  expect(totals.reduced).toBeLessThan(0.9 * totals.whole);
  expect(Math.min(totals.broken, totals.sound)).toBeGreaterThan(100);
});

test.each([
  ['no code', '', 'true', []],
  ['a rule', 'late = (alarm.remaining ?? 0s) > 2s', '!A.late', ['last']],
  ['an expectation', '', '(A.alarm.remaining ?? 0s) < 2s', ['last']],
])('deadlines after the run are alike unless they are read: by %s', async (reader, body, claim, broken) => {
  const source = `protocol Far {
    var late = false
    timer alarm
    rule begin on start { start alarm after random(2s, 4s) }
    rule look on originate data: Data { ${body}\n drop data because "seen" }
  }
  scenario S { protocol Far links { A - B } verify network(packets: 1) run 1s expect ${claim} as last }`;
  const [reduced, whole] = [await verified(source), await verified(source, { reduces: false })];
  expect(reduced.violations.map(({ name }) => name)).toEqual(broken);
  if (reader === 'no code') expect(2 * reduced.states).toBeLessThan(whole.states);
});

test('a deadline at the very end of the run still comes', async () => {
  const { violations } = await verified(`protocol Last {
    timer alarm
    rule begin on start { start alarm after random(1s, 2s) }
    rule ring on timer alarm {}
  }
  scenario S { protocol Last links { A - B } verify network() run 1s
    expect fired ring at A as rings
    expect not fired ring at A as silent }`);
  expect(violations.map(({ name }) => name)).toEqual(['rings', 'silent']);
});

test.each([
  ['Aodv', 'aodv'],
  ['RbAomdv', 'rb-aomdv'],
])('under %s, the reductions leave all that invariants see, and every end', (protocol, file) => {
  const problem = problemIn(`import "hopstep/${file}"
    scenario S { protocol ${protocol} verify networks(nodes: 3, packets: 2, losses: 1, changes: 1) run 300ms }`);
  const workspace = new Workspace(problem.plan, problem.properties, 3, true);
  const sightsOf = model => {
    const sights = new Set();
    model.brokenIn = state => {
      const locals = [0, 1, 2].map(node => state[localCell(node)]);
      sights.add(`views ${locals.map(local => workspace.steps.locals.values[local].view)}`);
      if (model.isEnd(state)) sights.add(`end ${locals} ${state[Cell.Topology]}`);
      return 0;
    };
    const { states } = search(model, { wanted: 1, mostStates: 1e6, poll: () => undefined });
    return { states, sights: [...sights].sort() };
  };
  const triangles = casesOf(networksOf(problem), 2, true).filter(({ links }) => links!.length === 3);
  expect(triangles).toHaveLength(18);
  for (const chosen of triangles) {
    const whole = sightsOf(new NetworkModel(workspace, problem, chosen));
    const reduced = sightsOf(new ReducedModel(workspace, problem, chosen, true));
    expect(reduced.sights).toEqual(whole.sights);
    expect(reduced.states).toBeLessThan(whole.states);
  }
});

test('a queue that grows very long is still searched, and its counterexample repeated', async () => {
  const { violations, complete } = await verified(`protocol Burst {
    packet P size 1B { n: int }
    var heard = 0
    rule begin on originate data: Data { for n in 1..300 { broadcast P(n) }\n drop data because "sent" }
    rule hear on receive p: P { heard += 1 }
    invariant few { assert heard < 300 }
  }
  scenario S { protocol Burst links { A - B }
    at 0s send A -> B
    verify network() run 1s }`);
  expect([complete, violations.map(({ name, steps }) => [name, steps])]).toEqual([true, [['few', 302]]]);
});

test('an expectation sees a value that a node has only between two packets', async () => {
  const { violations } = await verified(`protocol Brief {
    packet P size 1B { n: int }
    var latest = 0
    rule begin on originate data: Data { broadcast P(n: 1) broadcast P(n: 0) drop data because "sent" }
    rule hear on receive p: P { latest = p.n }
  }
  scenario S { protocol Brief links { A - B }
    at 0s send A -> B
    verify network() run 1s always expect B.latest == 0 as never }`);
  expect(violations.map(({ name }) => name)).toEqual(['never']);
});

test('classes of queues are given up before they fill the memory', () => {
  const problem = problemIn(`protocol Chat {
    packet P size 1B { n: int }
    var x = 0
    rule begin on originate data: Data { broadcast P(n: 0) ttl 14 drop data because "sent" }
    rule hear on receive p: P {
      x = (x + p.n) % 5
      broadcast P(n: random(0, 2)) ttl p.ttl - 1
      broadcast P(n: x) ttl p.ttl - 1
    }
  }
  scenario S { protocol Chat links { A - B }
    at 0s send A -> B
    verify network(losses: 1) run 1s }`);
  const workspace = new Workspace(problem.plan, problem.properties, 2, true);
  const model = new ReducedModel(workspace, problem, casesOf(networksOf(problem), 0, false)[0], true);
  expect(() => search(model, { wanted: 1, mostStates: 1e6, poll: () => undefined })).toThrow(
    ClassesTooCostly,
  );
  expect(workspace.classes.size).toBeLessThan(1.1 * LARGEST_CLASSES);
});

test.each(['packets: 2, losses: 1', 'packets: 1, losses: 2, changes: 1'])(
  'expectations about data fail in the same networks, with %s',
  async bounds => {
    const source = `import "hopstep/aodv"
      scenario S { protocol Aodv(TTL_START: 5) verify networks(nodes: 3, ${bounds}) run 260ms
        expect delivered == sent as allArrive
        expect drops("link loss") == 0 as noneLost
        expect duplicates == 0 as once
        expect controlPackets != 7 as notSeven }`;
    const found = ({ properties, violations }) => [properties, violations.map(({ steps }) => steps)];
    const whole = await verified(source, { reduces: false });
    expect(found(await verified(source))).toEqual(found(whole));
    expect(whole.violations.map(({ name }) => name)).toContain('noneLost');
  },
);
