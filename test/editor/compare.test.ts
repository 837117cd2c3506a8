// From a variant's lens to the first difference, and from a lost packet to its fate.

import { afterAll, beforeAll, expect, test } from 'vitest';
import { WAIT, Workbench } from './workbench';

const PICKY = `import "hopstep/aodv"

protocol Picky extends Aodv {
    rule refuseThird before forwardData
        on receive data: Data
        when data.id == 3
    {
        drop data because "unlucky"
    }
}
`;

let code: Workbench;

beforeAll(async () => {
  code = await Workbench.start({ 'picky.hop': PICKY });
});
afterAll(() => code?.close());

test('Compare leads to the first difference and to the fate of a packet, and follows an edit', async () => {
  await code.open('picky.hop');
  await code.lens('picky.hop', 'Compare').click();
  await code.page.locator('.quick-input-title', { hasText: 'which scenario' }).waitFor();
  await code.pick('Figure1');
  const view = await code.webview('.compare-heading');
  const texts = (selector: string) => expect.poll(() => view.locator(selector).allTextContents(), WAIT);
  await texts('.side h2').toEqual(['Picky', 'Aodv']);

  await view.getByRole('button', { name: 'Go to the first difference' }).click();
  await texts('.side-step .link').toEqual(['refuseThird', 'forwardData']);
  await texts('.rule-text pre').toEqual([
    expect.stringContaining('drop data because "unlucky"'),
    expect.stringContaining('rule forwardData'),
  ]);
  await code.screenshot('compare');

  await view.getByRole('slider').fill('0');
  await texts('.now').toEqual(['0.000000s']);
  await view.getByRole('tab', { name: 'Packets' }).click();
  await view.getByRole('button', { name: 'Data #3' }).click();
  await texts('.journeys h3').toEqual(['Picky: dropped (unlucky) by refuseThird', 'Aodv: delivered']);
  await texts('.side-step .link').toEqual(['refuseThird', 'forwardData']);

  await view.locator('.side-0 .side-step .link').click();
  await code.replace('picky.hop', '== 3', '== 3000');
  await view.getByRole('button', { name: 'No difference found' }).waitFor();

  await code.revert('picky.hop');
  await code.closeAll();
  await expect.poll(() => code.processes('worker-host.cjs'), WAIT).toEqual([]);
});
