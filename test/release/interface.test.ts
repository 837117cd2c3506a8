// Scripts and settings that were written against the release go on working.

import { expect, test } from 'vitest';
import manifest from '../../package.json';
import { bundledNames } from '../../server/bundled';
import { hopstep } from '../support';
import { gone, released, releasedJson } from './fixtures';
import { editorOutlineOf, flagsIn, keysOf } from './outlines';

const { flags, commands, bundled, editor } = releasedJson('interface.json');

test.each(Object.keys(commands))('hopstep %s keeps its flags', name => {
  const { stdout } = hopstep([name, '--help']);
  expect(stdout).toContain(`Usage: hopstep ${name} `);
  expect(gone(commands[name], flagsIn(stdout))).toEqual([]);
});

test('the command keeps its own flags, and the names of the bundled protocols', () => {
  expect(gone(flags, flagsIn(hopstep(['--help']).stdout))).toEqual([]);
  expect(gone(bundled, bundledNames())).toEqual([]);
});

test('the editor keeps its commands and launch settings', () => {
  expect(gone(editor, editorOutlineOf(manifest))).toEqual([]);
});

test('--json keeps its keys and their types', () => {
  const before = releasedJson('run.json');
  const now = JSON.parse(hopstep(['run', released('study.hop'), '--protocol', 'Counting', '--json']).stdout);
  expect(gone(keysOf(before), keysOf(now))).toEqual([]);
  expect(now).toMatchObject({ format: before.format, duration: before.duration, sent: before.sent });
});
