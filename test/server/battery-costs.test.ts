import { expect, test } from 'vitest';
import { planRun } from '../../server/runs/plan';
import { run } from '../../server/runs/run';
import { compile } from '../support';

const compiled = (option: string) =>
  compile(`import "hopstep/direct"
    protocol Greeting extends Direct {
      packet Beacon size 4B {}
      rule greet on start { broadcast Beacon() }
    }
    protocol Silent extends Direct {}
    scenario S {
      protocol Greeting
      links { A - B }
      battery costs(charge: 100J, perPacket: 1J${option})
      flow A -> B at 1/s until 2.5s
      run 3s
    }`);

// Two beacons, and three data packets that are each sent and delivered.
test.each([
  ['', 8],
  [', packets: [Beacon, Data]', 8],
  [', packets: [Data]', 6],
  [', packets: [Beacon]', 2],
  [', packets: []', 0],
])('battery costs(…%s) uses %i J', (option, joules) => {
  expect(run(planRun(compiled(option).programs[0])).results!.energyUsed).toBe(joules);
});

test('another protocol need not have a packet that costs', () => {
  const { programs, protocols } = compiled(', packets: [Beacon, Data]');
  expect(run(planRun(programs[0], { protocol: protocols[1] })).results!.energyUsed).toBe(6);
});
