import { afterAll, beforeAll, test } from 'vitest';
import { Workbench } from './workbench';

const FILE = 'lossy.hop';
const TEXT = `import "hopstep/direct"

scenario Lossy {
    protocol Direct
    links { A - B }
    at 0s send A -> B
    run 1s
    expect delivered == 1
    verify network(losses: 1)
}
`;

let code: Workbench;

beforeAll(async () => {
  code = await Workbench.start({ [FILE]: TEXT });
});
afterAll(() => code?.close());

test('the lens says what was covered, and one click steps the counterexample', async () => {
  await code.open(FILE);
  await code.lens(FILE, 'Verify').click();
  await code.page.locator('.part.panel .view-line', { hasText: /covered\s+1\scase/ }).waitFor();
  const toast = code.page.locator('.notification-toast', { hasText: 'Lossy under Direct: 1 violation' });
  await toast.getByRole('button', { name: 'Step' }).click();
  const panel = await code.panel('LossyEnd1Failure');
  await panel.getByText('B misses Data from A').first().waitFor();
  await code.screenshot('verify');
});
