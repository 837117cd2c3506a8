import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { hopstep, scratch } from '../support';

test('exported RbAomdv delivers between nine processes, also after one on the path is ended', () => {
  const folder = scratch();
  expect(hopstep(['export', 'RbAomdv', '--target', 'js', '--out', folder]).status).toBe(0);
  const { status, stdout, stderr } = spawnSync(process.execPath, ['examples/udp-host/figure-1.mjs', folder], {
    encoding: 'utf8',
  });
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  const [, ended, hops] = /(\w) is ended[^]*"after \d+" after (\d) hops\n$/.exec(stdout)!;
  expect(`${ended} ${hops}`).toMatch(/G 5|H 4/);
});
