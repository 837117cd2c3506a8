import { expect, test } from 'vitest';
import { hopstep, scratch } from '../support';

const FILES = {
  'main.hop': `import "hopstep/black-hole"
protocol Other { param TTL_START = 1s }
scenario Attack { protocol Aodv protocol BlackHole at M links { S - A - D, S - M } run 1s }
scenario Tuned { protocol Aodv(TTL_START: 3) links { S - D } run 1s }
scenario Quiet { protocol Aodv links { S - D } run 1s expect not fired sendRequest }
scenario Lossy { protocol Aodv links { S - D }
  at 0s lose RREQ
  run 1s }`,
};

test.each([
  ['Attack', 'Dsdv', 1, /main.hop:3:.*share no base.*unrelated-protocols/],
  ['Tuned', 'Other', 1, /main.hop:4:.*TTL_START.*type-mismatch/],
  ['Quiet', 'Dsdv', 1, /Dsdv has no such rule/],
  ['Lossy', 'Dsdv', 0, /main.hop:7:.*warning.*Dsdv has no such packet/],
  ['Attack', 'Aomdv', 0, /^$/],
])('%s with --protocol %s gets the checks of a written choice', (scenario, protocol, expected, message) => {
  const { status, stderr } = hopstep(
    ['run', 'main.hop', '--scenario', scenario, '--protocol', protocol],
    scratch(FILES),
  );
  expect([status, stderr]).toEqual([expected, expect.stringMatching(message)]);
});
