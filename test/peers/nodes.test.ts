// The packed command on the oldest Node that it allows, on later ones, and on Windows' Node.

import { execFileSync } from 'node:child_process';
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { version } from '../../package.json';
import { PACKAGE_ROOT } from '../../server/files';
import { contentsOf, hopstep, scratch } from '../support';
import { OLDEST, linuxNode, runOn, windowsNode } from './nodes';
import type { Node } from './nodes';

const WINDOWS = 'Node 22 for Windows';
const INSTALLERS: Record<string, () => Node> = {
  'the oldest Node': () => linuxNode(OLDEST),
  'Node 22': () => ({ ...linuxNode('22.23.3'), env: { LC_ALL: 'tr_TR.UTF-8', TZ: 'Asia/Kolkata' } }),
  'Node 24': () => linuxNode('24.21.0'),
  [WINDOWS]: () => windowsNode('22.24.0'),
};
const NAMES = Object.keys(INSTALLERS);

// With 15 seeds, an interval that used Math.pow would differ between Node 20 and 24.
const STUDY = `import "hopstep/aodv"

/// A counter shows the last bit
/// of each function.
protocol Curved extends Aodv {
    counter powers
    counter exponentials
    counter logarithms
    rule measure before sendData on originate data: Data {
        let x = 0.5 + random()
        count powers by floor(pow(x, 1.7) * 4e15) % 1000
        count exponentials by floor(exp(x - 1) * 4e15) % 1000
        count logarithms by floor(ln(x + 1) * 4e15) % 1000
        continue
    }
}

scenario Field {
    protocol Curved
    medium wifi(transmitPower: 25dBm)
    nodes 10
    movement waypoint(width: 700m, height: 300m, maxSpeed: 20m/s)
    traffic random(flows: 3, rate: 10/s, poisson: true)
    run 10s
}

experiment Spread {
    scenario Field
    seeds 1..15
    measure pdr, meanDelay, powers
}
`;

const home = mkdtempSync(join(tmpdir(), 'hopstep-nodes-'));
const nodes: Record<string, Node> = {};
const packed = (name: string, command: string, cwd: string, ...nodeFlags: string[]) =>
  runOn(nodes[name], [...nodeFlags, join(home, 'package/dist/cli.cjs'), ...command.split(' ')], cwd);

/** Windows gets its own line ends. */
const studyFor = (name: string) =>
  scratch({ 'study.hop': name === WINDOWS ? STUDY.replaceAll('\n', '\r\n') : STUDY });

beforeAll(() => {
  for (const name of NAMES) nodes[name] = INSTALLERS[name]();
  // Packing the checkout would rebuild it under the other tests' feet.
  const copy = join(home, 'copy');
  for (const name of ['package.json', '.npmignore', 'dist', 'examples', 'language'])
    cpSync(join(PACKAGE_ROOT, name), join(copy, name), { recursive: true });
  execFileSync('npm', ['pkg', 'delete', 'scripts.prepare'], { cwd: copy });
  execFileSync('npm', ['pack', copy], { cwd: home, stdio: 'pipe' });
  execFileSync('tar', ['xf', `hopstep-${version}.tgz`], { cwd: home });
});
afterAll(() => rmSync(home, { recursive: true }));

test.each(NAMES)('%s prints and writes what this Node does', name => {
  const [here, there] = [studyFor(''), studyFor(name)];
  expect(runOn(nodes[name], ['--version'], there).stdout.trim()).toBe(`v${nodes[name].version}`);
  for (const command of [
    'examples',
    'run study.hop --json --trace run.tr --pcap run.pcap',
    'run --protocol AomdvNs2 --movement examples/ns2/movement.tcl --traffic examples/ns2/traffic.tcl --duration 60',
    'export RbAomdv --target js --out module',
    'run examples/figure-1.hop --scenario Figure1 --protocol module --steps',
  ])
    expect(packed(name, command, there), command).toEqual({
      ...hopstep(command.split(' '), here),
      status: 0,
    });
  expect({ ...contentsOf(there), 'study.hop': STUDY }).toEqual(contentsOf(here));
});

test('shards from all of them merge, on each, into the results of a single run', () => {
  const folder = studyFor('');
  expect(hopstep(['experiment', 'study.hop', '--out', 'whole'], folder).status).toBe(0);
  const shards = NAMES.map((name, index) => {
    const own = studyFor(name);
    expect(
      packed(name, `experiment study.hop --out out --shard ${index + 1}/${NAMES.length}`, own).status,
    ).toBe(0);
    cpSync(join(own, 'out'), join(folder, `shard-${index}`), { recursive: true });
    return `shard-${index}`;
  });
  NAMES.forEach((name, index) => {
    expect(packed(name, `merge ${shards.join(' ')} --out merged-${index}`, folder)).toMatchObject({
      status: 0,
      stderr: '',
    });
    expect(contentsOf(join(folder, `merged-${index}`)), name).toEqual(contentsOf(join(folder, 'whole')));
  });
});

describe('on Windows', () => {
  test('an input or another output in another letter case is refused', () => {
    const folder = scratch();
    cpSync(join(PACKAGE_ROOT, 'examples/ns2'), folder, { recursive: true });
    const before = contentsOf(folder);
    for (const flags of ['--trace MOVEMENT.TCL', '--pcap Imported.HOP', '--trace a.tr --pcap A.TR'])
      expect(packed(WINDOWS, `run imported.hop ${flags}`, folder)).toMatchObject({
        status: 2,
        stderr: expect.stringContaining('is an input or another output'),
      });
    expect(contentsOf(folder)).toEqual(before);
  });

  test('a report survives a table that a program has open', () => {
    const folder = scratch({
      'study.hop': STUDY.replace('1..15', '1'),
      // The flag is libuv's for sharing the file with nobody.
      'lock.cjs':
        "if (require('worker_threads').isMainThread) require('fs').openSync('out/runs.csv', 0x10000000);",
    });
    const [command, read] = [
      'experiment study.hop --out out',
      name => readFileSync(join(folder, 'out', name), 'utf8'),
    ];
    expect(packed(WINDOWS, command, folder).status).toBe(0);
    const table = read('runs.csv');
    writeFileSync(join(folder, 'study.hop'), STUDY.replace('1..15', '1..2'));
    expect(packed(WINDOWS, command, folder, '--require', './lock.cjs')).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/2 of 2 runs[^]*runs\.csv.*If a program has it open, close it/),
    });
    expect(read('runs.csv')).toBe(table);
    expect(read('summary.csv')).toContain('pdr,Curved,2,');
    expect(read('report.html')).toContain('runs.csv could not be written');

    expect(packed(WINDOWS, command, folder)).toMatchObject({
      status: 0,
      stderr: 'Spread: 2 of 2 runs, 2 from before\n',
    });
    expect(read('report.html')).not.toContain('could not be written');
    expect(Object.keys(contentsOf(folder)).filter(name => name.endsWith('.tmp'))).toEqual([]);
  });
});
