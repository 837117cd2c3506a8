import { expect, onTestFinished, test } from 'vitest';
import { WAIT, Workbench } from './workbench';

test('the walkthrough is completed from an empty window', async () => {
  const code = await Workbench.start();
  const { page } = code;
  onTestFinished(async ({ task }) => {
    if (task.result?.state === 'fail') {
      await code.screenshot('failed walkthrough');
      console.error(
        (await page.consoleMessages())
          .filter(message => message.type() === 'error')
          .map(message => message.text())
          .join('\n'),
      );
    }
    await code.close();
  });
  const open = async () => {
    await code.closeAll();
    await code.command('Welcome: Open Walkthrough...');
    await code.pick('Get Started with Hopstep');
  };
  const completed = () => page.locator('.getting-started-step .codicon.complete').count();
  let taken = 0;
  const take = async (step: string, heading: string, button: string) => {
    await open();
    await page.locator('.getting-started-step .step-title', { hasText: step }).click();
    await code.webview(`h1:text-is("${heading}")`);
    await expect.poll(completed, WAIT).toBe(taken++);
    await code.screenshot(`walkthrough ${step}`);
    await page.locator('.getting-started-step.expanded .monaco-button', { hasText: button }).click();
  };

  await take('Step RB-AOMDV', 'Step a scenario', 'Step Figure 1');
  const panel = await code.panel();
  await expect.poll(() => panel.locator('.node').count(), WAIT).toBe(9);
  await expect.poll(() => code.highlighted('aodv.hop'), WAIT).toContain('rule waitForRoute');
  await code.screenshot('first steps');

  await take('Debug a rule', 'Debug, forwards and backwards', 'Debug Figure 1');
  await page.locator('.debug-top-stack-frame-line').first().waitFor({ state: 'attached' });
  await code.stopDebugging();

  await take('Write a variant', 'Write a variant', 'New Variant');
  await code.pick('RbAomdv');
  await expect.poll(() => code.input.inputValue(), WAIT).toBe('MyRbAomdv');
  await code.input.press('Enter');
  await page.locator('.codelens-decoration a', { hasText: 'State diagram' }).first().waitFor();
  await code.command('View: Revert and Close Editor');
  await page.locator('.tab.dirty').waitFor({ state: 'detached' });

  await take('Run an experiment', 'Compare protocols', 'Run an Experiment');
  await code.webview('h1.experiment');

  await open();
  await expect.poll(completed, WAIT).toBe(4);
  await code.screenshot('walkthrough');

  await code.command('Hopstep: Open Example...');
  await code.pick('ns2/imported.hop');
  // It runs only if its movement and traffic files came with it.
  await code.lens('imported.hop', 'Step').click();
  await (await code.panel()).locator('.node').first().waitFor();
  await expect.poll(() => code.highlighted('ns2-discovery.hop'), WAIT).toContain('rule startCounting');
  await code.closeAll();

  await code.command('Hopstep: Open Manual');
  const manual = await code.webview('h1:text-is("The Hopstep manual")');
  await expect
    .poll(() => manual.locator('img').evaluate(image => image.naturalWidth), WAIT)
    .toBeGreaterThan(0);
  await code.screenshot('manual');
  await manual.getByRole('link', { name: 'Tutorial' }).click();
  await code.webview('h1:text-matches("Tutorial")');
});
