import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, mkdirSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { engineOf } from '../../server/experiments/jobs';
import { filesOf } from '../../server/experiments/report';
import { estimate } from '../../server/experiments/report/statistics';
import { studyOf } from '../../server/experiments/runner';
import { Store } from '../../server/experiments/store';
import { FUZZ } from '../language/mutations';
import { copyOfReleased } from '../release/fixtures';
import { CLI, compile, hopstep, scratch } from '../support';

const STUDY = `import "hopstep/aomdv"
protocol Moody extends Aodv {
    param SULK = false
    rule sulk before sendData on originate data: Data when SULK { drop data because "=1+1, <b>\\"" }
}
scenario Field {
    param RATE = 2/s
    protocol Aodv
    nodes 8
    medium ideal(loss: 0.05)
    movement waypoint(width: 500m, height: 200m, maxSpeed: 20m/s)
    traffic random(flows: 2, rate: RATE)
    run 10s
}
/// About <script>alert(1)</script>
experiment E {
    scenario Field
    compare Aodv, Aomdv, Moody(SULK: true) as Sulking
    vary RATE in 2/s, 5/s
    seeds 1..3
}`;

const read = (...path: string[]) => readFileSync(join(...path), 'utf8');
const rows = (...path: string[]) => {
  const [head, ...lines] = read(...path)
    .trim()
    .split('\n')
    .map(line => line.split(/,(?=(?:[^"]*"[^"]*")*[^"]*$)/));
  return lines.map(line => Object.fromEntries(head.map((name, column) => [name, line[column]])));
};
const experiment = (folder: string, ...more: string[]) =>
  hopstep(['experiment', 'study.hop', '--out', 'out', ...more], folder);

test("intervals are Student's t", () => {
  const { mean, low, high } = estimate([1, 2, 3, 4, 5]);
  expect([mean, low, high].map(value => value!.toFixed(4))).toEqual(['3.0000', '1.0368', '4.9632']);
  expect(estimate([7])).toEqual({ n: 1, mean: 7 });
});

describe('an experiment', () => {
  test('writes a row for each run, paired differences, plots and a report', () => {
    const folder = scratch({ 'study.hop': STUDY });
    expect(experiment(folder).status).toBe(0);
    const runs = rows(folder, 'out/runs.csv');
    const row = (protocol: string, seed: number) =>
      runs.find(run => run.protocol === protocol && run.seed === `${seed}` && run['RATE (1/s)'] === '5')!;
    const single = JSON.parse(
      hopstep(
        ['run', 'study.hop', '--protocol', 'Aomdv', '--set', 'RATE=5/s', '--seed', '2', '--json'],
        folder,
      ).stdout,
    );
    expect(runs).toHaveLength(18);
    expect(row('Aomdv', 2)).toMatchObject({
      fingerprint: `x${single.fingerprint}`,
      pdr: `${single.pdr}`,
      format: '1',
      sent: row('Aodv', 2).sent,
    });

    const paired = estimate([1, 2, 3].map(seed => row('Aomdv', seed).pdr - row('Aodv', seed).pdr));
    const difference = rows(folder, 'out/differences.csv').find(
      each => each.measure === 'pdr' && each.protocol === 'Aomdv' && each['RATE (1/s)'] === '5',
    );
    expect(difference).toMatchObject({
      against: 'Aodv',
      n: '3',
      difference: `${paired.mean}`,
      low: `${paired.low}`,
    });
    expect(readdirSync(join(folder, 'out/plots'))).toEqual(['meanDelay.svg', 'pdr.svg', 'routingLoad.svg']);
    expect(read(folder, 'out/plots/pdr.svg')).toMatch(/^<svg[^>]*xmlns=[^]*>Sulking</);

    const page = read(folder, 'out/report.html');
    expect(page).toContain('About &lt;script>alert(1)');
    expect(page).not.toMatch(/<script|(src|href)="(?!data:)/);
  });

  test('gives a run that delivered nothing no delay', () => {
    const folder = scratch({ 'study.hop': STUDY.replace('Aodv, Aomdv, ', '') });
    experiment(folder);
    expect(rows(folder, 'out/summary.csv').slice(1, 3)).toMatchObject([
      { measure: 'pdr', n: '3', mean: '0' },
      { measure: 'meanDelay', n: '0', mean: '' },
    ]);
  });

  test('does again only the runs whose files have changed', () => {
    const folder = scratch({ 'study.hop': STUDY });
    experiment(folder);
    const after = (text: string) => (
      writeFileSync(join(folder, 'study.hop'), text),
      experiment(folder).stderr.split('\n')[0]
    );
    expect(after(`// A comment.\n${STUDY.replace('    rule', '    /// Why not.\n    rule')}`)).toBe(
      'E: 18 of 18 runs, 18 from before',
    );
    expect(after(STUDY.replace('when SULK', 'when !SULK'))).toBe('E: 12 of 18 runs, 12 from before');
    expect(after(STUDY.replace('1..3', '1..4'))).toBe('E: 18 of 24 runs, 18 from before');
    expect(after(STUDY.replace('0.05', '0.06'))).toBe('E: 0 of 18 runs');
  });

  test("keeps a value that 'compare' gives, names it in the report, and measures counters", () => {
    const folder = scratch({
      'study.hop': `protocol P { param N = 1 counter ticks rule r on start { count ticks by N } }
        protocol Q {}
        scenario S { protocol P links { A } run 1s }
        experiment E { scenario S compare P, P(N: 7) as Fixed, Q vary N in 2, 3 seeds 1 measure ticks }`,
    });
    expect(experiment(folder).status).toBe(0);
    expect(rows(folder, 'out/summary.csv').map(row => `${row.protocol} ${row.mean}`)).toEqual([
      'P 2',
      'Fixed 7',
      'Q ',
      'P 3',
      'Fixed 7',
      'Q ',
    ]);
    expect(read(folder, 'out/report.html')).toContain('Fixed is P(N: 7).');
    expect(read(folder, 'out/plots/ticks.svg')).toContain('>Ticks<');
  });

  test("never shows an earlier version's figures as its own", () => {
    const folder = scratch({ 'study.hop': STUDY.replace('1..3', '1') });
    experiment(folder);
    cpSync(join(folder, 'out'), join(folder, 'old'), { recursive: true });
    writeFileSync(join(folder, 'study.hop'), STUDY.replace('1..3', '1').replace('0.05', '0.06'));
    experiment(folder, '--shard', '1/6');
    expect(new Set(rows(folder, 'out/runs.csv').map(run => run.error))).toEqual(new Set(['not run']));
    expect(hopstep(['merge', 'old', '--out', 'out'], folder).stderr).toContain('cannot be merged');
  });

  test('notices a change in a data file', () => {
    const folder = scratch({
      'study.hop': 'import "./imported"\nexperiment E { scenario Imported seeds 1 }',
    });
    cpSync('examples/ns2', folder, { recursive: true });
    experiment(folder);
    writeFileSync(join(folder, 'traffic.tcl'), read(folder, 'traffic.tcl').replace('0.25', '0.5'));
    expect(experiment(folder).stderr).toMatch(/^E: 0 of 1 runs/);
  });

  test('reports a failed run and does the rest', () => {
    const folder = scratch({ 'study.hop': STUDY.replace('{ drop data', '{ log 1 / 0\ndrop data') });
    const { status, stderr } = experiment(folder);
    expect(stderr).toMatch(
      /failed: Sulking, RATE=5\/s, seed 3: study.hop:4:\d+: division by zero \(in rule sulk/,
    );
    expect([status, rows(folder, 'out/runs.csv').filter(run => run.error === '').length]).toEqual([1, 12]);
  });

  test.each(['SIGKILL', 'SIGINT'] as const)('loses no finished run to %s', async signal => {
    const folder = scratch({ 'study.hop': STUDY.replace('run 10s', 'run 600s') });
    const child = spawn(process.execPath, [CLI, 'experiment', 'study.hop', '--out', 'out', '--jobs', '1'], {
      cwd: folder,
      stdio: 'ignore',
    });
    const exited = once(child, 'exit');
    const finished = () =>
      existsSync(join(folder, 'out/runs'))
        ? readdirSync(join(folder, 'out/runs')).filter(name => name.endsWith('.json')).length
        : 0;
    while (finished() < 2) await setTimeout(2);
    child.kill(signal);
    expect(await exited).toEqual(signal === 'SIGINT' ? [130, null] : [null, signal]);
    const kept = finished();
    expect(experiment(folder).stderr).toContain(`${kept} of 18 runs, ${kept} from before`);
  });

  test('in shards from other folders, merged, gives the same tables', () => {
    const whole = scratch({ 'study.hop': STUDY });
    experiment(whole);
    const shards = [1, 2, 3].map(index => {
      const folder = scratch({ 'study.hop': STUDY });
      expect(experiment(folder, '--shard', `${index}/3`).status).toBe(0);
      return join(folder, 'out');
    });
    expect(hopstep(['merge', ...shards.slice(1), '--out', 'merged'], whole)).toMatchObject({
      status: 1,
      stderr: 'E: 6 of 18 runs not done yet\n',
    });
    expect(hopstep(['merge', ...shards, '--out', 'merged'], whole).status).toBe(0);
    for (const name of ['runs.csv', 'summary.csv', 'differences.csv', 'report.html'])
      expect(read(whole, 'merged', name)).toBe(read(whole, 'out', name));

    const other = scratch({ 'study.hop': STUDY.replace('0.05', '0.06') });
    experiment(other, '--shard', '1/18');
    expect(hopstep(['merge', shards[0], join(other, 'out'), '--out', 'mixed'], whole).stderr).toContain(
      'cannot be merged',
    );
  });

  test("leaves alone a folder that is not its own, and says so of a later version's", () => {
    const folder = scratch({
      'study.hop': STUDY,
      'out/runs.csv': 'mine',
      'later/experiment.json': '{"format":99}',
    });
    expect([experiment(folder).status, read(folder, 'out/runs.csv')]).toEqual([2, 'mine']);
    expect(hopstep(['merge', 'later', '--out', 'later'], folder).stderr).toContain(
      'format 99, from a later Hopstep',
    );
  });
});

describe("a run's key", () => {
  const studyIn = (text: string) => studyOf(compile(text).experiments[0]);

  test('is the same whatever the line ends', () => {
    const text = STUDY.replace(
      '    rule',
      '    /// Two\n    /// lines.\n    invariant calm { assert 1 <\n 2 }\n    /// And\n    /// two.\n    rule',
    )
      .replace('when SULK', 'when SULK &&\n true')
      .replace('/// About', '/// First.\n/// About');
    expect(studyIn(text.replaceAll('\n', '\r\n'))).toEqual(studyIn(text));
  });

  test('is the same wherever Hopstep was built', () => {
    const code = readFileSync('dist/job-worker.cjs', 'utf8');
    expect(code).not.toContain(process.cwd());
    expect(
      engineOf(code.replaceAll('node_modules/', '../store/node_modules/').replaceAll('\n', '\r\n')),
    ).toBe(engineOf(code));
    expect(engineOf(`${code}0`)).not.toBe(engineOf(code));
  });

  test.each(['key', 'path', 'where'])('changes with a parameter named %s', name => {
    const [one, two] = [1, 2].map(value =>
      studyIn(`protocol P { param ${name} = 0 } scenario S { protocol P(${name}: ${value}) links { A } run 1s }
        experiment E { scenario S seeds 1 }`),
    );
    expect(one.jobs[0].id).not.toBe(two.jobs[0].id);
  });
});

test('a table that cannot be replaced stops neither the runs nor the rest of the report', () => {
  const folder = scratch({ 'study.hop': STUDY.replace('1..3', '1') });
  experiment(folder);
  rmSync(join(folder, 'out/runs.csv'));
  mkdirSync(join(folder, 'out/runs.csv'));
  writeFileSync(join(folder, 'study.hop'), STUDY.replace('1..3', '1..2'));
  expect(experiment(folder)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/runs.csv: .* not up to date/),
  });
  expect(rows(folder, 'out/summary.csv')[0].n).toBe('2');
  expect(read(folder, 'out/report.html')).toContain('runs.csv could not be written');
  expect(readdirSync(join(folder, 'out')).filter(name => name.endsWith('.tmp'))).toEqual([]);
});

test('damaged stored results count as missing, or give a report that stays in its folder', () => {
  const store = new Store(copyOfReleased('stored/whole'));
  const names = ['experiment.json', `runs/${store.study()!.jobs[0].id}.json`];
  const texts = names.map(name => read(store.folder, name));
  const odd = fc.constantFrom(undefined, null, -1, 99, '../../x', [], {}, true);
  const outcomes = new Set();
  fc.assert(
    fc.property(fc.nat(1), fc.array(fc.nat(), { minLength: 1, maxLength: 5 }), odd, (file, path, value) => {
      const damage = (part, [step, ...rest]) => {
        const keys =
          part && typeof part === 'object' ? Object.keys(part).filter(key => key !== 'format') : [];
        if (step === undefined || keys.length === 0) return value;
        const key = keys[step % keys.length];
        return Object.assign(part, { [key]: damage(part[key], rest) });
      };
      names.forEach((name, index) =>
        writeFileSync(
          join(store.folder, name),
          index === file ? JSON.stringify(damage(JSON.parse(texts[index]), path)) : texts[index],
        ),
      );
      const study = store.study();
      outcomes.add(!study);
      if (!study) return;
      const { files, page } = filesOf(
        study,
        study.jobs.map(job => store.run(job)),
      );
      expect([...files.keys()].join()).not.toContain('..');
      expect(page([])).toContain('</html>');
    }),
    { ...FUZZ, numRuns: 150 },
  );
  expect(outcomes.size).toBe(2);
});

test('stored results of format 1 open without their .hop file', () => {
  const out = join(scratch(), 'out');
  expect(hopstep(['merge', 'test/fixtures/results-format-1', '--out', out]).status).toBe(0);
  expect(read(out, 'summary.csv')).toBe(read('test/fixtures/results-format-1/summary.csv'));
});

describe('test --seeds', () => {
  test('finds the loop in AODV without the raised sequence number, and saves a small scenario that shows it', () => {
    const folder = scratch({
      'mine.hop':
        'import "hopstep/aodv"\nprotocol Careless extends Aodv { override function lostSeq(route: Route): int = route.seq }',
    });
    const { status, stdout } = hopstep(['test', 'mine.hop', '--seeds', '200'], folder);
    expect(stdout).toMatch(/invariant loopFree is broken.*careless-failure\.hop/);
    expect(status).toBe(1);
    expect(read(folder, 'careless-failure.hop').match(/^ {4}at /gm)!.length).toBeLessThan(8);
    const [message] = /invariant loopFree is broken.*?s\)/.exec(stdout)!;
    expect(hopstep(['test', 'careless-failure.hop'], folder).stdout).toContain(message);
  });

  test('reaches what only a slow timer sets off', () => {
    const folder = scratch({
      'mine.hop':
        'import "hopstep/direct" protocol Late extends Direct { timer t rule a on start { start t after 40s } rule b on timer t { assert false } }',
    });
    expect(hopstep(['test', 'mine.hop', '--seeds', '50'], folder).stdout).toMatch(
      /in rule b, at node A at 40s/,
    );
  });

  test('finds nothing in the library', () => {
    const uses = ['Aodv', 'Aomdv', 'Aomdv(DISJOINTNESS: LinkDisjoint)', 'RbAomdv'].map(
      (protocol, index) => `scenario S${index} { protocol ${protocol} links { A } run 1s }`,
    );
    const { status, stdout } = hopstep(
      ['test', '.', '--seeds', '200'],
      scratch({ 'all.hop': `import "hopstep/rb-aomdv"\n${uses.join('\n')}` }),
    );
    expect([stdout.split('\n').at(-2), status], stdout).toEqual(['4 passed, 0 failed, 4 skipped', 0]);
  });
});
