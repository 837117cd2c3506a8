import { expect, test } from 'vitest';
import { setupOf } from '../../server/runs/plan';
import { InvariantChecker } from '../../server/simulator/invariants/checker';
import { Simulation } from '../../server/simulator/simulation';
import { planOf } from '../support';

/** Three nodes change their state at random, and each invariant is broken now and then. */
const CHANGING = `
  protocol P {
    record Entry { id: int  a: int = 0  b: int = 0 }
    table entries[id: int]: Entry expires after 3s
    var picks: list<int> = []
    var off = false
    timer tick

    rule go on start { start tick after 100ms }
    rule change on timer tick {
      for step in 0..random(0, 2) {
        let id = random(0, 5)
        let kind = random(0, 6)
        let entry = entries[id]
        if kind == 0 { entries[id] = Entry(id: id, a: random(0, 9)) }
        if kind == 1 && random(0, 2) == 0 { delete entries[id] }
        if kind == 2 && entry != none { entry.a = random(0, 9) }
        if kind == 3 && entry != none { entry.b = random(0, 9) }
        if kind == 4 { picks = picks.take(4) + id }
        if kind == 5 { picks = picks.skip(1) }
        if kind == 6 { off = random(0, 2) == 0 }
      }
      start tick after random(50ms, 150ms)
    }

    function aOf(id: int): int = entries[id]?.a ?? 0

    invariant records { for entry in entries { assert entry.a < 8, entry.id } }
    invariant filtered { for entry in entries.filter(e => e.b > 3) { assert entry.a < 5, entry.id } }
    invariant repeated { for id in picks { assert aOf(id) < 7, id } }
    invariant branching {
      for entry in entries { assert (if entry.a % 2 == 0 then aOf(entry.b) else entry.b) < 7, entry.id }
    }
    invariant remote { for id in entries.keys { assert nodes.sum(n => n.aOf(id)) < 18, id } }
    invariant rising { for entry in entries { assert entry.a >= previous(aOf(entry.id)), entry.id } }
    invariant moving {
      for entry in entries { assert entry.a < 7 || entry.a != previous(entry.a), entry.id }
    }
    invariant timed { for entry in entries { assert entry.b < 7 || floor(now / 1s) % 2 == 0, entry.id } }
    invariant leftEarly {
      for id in picks { assert aOf(id) != 9, "first", id }
      if off { return }
      for entry in entries { assert entry.b < 8, "second", entry.id }
      assert entries.count != 2, "third"
    }
  }
  scenario S { protocol P  links { A B C }  run 100s }`;

function watch(plan) {
  const simulation = new Simulation(setupOf(plan));
  const found: string[] = [];
  const checker = new InvariantChecker(simulation, ({ message }) => found.push(message));
  simulation.tracer = checker;
  return { simulation, checker, found };
}

test.each([1, 2, 3])(
  'checking after changes finds the same faults as checking afresh, with seed %i',
  seed => {
    const plan = planOf(CHANGING, { seed });
    const [remembering, afresh] = [watch(plan), watch(plan)];
    for (const duties of afresh.checker.duties.values()) duties.remembers = false;
    for (const { simulation } of [remembering, afresh]) simulation.runUntil(plan.spec.duration);

    expect(remembering.found).toEqual(afresh.found);
    const { world, hosts } = afresh.simulation;
    for (const { name } of hosts[0].manifest.invariants) {
      const breaches = afresh.found.filter(message => message.startsWith(`invariant ${name} `)).length;
      expect(breaches, name).toBeGreaterThan(20);
      expect(breaches, name).toBeLessThan(0.8 * world.statistics.firings);
    }
  },
);

test('each source has as readers just the live checks that last read it', () => {
  const { simulation, checker } = watch(planOf(CHANGING));
  simulation.runUntil(100e9);
  const { dependencies, checks } = checker.network;
  const invariants = checks.flat();
  const passes = invariants.flatMap(({ loops }) =>
    [...loops.values()].flatMap(loop => [...loop.passes.values()]),
  );
  const live = [...invariants, ...passes];
  const sources = [...dependencies.sources.values()].flatMap(byOwner => [...byOwner.values()]);
  const links = sources.flatMap(source => source.readers.map(reader => ({ source, reader })));

  expect(links.length).toBe(live.flatMap(check => check.sources).length);
  expect(links.length).toBeGreaterThan(50);
  expect(links.every(({ source, reader }) => live.includes(reader) && reader.sources.includes(source))).toBe(
    true,
  );
  expect(invariants.every(({ reached, loops }) => reached.length <= loops.size)).toBe(true);
});

test('a check no longer depends on what it has stopped reading', () => {
  const { simulation, checker } = watch(
    planOf(`
      protocol P {
        var off = false
        var n = 0
        timer later
        rule go on start { n = 1  start later after 1s }
        rule end on timer later { off = true }
        invariant small { assert off || n < 5 }
      }
      scenario S { protocol P  links { A }  run 2s }`),
  );
  const partsAt = (time: number) => {
    simulation.runUntil(time);
    return [...checker.network.dependencies.sources.keys()];
  };
  expect(partsAt(0.5e9)).toEqual(['off', 'n']);
  expect(partsAt(2e9)).toEqual(['off']);
});

/** Every 100 ms a new entry comes, and lives for 1050 ms. */
const passing = (change: string) => `
  protocol P {
    record Entry { a: int = 0  b: int = 0 }
    table entries[id: int]: Entry expires after 1050ms
    var next = 0
    timer tick

    rule go on start { start tick after 100ms }
    rule change on timer tick {
      for entry in entries { ${change} }
      next += 1
      entries[next] = Entry()
      start tick after 100ms
    }
    function isSmall(entry: Entry): bool = entry.a < 100 && !entries.has(-1)
    invariant small { for entry in entries { assert isSmall(entry) } }
    invariant few { for entry in entries { assert entry.b < 100 } }
  }
  scenario S { protocol P  links { A }  run 100s }`;

test('a pass runs again only when a field that it read has changed', () => {
  const readsOfB = (change: string) => {
    const { simulation, checker } = watch(planOf(passing(change)));
    const { network } = checker;
    const read = network.read.bind(network);
    let count = 0;
    network.read = (owner, part) => {
      if (part === 'b') count++;
      return read(owner, part);
    };
    simulation.runUntil(10.05e9);
    return count;
  };
  // `b` is assigned in both, or its reads would not be noted.
  expect(readsOfB('entry.a += 1  entry.b = 0')).toBe(100);
  expect(readsOfB('entry.b += 1')).toBeGreaterThan(1000);
});

test('nothing is kept of the entries that have gone', () => {
  const { simulation, checker } = watch(planOf(passing('entry.a += 1  entry.b += 1')));
  const keptAt = (time: number) => {
    simulation.runUntil(time);
    const { dependencies, checks } = checker.network;
    const sources = [...dependencies.sources.values()].flatMap(byOwner => [...byOwner.values()]);
    return {
      passes: checks[0].flatMap(({ loops }) => [...loops.values()].map(({ passes }) => passes.size)),
      sources: sources.length,
      readers: sources.flatMap(({ readers }) => readers).length,
    };
  };
  const early = keptAt(5e9);
  expect(early.passes).toEqual([11, 11]);
  expect(keptAt(100e9)).toEqual(early);
});
