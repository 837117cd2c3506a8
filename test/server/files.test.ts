// No command damages an input, or any file when it refuses or fails; and none ends with 0 with its work undone.

import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import {
  chmodSync,
  cpSync,
  linkSync,
  lstatSync,
  mkdirSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { OutputFile } from '../../server/formats/output-file';
import { changeFiles } from '../../server/output/change-files';
import { copyOfReleased, released } from '../release/fixtures';
import { CLI, contentsOf, hopstep, scratch } from '../support';

const FILES = {
  'main.hop': `import "./base"
scenario Pair { protocol Base movement file("m.tcl") flow n0 -> n1 at 100/s run 2s expect delivered > 0 }
scenario Long extends Pair { run 8000000s }
experiment E { scenario Pair seeds 1..2 }
`,
  'base.hop': `protocol Base {
  param END = 8000000s
  rule out on originate data: Data { assert now < END  send data to data.destination }
  rule arrive on receive data: Data { deliver data }
}
`,
  'other.hop': 'import "hopstep/direct" protocol Other extends Direct {}',
  'm.tcl': '$node_(0) set X_ 0\n$node_(0) set Y_ 0\n$node_(1) set X_ 9\n$node_(1) set Y_ 0\n',
  'keep.tr': 'an earlier trace',
};
const RUN = ['run', 'main.hop', '--scenario', 'Pair'];
const NS2 = `run --protocol Direct --movement ${released('examples/ns2/movement.tcl')} --traffic ${released('examples/ns2/traffic.tcl')} --duration 30`;
const read = (...path: string[]) => readFileSync(join(...path), 'utf8');

/** `$@` in the script is the command. */
const inShell = (script: string, args: string[], cwd: string) =>
  spawnSync('bash', ['-c', script, 'bash', process.execPath, CLI, ...args], { cwd, encoding: 'utf8' });

function expectNoChange(folder: string, work: () => object, outcome: object) {
  const before = contentsOf(folder);
  expect(work()).toMatchObject(outcome);
  expect(contentsOf(folder)).toEqual(before);
}

const refusal = (text: string) => ({
  status: 2,
  stderr: expect.stringMatching(new RegExp(`^hopstep: .*${text}.*\n$`, 'm')),
});

describe.runIf(process.platform === 'linux')('on Linux', () => {
  describe("a run's outputs", () => {
    test.each([
      ['m.tcl', symlinkSync, []],
      ['m.tcl', linkSync, []],
      ['base.hop', linkSync, []],
      ['other.hop', linkSync, ['--protocol', 'other.hop']],
      ['module/handlers.js', symlinkSync, ['--protocol', 'module']],
      ['keep.tr', linkSync, ['--trace', 'keep.tr']],
      ['new.tr', symlinkSync, ['--trace', 'new.tr']],
    ])('may not be %s under another name', (name, link, flags) => {
      const folder = scratch(FILES);
      cpSync(released('exported'), join(folder, 'module'), { recursive: true });
      link(join(folder, name), join(folder, 'alias'));
      expectNoChange(
        folder,
        () => hopstep([...RUN, ...flags, '--pcap', 'alias'], folder),
        refusal('is an input or another output'),
      );
    });

    test.each([
      ['nodir/x.pcap', 'nodir/x.pcap: no such file'],
      ['new/', 'no such file'],
      ['.', 'directory'],
      ['m.tcl/x', 'not a directory'],
      ['OTHER.HOP', 'named like a source'],
      ['/dev/full', '/dev/full: no space'],
    ])('leave an earlier trace alone when --pcap is %s', (path, message) => {
      const folder = scratch(FILES);
      expectNoChange(
        folder,
        () => hopstep([...RUN, '--trace', 'keep.tr', '--pcap', path], folder),
        refusal(message),
      );
    });

    test('go through a symbolic link, keep the mode, and are the same in a pipe or on standard output', () => {
      const folder = scratch(FILES);
      symlinkSync('keep.tr', join(folder, 'link'));
      chmodSync(join(folder, 'keep.tr'), 0o640);
      const { stdout } = hopstep([...RUN, '--trace', 'link'], folder);
      const trace = read(folder, 'keep.tr');
      expect(trace.match(/^r .*AGT/gm)).toHaveLength(200);
      expect(lstatSync(join(folder, 'link')).isSymbolicLink()).toBe(true);
      expect(statSync(join(folder, 'keep.tr')).mode & 0o777).toBe(0o640);

      inShell('echo first > log; "$@" --trace /dev/stdout >> log', RUN, folder);
      expect(read(folder, 'log')).toBe(`first\n${trace}${stdout}`);
      inShell('mkfifo fifo; timeout 60 cat fifo > log & "$@" --trace fifo; wait', RUN, folder);
      expect(read(folder, 'log')).toBe(trace);
    });

    test('replace no file after a fault, but a new one has the run up to it', () => {
      const folder = scratch(FILES);
      const faulty = [...RUN, '--set', 'END=1s', '--trace'];
      expectNoChange(folder, () => hopstep([...faulty, 'keep.tr'], folder), {
        status: 1,
        stderr: expect.stringContaining('keep.tr is left as it was'),
      });
      expect(hopstep([...faulty, 'new.tr'], folder).status).toBe(1);
      expect(read(folder, 'new.tr').match(/^r .*AGT/gm)).toHaveLength(100);
    });

    test.each(['SIGINT', 'SIGKILL'] as const)('leave nothing behind after %s', async signal => {
      const folder = scratch(FILES);
      const before = contentsOf(folder);
      const args = 'run main.hop --scenario Long --steps --trace keep.tr --pcap new.pcap'.split(' ');
      const child = spawn(process.execPath, [CLI, ...args], { cwd: folder });
      await once(child.stdout, 'data');
      child.kill(signal);
      expect(await once(child, 'exit')).toEqual([null, signal]);
      expect(contentsOf(folder)).toEqual(before);
    });
  });

  const COMMANDS = [
    '--help',
    '--version',
    'run --help',
    'list',
    'check base.hop',
    'test main.hop --scenario Pair',
    'format --check base.hop',
    NS2,
  ];
  /** Gives descriptor 4 a pipe whose reader has gone. */
  const CLOSED = 'exec 4> >(:); wait $!;';

  test.each(COMMANDS)('%s fails without a stack where its output is closed or full', command => {
    const folder = scratch(FILES);
    const args = command.split(' ');
    expectNoChange(folder, () => inShell(`${CLOSED} "$@" >&4`, args, folder), { status: 141, stderr: '' });
    expectNoChange(folder, () => inShell('"$@" > /dev/full', args, folder), {
      status: 2,
      stderr: 'hopstep: Cannot use standard output: no space left on device.\n',
    });
  });

  test.each([
    ['walk', '2> /dev/full', 2],
    ['run missing.hop', '2>&4', 2],
    ['experiment main.hop --out out', '2>&4', 141],
    ['run main.hop --scenario Long --trace /dev/fd/4', '', 141],
  ])('%s %s ends with %i', (command, redirection, status) => {
    expect(inShell(`${CLOSED} "$@" ${redirection}`, command.split(' '), scratch(FILES))).toMatchObject({
      status,
      stderr: '',
    });
  });

  test('a trace is kept if only the summary goes unread, and not if the command fails', () => {
    const folder = scratch(FILES);
    const args = `${NS2} --trace keep.tr`.split(' ');
    expectNoChange(folder, () => inShell('"$@" > /dev/full', args, folder), { status: 2 });
    expectNoChange(folder, () => inShell(`${CLOSED} "$@" --steps >&4`, args, folder), { status: 141 });
    expect(inShell(`${CLOSED} "$@" >&4`, args, folder).status).toBe(141);
    hopstep([...args.slice(0, -1), 'whole.tr'], folder);
    expect(read(folder, 'keep.tr')).toBe(read(folder, 'whole.tr'));
  });

  test('format does all of its work before it prints, once for a file of two names', () => {
    const folder = scratch({ 'a.hop': 'protocol  A {}', 'b.hop': 'protocol  B {}' });
    symlinkSync('a.hop', join(folder, 'c.hop'));
    expect(inShell(`${CLOSED} "$@" >&4`, ['format', '.'], folder).status).toBe(141);
    expect(contentsOf(folder)).toEqual({
      'a.hop': 'protocol A {}\n',
      'b.hop': 'protocol B {}\n',
      'c.hop': null,
    });
  });

  describe('where no file may pass 1 kB', () => {
    const limited = (command: string, folder: string) =>
      inShell('ulimit -f 1; "$@"', command.split(' '), folder);

    test.each([
      `${NS2} --trace keep.tr`,
      'format base.hop long.hop',
      'examples new/examples',
      'export Aodv --target js --out module',
    ])('%s changes nothing', command => {
      const folder = scratch({ ...FILES, 'long.hop': `protocol  A {}\n${'// A comment.\n'.repeat(100)}` });
      cpSync(released('exported'), join(folder, 'module'), { recursive: true });
      expectNoChange(folder, () => limited(command, folder), refusal('file too large'));
    });

    test('an experiment stops, and leaves no draft', () => {
      const folder = scratch({ 'study.hop': read(released('study.hop')) });
      const command = 'experiment study.hop --out out';
      expectNoChange(folder, () => limited(command, folder), refusal('file too large'));
      // With its description in place, it gets as far as storing a run.
      hopstep(`${command} --shard 1/8`.split(' '), folder);
      expectNoChange(folder, () => limited(command, folder), refusal('file too large'));
    });
  });

  test('a report replaces a link in its folder, and not the file that it leads to', () => {
    const [folder, other] = [copyOfReleased('stored/whole'), scratch(FILES)];
    rmSync(join(folder, 'runs.csv'));
    symlinkSync(join(other, 'main.hop'), join(folder, 'runs.csv'));
    expectNoChange(other, () => hopstep(['merge', folder, '--out', folder]), { status: 0 });
  });
});

test('an export does not remove the file that it is made from', () => {
  const folder = scratch(FILES);
  hopstep(['export', 'base.hop', '--target', 'js', '--out', 'out'], folder);
  const again = (target: string) =>
    hopstep(['export', 'out/sources/base.hop', '--target', target, '--out', 'out'], folder);
  expectNoChange(folder, () => again('ns3'), refusal('is an input of this export'));
  expect(again('js').status).toBe(0);
});

test('merge refuses before it writes', () => {
  const folder = scratch({ 'out/B/notes.txt': 'mine' });
  for (const name of ['A', 'B'])
    cpSync(released('stored/whole'), join(folder, 'in', name), { recursive: true });
  expectNoChange(folder, () => hopstep(['merge', 'in', '--out', 'out'], folder), refusal('is not empty'));
});

test('a set of files is undone when one cannot be put in its place', () => {
  const folder = scratch({ replaced: 'old', removed: 'old' });
  mkdirSync(join(folder, 'folder'));
  const before = contentsOf(folder);
  const changes = Object.entries({
    replaced: 'new',
    removed: null,
    'a/b/made': 'new',
    folder: 'new',
    last: 'new',
  });
  expect(() => changeFiles(changes.map(([name, text]) => [join(folder, name), text]))).toThrow();
  expect(contentsOf(folder)).toEqual(before);
});

test('a long output arrives whole and in order', () => {
  const path = join(scratch(), 'long');
  writeFileSync(path, 'old');
  const bytes = Buffer.from(Uint32Array.from({ length: 5_000_001 }, (_, index) => index).buffer);
  const file = new OutputFile(path);
  file.write(bytes);
  OutputFile.keep([file]);
  expect(readFileSync(path).equals(bytes)).toBe(true);
});
