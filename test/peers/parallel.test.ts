import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { CLI, hopstep, scratch } from '../support';
import { requirePackages } from './packages';

test('shards run by GNU parallel into one folder give the table of a single run', () => {
  requirePackages('parallel');
  const folder = scratch({
    'study.hop': readFileSync('examples/first-experiment.hop', 'utf8').replace('run 60s', 'run 15s'),
  });
  const command = [
    process.execPath,
    CLI,
    'experiment',
    'study.hop',
    '--out',
    'shared',
    '--jobs',
    '1',
    '--shard',
    '{}/4',
  ];
  execFileSync('parallel', ['--quote', ...command, ':::', '1', '2', '3', '4'], {
    cwd: folder,
    stdio: 'ignore',
  });
  expect(hopstep(['merge', 'shared', '--out', 'shared'], folder).status).toBe(0);
  hopstep(['experiment', 'study.hop', '--out', 'single'], folder);
  const [shared, single] = ['shared', 'single'].map(name =>
    readFileSync(join(folder, name, 'runs.csv'), 'utf8'),
  );
  expect(shared).toBe(single);
  expect(shared.trim().split('\n')).toHaveLength(61);
});
