import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { released } from '../release/fixtures';
import { hopstep, scratch } from '../support';

function exportedToday() {
  const folder = scratch();
  expect(hopstep(['export', 'RbAomdv', '--target', 'js', '--out', folder]).status).toBe(0);
  return folder;
}

test.each([
  ["today's host and export", 'examples', exportedToday],
  ["the released host and today's export", released('examples'), exportedToday],
  ["today's host and the released export", 'examples', () => released('exported')],
])('%s deliver between nine processes, also after one on the path is ended', (_, examples, exported) => {
  const { status, stdout, stderr } = spawnSync(
    process.execPath,
    [`${examples}/udp-host/figure-1.mjs`, exported()],
    {
      encoding: 'utf8',
    },
  );
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  const [, ended, hops] = /(\w) is ended[^]*"after \d+" after (\d) hops\n$/.exec(stdout)!;
  expect(`${ended} ${hops}`).toMatch(/G 5|H 4/);
});
