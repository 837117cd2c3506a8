import { afterAll, beforeAll, expect, test } from 'vitest';
import { WAIT, Workbench } from './workbench';

const HUNDRED = `import "hopstep/rb-aomdv"
scenario Many {
    protocol RbAomdv
    medium wifi
    nodes 100
    movement waypoint(width: 850m, height: 850m, maxSpeed: 30m/s)
    traffic random(flows: 12, rate: 8/s)
    run 12s
    expect pdr > 0.999
}
`;

let code: Workbench;

beforeAll(async () => {
  code = await Workbench.start({ 'many.hop': HUNDRED });
  await code.command('View: Toggle Primary Side Bar Visibility');
});
afterAll(() => code?.close());

async function overviewOf(file: string, scenario: string) {
  await code.closeAll();
  await code.open(file);
  await code.lens(file, 'Step').click();
  const panel = await code.openedPanel(scenario);
  await panel.getByRole('tab', { name: 'Overview' }).click();
  await panel.locator('.overview:not(:has(.partial))').waitFor();
  return panel;
}

/** HOPSTEP_SCREENSHOTS=1 keeps a picture in each theme. */
async function look(name: string) {
  if (!process.env.HOPSTEP_SCREENSHOTS) return;
  for (const theme of ['Light Modern', 'Dark High Contrast', 'Dark Modern']) {
    await code.theme(theme);
    await code.screenshot(`overview ${name} ${theme}`);
  }
}

test('Figure 1 has its verdicts, and a plot of an expression', async () => {
  const panel = await overviewOf('figure-1.hop', 'Figure1');
  expect(await panel.locator('.verdicts .passed').count()).toBeGreaterThan(2);
  expect(await panel.locator('.verdicts .failed').count()).toBe(0);
  await panel.locator('.overview input').fill('S.routes[D]?.hops');
  await panel.locator('.overview input').press('Enter');
  await panel
    .locator('.time-plot', { hasText: 'S.routes[D]?.hops' })
    .locator('.track .line-0[d*=H]')
    .waitFor({ state: 'attached' });
  await look('9');
});

test('a count of lost packets leads to the steps that dropped them', async () => {
  const panel = await overviewOf('many.hop', 'Many');
  expect(await panel.locator('.verdicts .failed').textContent()).toContain('pdr > 0.999');
  const row = panel.getByLabel('Lost packets by reason').locator('tr').first();
  const reason = await row.locator('th').textContent();
  await row.scrollIntoViewIfNeeded();
  await look('100');
  await row.getByRole('button').click();
  await panel.locator('.group-filter', { hasText: `Lost packets by reason: ${reason}` }).waitFor();
  await panel.locator('.row[aria-selected=true]', { hasText: `(${reason})` }).waitFor();
  const rule = await panel.locator('.fired-rule').textContent();
  await expect.poll(async () => (await code.highlighted('.hop')).includes(`rule ${rule}`), WAIT).toBe(true);
  const others = panel.locator('.steps .row', { hasNotText: `(${reason})` });
  await expect.poll(() => others.count(), WAIT).toBe(0);
  await code.screenshot('overview steps of a count');
  await panel.getByRole('button', { name: 'Show all steps' }).click();
  await expect.poll(() => others.count(), WAIT).toBeGreaterThan(0);
});
