import { expect, onTestFinished, test } from 'vitest';
import { WAIT, Workbench } from './workbench';

test('in an untrusted workspace a scenario can be stepped, and debugging asks for trust', async () => {
  const code = await Workbench.start({}, { trusted: false });
  const { page } = code;
  onTestFinished(async ({ task }) => {
    if (task.result?.state === 'fail') await code.screenshot('failed untrusted');
    await code.close();
  });
  await page.locator('.statusbar-item', { hasText: 'Restricted Mode' }).waitFor();
  await code.open('figure-1.hop');
  await code.lens('figure-1.hop', 'Step').click();
  const panel = await code.panel();
  await expect.poll(() => panel.locator('.node').count(), WAIT).toBe(9);
  await panel.getByLabel('Debug from this step').click();
  await page.locator('.monaco-dialog-box', { hasText: 'trust' }).waitFor();
});
