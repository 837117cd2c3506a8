import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest';
import { Workbench } from './workbench';

const GUARDED = `import "hopstep/aodv"

protocol Picky extends Aodv {
    rule refuseNear before deliverData
        on receive data: Data
        when data.destination == self && data.hops > 5
    {
        drop data because "<b>too near</b>"
    }
}

scenario Line {
    protocol Picky
    links { A - B - C }
    flow A -> C at 2/s from 1s
    run 3s
}
`;

const WAIT = { timeout: 45_000 };
let code: Awaited<ReturnType<typeof Workbench.start>>;

beforeAll(async () => {
  code = await Workbench.start({ 'guarded.hop': GUARDED });
  await code.command('View: Toggle Primary Side Bar Visibility');
});
afterEach(async ({ task }) => {
  if (task.result?.state === 'fail') await code.screenshot(`failed ${task.name}`);
});
afterAll(() => code?.close());

const lens = (file: string, title: string) =>
  code.editor(file).locator('.codelens-decoration a', { hasText: title }).first();

describe('writing and stepping', () => {
  test('a type error shows and clears', async () => {
    await code.open('guarded.hop');
    await code.select('> 5');
    await code.page.keyboard.insertText('> 5ms');
    await code.editor('guarded.hop').locator('.squiggly-error').waitFor();
    await code.page.keyboard.press('F8');
    await code.page.locator('.marker-widget', { hasText: 'Cannot compare an int and a time' }).waitFor();
    await code.page.keyboard.press('Escape');
    await code.command('File: Revert File');
    await code.editor('guarded.hop').locator('.squiggly-error').waitFor({ state: 'detached' });
  });

  test("stepping highlights Box 1's rule at D, in the panel and in the read-only library", async () => {
    await code.open('figure-1.hop');
    await lens('figure-1.hop', 'Step').click();
    const panel = await code.panel();
    await expect.poll(() => panel.locator('.node').count(), WAIT).toBe(9);
    const summary = () => panel.locator('.step-summary').innerText();
    const position = () => panel.locator('.position').innerText();
    await panel.getByLabel('Go to a time').fill('1.659s');
    await panel.getByLabel('Go to a time').press('Enter');
    await expect.poll(() => panel.getByLabel('Go to a time').inputValue(), WAIT).toBe('1.655000s');
    for (let steps = 0; steps < 12 && !(await summary()).includes('answerByFlooding'); steps++) {
      const before = await position();
      await panel.getByLabel('Step (Right)').click();
      await expect.poll(position, WAIT).not.toBe(before);
    }
    expect(await summary()).toMatch(/^D\s*answerByFlooding\s*receive RREQ from K\s*→ broadcast RRREQ/);
    await panel.locator('.row[aria-selected=true]', { hasText: 'answerByFlooding' }).waitFor();
    expect(await panel.locator('.node.acting').getAttribute('data-node')).toBe('D');
    expect(await panel.locator('.machine-state').innerText()).toBe('Idle → Confirming');
    expect(await panel.locator('.state-diagram text.taken').textContent()).toBe('answerByFlooding');
    expect(await panel.locator('[data-table=Receiver] tr.added').innerText()).toMatch(/S\s+Confirming/);
    await expect
      .poll(() => code.highlighted('rb-aomdv.hop'), WAIT)
      .toMatch(/^ *rule answerByFlooding before answerRequest[^]*floodBack\(source\)\n *}$/);
    await code.screenshot('panel-dark');
    await code.theme('Light Modern');
    await code.screenshot('panel-light');
    await code.theme('Dark Modern');

    await panel.getByLabel('Step back (Left)').click();
    await expect.poll(() => code.highlighted('aodv.hop'), WAIT).toContain('rule learnReverseRoute');
    await code.line('aodv.hop', 'rule learnReverseRoute').click();
    await code.page.keyboard.type('x');
    await code.page.locator('.monaco-editor-overlaymessage', { hasText: 'bundled protocol' }).waitFor();
  });

  test('play runs on until it is paused', async () => {
    const panel = await code.panel();
    const step = async () => parseInt(await panel.locator('.position').innerText());
    const start = await step();
    await panel.getByLabel('Play (Space)').click();
    await expect.poll(step, WAIT).toBeGreaterThan(start + 3);
    await panel.getByLabel('Pause (Space)').click();
    await panel.getByLabel('Play (Space)').waitFor();
  });

  test('editing a guard without saving changes what fires', async () => {
    await code.open('guarded.hop');
    await lens('guarded.hop', 'Step').click();
    const panel = await code.panel();
    await expect.poll(() => panel.locator('.node').count(), WAIT).toBe(3);
    await panel.getByLabel('Filter by rule').selectOption({ label: 'refuseNear' });
    await panel.getByText('No step passes the filters.').waitFor();

    await code.open('guarded.hop');
    await code.select('> 5');
    await code.page.keyboard.insertText('> 1');
    await expect.poll(() => panel.locator('.row', { hasText: 'refuseNear' }).count(), WAIT).toBe(4);
    expect(await panel.locator('.row').first().innerText()).toContain('drop Data #0 (<b>too near</b>)');
    await code.page.locator('.tab.dirty', { hasText: 'guarded.hop' }).waitFor();
    await code.command('File: Revert File');
  });
});
