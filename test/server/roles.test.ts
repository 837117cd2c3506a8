import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { planOf as planOfJob } from '../../server/experiments/jobs';
import { measureRun } from '../../server/experiments/measuring';
import { planRun, setupOf } from '../../server/runs/plan';
import { run } from '../../server/runs/run';
import { flowsOf } from '../../server/simulator/traffic';
import { FUZZ } from '../language/mutations';
import { analyse, compile, hopstep, scratch } from '../support';

const field = (items: string) => `import "hopstep/black-hole"
protocol Wary extends Aodv { var doubts = 2 }
scenario Field {
  param N = 2
  protocol Aodv
  nodes 12
  movement grid(columns: 4, spacing: 200m)
  run 3s
  ${items}
}`;
const ATTACKERS = 'role attackers of N nodes runs BlackHole';
const SEEDS = Array.from({ length: 40 }, (_, seed) => seed);

function drawing(items: string) {
  const [program] = compile(field(items)).programs;
  return (seed: number, count = 2) => {
    const setup = setupOf(planRun(program, { seed, settings: [['N', `${count}`]] }));
    const flows = flowsOf(setup).map(({ source, destination }) => [source, destination]);
    return { flows, ...Object.fromEntries(setup.roles) } as { flows: number[][] } & Record<string, number[]>;
  };
}

describe('drawing', () => {
  test('a larger role holds the smaller one, and every node is drawn about as often', () => {
    const draw = drawing(ATTACKERS);
    const times = Array(12).fill(0);
    for (let seed = 0; seed < 300; seed++) {
      const { attackers } = draw(seed, 4);
      expect(new Set(attackers).size).toBe(4);
      if (seed < 40) expect(attackers).toEqual(expect.arrayContaining(draw(seed, 2).attackers));
      for (const node of attackers) times[node]++;
    }
    // The mean is 100, with a standard deviation of 8.2.
    for (const count of times) expect(Math.abs(count - 100)).toBeLessThan(33);
  });

  test('no node is drawn that has another role or is named, but a single packet changes no draw', () => {
    const items = `${ATTACKERS} role others of 4 nodes role listed at n0 flow n1 -> n2 at 1/s
      protocol Wary at n3 traffic random(flows: 1, rate: 1/s, destinations: n4)`;
    const [draw, withPacket] = [drawing(items), drawing(`${items}\nat 1s send n5 -> n6`)];
    for (const seed of SEEDS) {
      const { attackers, others } = draw(seed, 3);
      expect([...attackers, ...others].sort((a, b) => a - b)).toEqual([5, 6, 7, 8, 9, 10, 11]);
      expect(withPacket(seed, 3).attackers).toEqual(attackers);
    }
  });

  test('a role without nodes, or without a protocol, leaves the run as it was', () => {
    const traffic = 'traffic random(flows: 4, rate: 4/s, poisson: true';
    const [plain, ...others] = [
      `${traffic})`,
      `role none_ of 0 nodes runs BlackHole ${traffic}, avoiding: none_)`,
      `role group of 3 nodes ${traffic}, avoiding: group)`,
      `role all of 4 nodes runs BlackHole ${traffic}, avoiding: all)`,
    ].map(items => run(planRun(compile(field(items)).programs[0])).results!.fingerprint);
    expect(others.map(fingerprint => fingerprint === plain)).toEqual([true, true, false]);
  });

  test('--set is held to the same limits, and so are the flows of a file', () => {
    expect(() => drawing(ATTACKERS)(1, 13)).toThrow('only 12 can be drawn');
    const folder = scratch({
      'a.hop': field(`${ATTACKERS} traffic file("t.tcl")`),
      't.tcl': [
        'set udp_(0) [new Agent/UDP]',
        '$ns_ attach-agent $node_(0) $udp_(0)',
        'set null_(0) [new Agent/Null]',
        '$ns_ attach-agent $node_(1) $null_(0)',
        'set cbr_(0) [new Application/Traffic/CBR]',
        '$cbr_(0) set packetSize_ 512',
        '$cbr_(0) set interval_ 0.25',
        '$cbr_(0) attach-agent $udp_(0)',
        '$ns_ connect $udp_(0) $null_(0)',
        '$ns_ at 1 "$cbr_(0) start"',
      ].join('\n'),
    });
    const { status, stderr } = hopstep(['run', 'a.hop', '--set', 'N=11'], folder);
    expect([status, stderr]).toEqual([1, expect.stringMatching(/a\.hop:9:21.*only 10 can be drawn/)]);
  });
});

