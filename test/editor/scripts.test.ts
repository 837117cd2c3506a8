// From an ns-2 script to the panel, and to a scenario.

import { readFileSync } from 'node:fs';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { WAIT, Workbench } from './workbench';

const STUDY = readFileSync('examples/ns2/study.tcl', 'utf8');

let code: Workbench;

beforeAll(async () => {
  code = await Workbench.start({
    'wander.tcl': STUDY,
    'zigbee.tcl': STUDY.replace('-macType Mac/802_11', '-macType Mac/802_15_4'),
  });
});
afterAll(() => code?.close());

async function choose(file: string, lens: string, args: string) {
  await code.open(file);
  await code.lens(file, lens).click();
  await code.page.locator('.quick-input-title', { hasText: 'arguments' }).waitFor();
  await code.page.locator('.quick-input-box input').fill(args);
  await code.page.locator('.quick-input-box input').press('Enter');
}

test('a script is imported, exported to ns-3 and stepped with its arguments, and a refusal shows its line', async () => {
  await choose('wander.tcl', 'Import', '9');
  await code.page.locator('.quick-input-title', { hasText: 'Which protocol' }).waitFor();
  await code.pick('AodvNs2');
  await code.line('wander.hop', 'nodes 9').waitFor();

  await choose('wander.tcl', 'Export to ns-3', '9');
  await code.page.locator('.quick-input-title', { hasText: 'Which protocol' }).waitFor();
  await code.pick('AodvNs2');
  await expect.poll(() => code.input.inputValue(), WAIT).toMatch(/hopstep-wander$/);
  await code.input.press('Enter');
  await code.page.getByText('./ns3 run hopstep-wander-scenario').first().waitFor();

  await code.open('wander.hop');
  await code.lens('wander.hop', 'Export to ns-3').click();
  await expect.poll(() => code.input.inputValue(), WAIT).toMatch(/hopstep-wander-scenario$/);
  await code.input.fill('hopstep-again');
  await code.input.press('Enter');
  await code.page.getByText('./ns3 run hopstep-again-scenario').first().waitFor();
  await code.command('Notifications: Clear All Notifications');

  await choose('zigbee.tcl', 'Step', '');
  await code.page.locator('.markers-panel', { hasText: 'does not model Mac/802_15_4' }).waitFor();

  await choose('wander.tcl', 'Step', '12');
  await code.page.locator('.quick-input-title', { hasText: 'Which protocol' }).waitFor();
  await code.pick('AodvNs2');
  const panel = await code.panel('wander.tcl');
  await expect.poll(() => panel.locator('.node').count(), WAIT).toBe(12);
  await code.screenshot('script');
});
