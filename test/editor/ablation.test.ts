import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { WAIT, Workbench } from './workbench';

const FILE = 'which-part.hop';
let code: Workbench;

beforeAll(async () => {
  // The usual setting, under which a question must ask to stay open.
  code = await Workbench.start({}, { settings: { 'workbench.quickOpen.closeOnFocusLost': true } });
  await code.command('View: Toggle Primary Side Bar Visibility');
  await code.open(FILE);
});
afterAll(() => code?.close());

/** The text that the editor shows after lines. */
const marks = () =>
  code
    .editor(FILE)
    .evaluate(editor =>
      [...editor.querySelectorAll('.view-line span')]
        .map(span => getComputedStyle(span, '::after').content)
        .filter(text => text.includes('pdr')),
    );

async function start(seeds: string) {
  const title = (text: string) => code.page.locator('.quick-input-title', { hasText: text }).waitFor();
  await code.lens(FILE, 'Which part matters').click();
  await title('Measure what?');
  // The questions stay when something else takes the keyboard.
  await code.line(FILE, 'import').click({ position: { x: 5, y: 5 } });
  await code.page.locator('.quick-input-action a', { hasText: 'OK' }).click();
  await title('How many seeds?');
  await code.input.fill(seeds);
  await code.input.press('Enter');
}

test('a long ablation shows its progress, and Cancel ends its processes', async () => {
  await start('5000');
  const toast = code.page.locator('.notification-toast', { hasText: 'of 25000 runs' });
  await toast.getByRole('button', { name: 'Cancel' }).click();
  await expect.poll(() => code.processes('worker-host'), WAIT).toEqual([]);
});

test('the lens ranks the parts, and marks them until the text changes', async () => {
  await start('10');
  const page = await code.webview('h1.ablation');
  expect(await page.locator('td').first().textContent()).toBe('dropFarRequest');
  await expect.poll(marks, WAIT).toHaveLength(3);
  await code.screenshot('ablation');

  await page.getByText('Save the plot as SVG').click();
  await expect.poll(() => code.input.inputValue(), WAIT).toContain('Frugal-effects.svg');
  await code.input.press('Enter');
  const saved = () => readFile(join(code.folder, 'Frugal-effects.svg'), 'utf8').catch(() => '');
  await expect.poll(saved, WAIT).toContain('dropFarRequest (added rule)');

  await page.locator('td a').first().click();
  await code.focused(FILE);
  await code.page.keyboard.type('x');
  await expect.poll(marks, WAIT).toEqual([]);
});