describe('random traffic', () => {
  test('flows that avoid a role stay the same while other nodes are left, and then only those in the way move', () => {
    const plain = drawing('traffic random(flows: 3, rate: 1/s)');
    const draw = drawing(`${ATTACKERS} traffic random(flows: 3, rate: 1/s, avoiding: attackers)`);
    let moved = 0;
    for (const seed of SEEDS) {
      const { flows } = plain(seed);
      for (const count of [0, 3, 6]) expect(draw(seed, count).flows).toEqual(flows);
      const { attackers, flows: crowded } = draw(seed, 9);
      expect(attackers).toEqual(expect.arrayContaining(draw(seed, 6).attackers));
      expect(crowded.flat().filter(node => attackers.includes(node))).toEqual([]);
      expect(new Set(crowded.map(String)).size).toBe(3);
      flows.forEach((flow, index) => {
        if (flow.some(node => attackers.includes(node))) moved++;
        else expect(crowded[index]).toEqual(flow);
      });
    }
    expect(moved).toBeGreaterThan(0);
  });

  test('a drawn sink gets all flows, and does not move with the attackers', () => {
    const draw = drawing(`${ATTACKERS} role sink of 1 node
      traffic random(flows: 5, rate: 1/s, destinations: sink, avoiding: attackers)`);
    for (const seed of SEEDS) {
      const { sink, flows } = draw(seed, 0);
      expect(flows.map(([, destination]) => destination)).toEqual(Array(5).fill(sink[0]));
      expect(new Set([...sink, ...flows.map(([source]) => source)]).size).toBe(6);
      expect(draw(seed, 6)).toMatchObject({ sink, flows });
    }
  });

  test('flows go between groups, which may share nodes', () => {
    const draw = drawing(
      `role sources at n0, n1 traffic random(flows: 3, rate: 1/s, sources, destinations: [n1, n2])`,
    );
    for (const seed of SEEDS) expect(draw(seed).flows.map(String).sort()).toEqual(['0,1', '0,2', '1,2']);
  });

  test('a role that some flows avoid can be the source of others', () => {
    const draw = drawing(`${ATTACKERS} traffic random(flows: 1, rate: 1/s, avoiding: attackers)
      traffic random(flows: N, rate: 1/s, sources: attackers, destinations: n0)`);
    expect(draw(1, 0).flows).toHaveLength(1);
    const { attackers, flows } = draw(1, 3);
    expect(flows.slice(1).map(String).sort()).toEqual(attackers.map(node => `${node},0`).sort());
  });
});

test('compared protocols get the same nodes, and a measure reads what only some nodes have', () => {
  const [experiment] = compile(`${field(ATTACKERS)}
    experiment E { scenario Field compare Aodv, Wary vary N in 0, 3 seeds 7, 8
      measure attackers.sum(n => n.SEQ_LEAD) + nodesWith(doubts).sum(n => n.doubts) as total }`).experiments;
  const resultsOf = (contender: number, point: number, seed: number) => {
    const plan = planOfJob(experiment, { contender, point: [point], seed });
    return run(plan, { measure: (...runs) => measureRun(experiment.expressions!, plan, ...runs) }).results!;
  };
  const all = [resultsOf(0, 0, 7), resultsOf(1, 0, 7), resultsOf(0, 1, 7), resultsOf(1, 1, 7)];
  expect(all.map(({ measures }) => measures!.total.values[0])).toEqual([0, 24, 300, 318]);
  expect(all[3].roles).toEqual(all[2].roles);
  expect(resultsOf(1, 1, 8).roles).not.toEqual(all[3].roles);
});

test('hopstep run names the nodes that --seed draws, and checks --protocol against the role', () => {
  const folder = scratch({ 'a.hop': field(ATTACKERS) });
  const attackers = drawing(ATTACKERS)(5).attackers.map(node => `n${node}`);
  const command = (...flags: string[]) => hopstep(['run', 'a.hop', '--seed', '5', ...flags], folder);
  expect(JSON.parse(command('--json').stdout).roles).toEqual({ attackers });
  expect(command().stdout).toContain(`attackers: ${attackers.join(', ')}\n`);
  expect(command('--protocol', 'Dsdv').stderr).toContain('BlackHole cannot share a network with Dsdv');
});

test('any mix of roles and traffic is refused, or can be drawn under every seed', () => {
  const name = fc.constantFrom('a', 'b', 'c');
  const group = fc.constantFrom('a', 'b', 'c', 'n0', '[a, n1]', '[b, c]');
  const form = fc.constantFrom(
    'at n0, n1',
    'at n1, n2, n3',
    'of 0 nodes',
    'of 1 node',
    'of 3 nodes',
    'of 50 percent',
  );
  const traffic = fc
    .tuple(fc.nat(4), fc.dictionary(fc.constantFrom('sources', 'destinations', 'avoiding'), group))
    .map(([flows, options]) => ({ flows, options: Object.entries(options) }));
  let accepted = 0;
  fc.assert(
    fc.property(
      fc.tuple(form, form, form),
      fc.option(name, { freq: 2 }),
      fc.array(traffic, { maxLength: 2 }),
      ([a, b, c], among, settings) => {
        const lines = settings.map(
          ({ flows, options }) =>
            `traffic random(flows: ${flows}, rate: 1/s${options.map(pair => `, ${pair.join(': ')}`).join('')})`,
        );
        const text = `protocol P {} scenario S { protocol P nodes 8 movement grid(columns: 4, spacing: 1m) run 1s
          role a ${a} role b ${b} role c ${c}${among ? ` among ${among}` : ''} ${lines.join(' ')} }`;
        if (analyse(text).diagnostics.some(({ severity }) => severity === 'error')) return;
        accepted++;
        const [program] = compile(text).programs;
        const sizes = SEEDS.slice(0, 8).map(seed => {
          const setup = setupOf(planRun(program, { seed }));
          const flows = flowsOf(setup);
          for (const { flows: count, options } of settings) {
            const own = flows.splice(0, count);
            expect(new Set(own.map(({ source, destination }) => `${source} ${destination}`)).size).toBe(
              count,
            );
            for (const [option, parts] of options) {
              const nodes = parts
                .match(/\w+/g)!
                .flatMap(part => setup.roles.get(part) ?? Number(part.slice(1)));
              for (const { source, destination } of own) {
                const [from, to] = [source, destination].map(node => nodes.includes(node));
                expect({ sources: from, destinations: to, avoiding: !from && !to }[option]).toBe(true);
              }
            }
          }
          return [...setup.roles.values()].map(nodes => nodes.length).join();
        });
        expect(new Set(sizes).size).toBe(1);
      },
    ),
    { ...FUZZ, numRuns: 300 },
  );
  expect(accepted).toBeGreaterThan(50);
});
