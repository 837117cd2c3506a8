import { afterAll, beforeAll, test } from 'vitest';
import { Workbench } from './workbench';

const PICKY = `protocol Picky {
    var total = 2
    rule begin on start when total > 3 {
        total += 100
    }
}

scenario Pair {
    protocol Picky
    links { A - B }
    run 1s
}
`;

let code: Workbench;

beforeAll(async () => {
  code = await Workbench.start({ 'picky.hop': PICKY });
});
afterAll(() => code?.close());

test('the rule at the cursor says why it did not fire', async () => {
  await code.open('picky.hop');
  await code.lens('picky.hop', 'Step').waitFor();
  await code.select('picky.hop', 'total += 100');
  await code.command('Hopstep: Why Did This Rule Not Fire?');
  await code.page
    .locator('.part.panel .view-line', { hasText: /failed:\stotal\s>\s3\s+\(2\s>\s3\)/ })
    .waitFor();
  await code.screenshot('why');
});
