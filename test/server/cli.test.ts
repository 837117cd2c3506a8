import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { CLI, hopstep, scratch } from '../support';

const FIGURE = ['run', 'examples/figure-1.hop', '--scenario', 'Figure1'];

const PAIR = `import "hopstep/aodv"
scenario Pair {
    param RATE = 1/s
    protocol Aodv
    links { A - B }
    flow A -> B at RATE
    run 2s
    expect delivered == 2
}`;

describe('run', () => {
  test('--json prints one object with the promised keys', () => {
    const { status, stdout } = hopstep([...FIGURE, '--json', '--steps']);
    const results = JSON.parse(stdout);
    expect(status).toBe(0);
    expect(results).toMatchObject({
      format: 1,
      sent: 16,
      delivered: 15,
      pdr: 15 / 16,
      held: 0,
      drops: { 'link failure': 1 },
    });
    expect(results.rules).toMatchObject({ answerByFlooding: 1, floodAgain: 0 });
    expect(results.fingerprint).toMatch(/^[0-9a-f]{16}$/);
    for (const key of ['meanDelay', 'controlPackets', 'controlBytes'])
      expect(results[key]).toBeGreaterThan(0);
  });

  test('--steps prints each firing', () => {
    expect(hopstep([...FIGURE, '--steps']).stdout).toMatch(
      /1\.660000 +D +answerByFlooding +receive RREQ from K +=> +broadcast RRREQ/,
    );
  });

  test('--set reaches the scenario and the protocol, and an unmet expectation gives status 1', () => {
    const folder = scratch({ 'pair.hop': PAIR });
    const { status, stdout, stderr } = hopstep(
      ['run', 'pair.hop', '--json', '--set', 'RATE=5/s', '--set', 'USE_HELLO=true'],
      folder,
    );
    expect(JSON.parse(stdout)).toMatchObject({ sent: 10, rules: { startHello: 2 } });
    expect(stderr).toBe('pair.hop:8:5: error: expected delivered == 2, but it was 10 == 2\n');
    expect(status).toBe(1);
  });

  test.each(['Aomdv', 'mine.hop#Mine'])("--protocol %s takes the place of the scenario's own", reference => {
    const folder = scratch({
      'pair.hop': PAIR,
      'mine.hop': 'import "hopstep/aodv" protocol Mine extends Aodv {} protocol Other {}',
    });
    const { stdout } = hopstep(['run', 'pair.hop', '--json', '--protocol', reference], folder);
    expect(JSON.parse(stdout).protocol).toBe(reference.replace(/.*#/, ''));
  });

  test('--protocol may name one that the file imports', () => {
    const folder = scratch({
      'pair.hop': `import "./mine"\n${PAIR}`,
      'mine.hop': 'import "hopstep/aodv" protocol Mine extends Aodv {}',
    });
    expect(hopstep(['run', 'pair.hop', '--protocol', 'Mine'], folder).stdout).toContain('Pair under Mine');
  });

  test.runIf(process.platform === 'linux')('802.11 runs under a limit on addresses', () => {
    const args = 'run examples/ns2/imported.hop --json'.split(' ');
    const limited = spawnSync(
      'sh',
      ['-c', 'ulimit -v 4000000 && exec "$@"', 'sh', process.execPath, CLI, ...args],
      { encoding: 'utf8' },
    );
    expect([limited.status, limited.stdout]).toEqual([0, hopstep(args).stdout]);
  });

  test('a file with errors does not run', () => {
    const { status, stdout, stderr } = hopstep(
      ['run', 'bad.hop'],
      scratch({ 'bad.hop': PAIR.replace('at RATE', 'at RATE + 1s') }),
    );
    expect([status, stdout]).toEqual([1, '']);
    expect(stderr).toBe('bad.hop:6:20: error: Cannot add a rate and a time. [unit-mismatch]\n');
  });

  test('a fault has no JavaScript stack', () => {
    const text =
      'protocol P {\n rule bad on start { log 1 % 0 } }\nscenario S { protocol P links { A } run 1s }';
    const { status, stderr } = hopstep(['run', 'bad.hop'], scratch({ 'bad.hop': text }));
    expect([status, stderr]).toEqual([
      1,
      'bad.hop:2:26: error: division by zero (in rule bad, at node A at 0s)\n',
    ]);
  });
});

test.each([
  [['run', 'missing.hop'], 'There is no file missing.hop'],
  [['check', 'missing'], 'There is no file or folder missing'],
  [[...FIGURE, '--seed', 'x'], 'Give a whole number'],
  [[...FIGURE, '--set', 'DATA_WAIT=3'], "DATA_WAIT takes a value of type time, such as 500ms, not '3'"],
  [[...FIGURE, '--set', 'DATA_WAT=3s'], "Did you mean 'DATA_WAIT'?"],
  [[...FIGURE, '--protocol', 'AODV'], 'Did you mean Aodv?'],
  [['run', 'examples/figure-1.hop', '--scenario', 'Nope'], 'Choose with --scenario: Figure1'],
  [[...FIGURE, '--trace', 'no/such.tr'], 'Cannot use no/such.tr: no such file or directory.'],
  [[...FIGURE, '--trace', 'other.hop'], 'is named like a source file'],
  [['walk'], "unknown command 'walk'"],
])('a wrong call gives status 2: %j', (args, message) => {
  const { status, stdout, stderr } = hopstep(args);
  expect(stderr).toContain(message);
  expect([status, stdout]).toEqual([2, '']);
});

test('a loss to ARP is explained wherever it shows', () => {
  const burst = (medium: string) => `protocol Burst {
      rule out on originate data: Data { send data to data.destination }
      rule arrive on receive data: Data { deliver data }
    }
    scenario Pair {
      protocol Burst medium ${medium} node S at (0m, 0m) node D at (10m, 0m)
      flow S -> D at 100000/s until 20us run 1s expect delivered == 2
    }
    experiment E { scenario Pair seeds 1 }`;
  const folder = scratch({ 'on.hop': burst('wifi'), 'off.hop': burst('wifi(arp: false)') });
  const note = /ARP dropped 1 data packet .*arp: false/;
  for (const command of ['run', 'test']) expect(hopstep([command, 'on.hop'], folder).stdout).toMatch(note);
  const { stdout, stderr } = hopstep(['run', 'on.hop', '--json'], folder);
  expect([JSON.parse(stdout).delivered, stderr]).toEqual([1, expect.stringMatching(note)]);
  hopstep(['experiment', 'on.hop', '--out', 'out'], folder);
  expect(readFileSync(join(folder, 'out/report.html'), 'utf8')).toMatch(note);
  expect(hopstep(['run', 'off.hop'], folder)).toMatchObject({
    status: 0,
    stdout: expect.not.stringContaining('ARP'),
  });
});

test('check reports a broken import once, at its own place', () => {
  const folder = scratch({ 'a.hop': 'import "./sub/b"', 'sub/b.hop': 'protocol B {\n  var x = y }' });
  const { status, stdout } = hopstep(['check', '.'], folder);
  expect(stdout.split('\n')).toEqual([
    "sub/b.hop:2:11: error: 'y' is not declared. [unknown-name]",
    'a.hop:1:8: error: "./sub/b" has errors, the first in line 2. [broken-import]',
    '2 files: 2 errors, 0 warnings',
    '',
  ]);
  expect(status).toBe(1);
});

test('test fails on an unmet expectation, and where there is nothing to test', () => {
  const failing = hopstep(['test', '.'], scratch({ 'a.hop': PAIR, 'b.hop': PAIR.replace('== 2', '== 3') }));
  expect(failing.stdout).toMatch(/ok +a\.hop[^]*FAIL +b\.hop[^]*it was 2 == 3\n1 passed, 1 failed/);
  expect(failing.status).toBe(1);
  expect(hopstep(['test', '.'], scratch({ 'a.hop': 'protocol P {}' })).status).toBe(1);
});

test('test --scenario runs only that one', () => {
  const folder = scratch({ 'a.hop': `${PAIR}\nscenario Wrong extends Pair { expect delivered == 3 }` });
  expect(hopstep(['test', '.', '--scenario', 'Pair'], folder)).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('1 passed, 0 failed'),
  });
  expect(hopstep(['test', '.', '--scenario', 'Nope'], folder).stderr).toContain('No scenario named Nope');
});

test('check reads the data files', () => {
  const folder = scratch({
    'a.hop': 'import "hopstep/direct" scenario S { protocol Direct movement file("m.tcl") run 1s }',
    'm.tcl': '$node_(0) set X_ 1\n$node_(0) set Y_ one',
  });
  expect(hopstep(['check', '.'], folder)).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/^m\.tcl:2:1: error: Y_ is 'one'/),
  });
});

test('examples copies them, and replaces no file', () => {
  const folder = scratch({ 'mine/figure-1.hop': 'mine' });
  expect(hopstep(FIGURE, folder).stderr).toContain("'hopstep examples' copies");
  hopstep(['examples'], folder);
  expect(hopstep(FIGURE, folder).status).toBe(0);
  expect(hopstep(['examples', 'mine'], folder).status).toBe(0);
  expect(readFileSync(join(folder, 'mine/figure-1.hop'), 'utf8')).toBe('mine');
});
