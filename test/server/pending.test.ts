import fc from 'fast-check';
import { expect, test } from 'vitest';
import { setupOf } from '../../server/runs/plan';
import { resultsOf } from '../../server/runs/results';
import { clone } from '../../server/simulator/core/clone';
import { stateKey } from '../../server/simulator/core/state-key';
import { Simulation } from '../../server/simulator/simulation';
import { planOf } from '../support';

const start = (text: string) => new Simulation({ ...setupOf(planOf(text)), listsEveryExpiry: true });
const copyOf = ({ setup, world }: Simulation) => new Simulation(setup, clone(world));

const DIAMOND = `import "hopstep/aomdv"
  scenario S { protocol Aomdv medium ideal(loss: 0.05) links { S - A - D, S - B - D, A - B }
    flow S -> D at 5/s
    at 1.1s break A - D
    at 2s reboot B
    run 4s }`;

test('firing the first pending event each time is the run by the clock', () => {
  const [byClock, byChoice] = [new Simulation(setupOf(planOf(DIAMOND))), start(DIAMOND)];
  byClock.runUntil(4e9);
  for (let [first] = byChoice.pending(); first?.time <= 4e9; [first] = byChoice.pending())
    byChoice.fire(first);
  byChoice.runUntil(4e9);
  expect(resultsOf(byChoice)).toEqual(resultsOf(byClock));
  expect(resultsOf(byClock).delivered).toBeGreaterThan(5);
});

test('in any order of events, every packet is accounted for and time never goes back', () => {
  const first = start(DIAMOND);
  fc.assert(
    fc.property(fc.array(fc.nat(3), { minLength: 150, maxLength: 150 }), choices => {
      const simulation = copyOf(first);
      for (const choice of choices) {
        const [pending, { now }] = [simulation.pending(), simulation.world];
        if (pending.length > 0) simulation.fire(pending[choice % pending.length]);
        expect(simulation.world.now).toBeGreaterThanOrEqual(now);
      }
      for (let [next] = simulation.pending(); next; [next] = simulation.pending()) simulation.fire(next);
      const buffered = simulation.world.nodes.flatMap(node => node.buffered).length;
      expect(resultsOf(simulation)).toMatchObject({ sent: 20, held: buffered });
    }),
    { seed: 1, numRuns: 20 },
  );
});

/** A and B each greet C. Fires the events at the named nodes, in this order. */
function greetings(onGreeting: string, order: string) {
  const simulation = start(`protocol P {
      packet Hi size 1B {}
      var total = 0
      table heard[n: node] expires after 1s
      rule greet on start when address(self) != 1 { broadcast Hi() }
      rule hear on receive hi: Hi { ${onGreeting} }
    }
    scenario S { protocol P links { A - C - B } run 5s }`);
  for (const step of order.split(' ')) {
    const [kind, name] = step.length === 1 ? ['start', step] : ['reception', step[0]];
    const node = 'ACB'.indexOf(name);
    simulation.fire(
      simulation.pending().find(each => each.kind === kind && (each.item?.from ?? each.node) === node)!,
    );
  }
  return simulation;
}

test('two orders that end alike have one key, though their statistics differ', () => {
  const [first, second] = ['A B C A>C B>C', 'C B A B>C A>C'].map(order =>
    greetings('total += address(hi.sender) + 1', order),
  );
  expect(stateKey(first.world)).toBe(stateKey(second.world));
  expect(resultsOf(first).fingerprint).not.toBe(resultsOf(second).fingerprint);
});

test.each([
  ['a variable', 'total = address(hi.sender)', 'A B C A>C B>C', 'A B C B>C A>C'],
  ["the order of a table's entries", 'add heard[hi.sender]', 'A B C A>C B>C', 'A B C B>C A>C'],
  ['a packet in flight', '', 'A B C A>C', 'A B C B>C'],
])('%s tells two states apart', (_, body, ...orders) => {
  const [first, second] = orders.map(order => stateKey(greetings(body, order).world));
  expect(first).not.toBe(second);
});

test('a medium with events of its own cannot be driven by choice', () => {
  const text = 'protocol P {} scenario S { protocol P medium wifi node A at (0m, 0m) run 1s }';
  expect(() => start(text).pending()).toThrow('Only the clock');
});
