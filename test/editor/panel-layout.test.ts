import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { WAIT, Workbench } from './workbench';

const MARKUP = `protocol Rude {
    rule refuse on originate data: Data { drop data because "<script>&</script>" }
}

scenario Pair {
    protocol Rude
    links { A - B }
    at 1s send A -> B
    run 2s
}
`;

let code: Workbench;

beforeAll(async () => {
  code = await Workbench.start({ 'markup.hop': MARKUP });
  await code.command('View: Toggle Primary Side Bar Visibility');
});
afterEach(async ({ task }) => {
  if (task.result?.state === 'fail') await code.screenshot(`failed ${task.name}`);
});
afterAll(() => code?.close());

async function step(file: string, scenario: string) {
  await code.closeAll();
  await code.open(file);
  await code.lens(file, 'Step').click();
  return code.openedPanel(scenario);
}

async function enter(panel, label: string, text: string) {
  await panel.getByLabel(label, { exact: true }).fill(text);
  await panel.getByLabel(label, { exact: true }).press('Enter');
}

async function goToRule(panel, rule: string) {
  await panel.getByLabel('Filter by rule').selectOption({ label: rule });
  await panel.getByLabel('Step (Right)').click();
  await panel.locator('.fired-rule', { hasText: rule }).waitFor();
  await panel.getByLabel('Filter by rule').selectOption({ label: 'All rules' });
}

const heightOf = (panel, pane: string) => panel.locator(`.pane-${pane}`).evaluate(each => each.clientHeight);

/** HOPSTEP_SCREENSHOTS=1 keeps a picture in each theme. */
async function photograph(name: string) {
  if (!process.env.HOPSTEP_SCREENSHOTS) return;
  for (const theme of ['Light Modern', 'Dark High Contrast', 'Dark Modern']) {
    await code.theme(theme);
    await code.screenshot(`${name} ${theme}`, 'iframe.webview');
  }
}

test("the first rule is highlighted as the panel opens, and the file's tab has an icon", async () => {
  const panel = await step('figure-1.hop', 'Figure1');
  const rule = await panel.locator('.fired-rule').innerText();
  await expect.poll(() => code.highlighted('aodv.hop'), WAIT).toContain(`rule ${rule}`);
  const tab = code.page.locator('.tab .hop-lang-file-icon').first();
  expect(await tab.evaluate(each => getComputedStyle(each, '::before').backgroundImage)).toContain(
    'hop-dark.svg',
  );
});

test('the machine has room only when it moves, and the routes and the ends of the flow are drawn', async () => {
  const panel = await code.panel();
  expect(await panel.locator('.pane-machine').count()).toBe(0);
  await goToRule(panel, 'answerByFlooding');
  await panel.locator('.pane-machine .state.current', { hasText: 'Confirming' }).waitFor();
  await goToRule(panel, 'forwardData');
  await panel.locator('.legend', { hasText: 'routes to D' }).waitFor();
  expect(await panel.locator('.pane-machine').count()).toBe(0);
  expect(await panel.locator('.route.followed:not(.spare)').count()).toBeGreaterThanOrEqual(4);
  expect(await panel.locator('.node:has(.source)').getAttribute('data-node')).toBe('S');
  expect(await panel.locator('.node:has(.destination)').getAttribute('data-node')).toBe('D');
});

test('an expression colours the nodes, and a bad one says why not', async () => {
  const panel = await code.panel();
  await enter(panel, 'Colour the nodes', 'enrgy');
  await panel.getByRole('alert').filter({ hasText: "Did you mean 'energy'?" }).waitFor();
  await enter(panel, 'Colour the nodes', 'Receiver[S]');
  await panel.locator('.node text', { hasText: 'D: Confirming' }).waitFor();
  expect(await panel.locator('.legend text').allTextContents()).toEqual(
    expect.arrayContaining(['Idle', 'Confirming']),
  );
  await photograph('9 states');
  await enter(panel, 'Colour the nodes', 'routes[D]?.hops');
  await panel.locator('.node text', { hasText: 'S: 4' }).waitFor();
  await photograph('9 numbers');
});

test('a watch expression is plotted in the overview', async () => {
  const panel = await code.panel();
  await panel.getByRole('tab', { name: 'Overview' }).click();
  for (const text of ['S.routes[D]?.hops', 'D.Receiver[S]', 'rutes']) {
    await enter(panel, 'Plot an expression', text);
    await panel.locator('.watch-plot', { hasText: text }).waitFor();
  }
  await panel.getByRole('alert').filter({ hasText: "Did you mean 'routes'?" }).waitFor();
  await panel.locator('.levels', { hasText: 'Idle · Confirming · Receiving' }).waitFor();
  await expect.poll(() => panel.locator('.watch-plot .key').first().innerText(), WAIT).toBe('4');
  await photograph('9 plots');
  await panel.getByLabel('Remove the plot of rutes').click();
  await panel.getByRole('alert').waitFor({ state: 'detached' });
  await panel.getByRole('tab', { name: 'Stepping' }).click();
});

test('the layout is remembered after the panel is closed', async () => {
  let panel = await code.panel();
  const usual = await heightOf(panel, 'network');
  const sash = (await panel.getByLabel('Resize the network').boundingBox())!;
  await code.page.mouse.move(sash.x + 100, sash.y);
  await code.page.mouse.down();
  await code.page.mouse.move(sash.x + 100, sash.y + 150, { steps: 3 });
  await code.page.mouse.up();
  await expect.poll(() => heightOf(panel, 'network'), WAIT).toBeGreaterThan(usual + 140);
  await panel.getByRole('tab', { name: 'Sequence' }).click();
  await panel.getByLabel('Choose the panes').click();
  await panel.getByRole('checkbox', { name: 'Details' }).uncheck();
  await panel.locator('.pane-details').waitFor({ state: 'detached' });
  await photograph('9 rearranged');
  const dragged = await heightOf(panel, 'network');

  panel = await step('markup.hop', 'Pair');
  await panel.locator('svg.sequence').waitFor();
  await expect.poll(() => heightOf(panel, 'network'), WAIT).toBe(dragged);
  expect(await panel.locator('.pane-details').count()).toBe(0);
  await panel.getByLabel('Choose the panes').click();
  await panel.getByText('Reset the layout').click();
  await code.page.keyboard.press('Escape');
  await expect.poll(() => heightOf(panel, 'network'), WAIT).toBe(usual);
  expect(await panel.locator('.pane-details').count()).toBe(1);
});

test.each([
  ['network', 'A: <b>'],
  ['sequence', '<script>&</script>'],
])('the %s saves as an SVG that stands alone, with text as text', async (drawing, text) => {
  const panel = await code.panel();
  await enter(panel, 'Colour the nodes', '"<b>"');
  await panel.locator('.node text', { hasText: 'A: <b>' }).waitFor();
  await panel.getByLabel(`Save the ${drawing} as SVG`).click();
  await code.page.locator('.quick-input-action a', { hasText: 'OK' }).click();
  const saved = () => readFile(join(code.folder, `Pair-${drawing}.svg`), 'utf8').catch(() => '');
  await expect.poll(saved, WAIT).toMatch(/^<svg xmlns=[^]*<\/svg>$/);
  expect(await saved()).not.toMatch(/var\(|url\(|href/);

  const page = await code.page.context().newPage();
  await page.goto(`file://${join(code.folder, `Pair-${drawing}.svg`)}`);
  expect(await page.locator('parsererror, script, b').count()).toBe(0);
  expect(await page.locator('svg').textContent()).toContain(text);
  expect(await page.locator('.node text, .lane text').first().getAttribute('fill')).toBe('rgb(0, 0, 0)');
  await page.close();
});

test('with 100 nodes the network has most of the room', async () => {
  const panel = await step('hundred-nodes.hop', 'HundredNodes');
  await panel.getByRole('tab', { name: 'Steps' }).click();
  await enter(panel, 'Go to a time', '60s');
  await expect.poll(() => panel.getByLabel('Go to a time').inputValue(), WAIT).toMatch(/^59\.9/);
  await goToRule(panel, 'forwardData');
  await panel.locator('.route.followed').first().waitFor({ state: 'attached' });
  expect(await heightOf(panel, 'network')).toBeGreaterThan(
    (await heightOf(panel, 'steps')) + (await heightOf(panel, 'details')),
  );
  await photograph('100 routes');
  await enter(panel, 'Colour the nodes', 'routes.count');
  await expect.poll(() => panel.locator('.node .shade').count(), WAIT).toBe(100);
  await photograph('100 numbers');
});

describe.each([
  ['figure-1.hop', 9, '3.266', /^3\.265000s$/],
  ['hundred-nodes.hop', 100, '60', /^59\.9\d+s$/],
])('every view of %s', (file, nodes, time, reached) => {
  test('fits 500 pixels, and draws only what is in view', async () => {
    onTestFinished(() => code.page.setViewportSize({ width: 1500, height: 920 }));
    const panel = await step(file, '');
    await expect.poll(() => panel.locator('.node').count(), WAIT).toBe(nodes);
    await panel.getByLabel('Go to a time').fill(time);
    // What is typed outlasts a moment in which the editor has the keyboard.
    await code.page.locator('.part.statusbar').focus();
    await panel.getByLabel('Go to a time').press('Enter');
    await expect.poll(() => panel.getByLabel('Go to a time').inputValue(), WAIT).toMatch(reached);
    await panel.getByLabel('Filter by rule').selectOption({ label: nodes > 9 ? 'forwardData' : 'obeyError' });
    await panel.getByLabel('Step (Right)').click();
    await panel.locator('.fired-rule', { hasText: nodes > 9 ? 'forwardData' : 'obeyError' }).waitFor();
    await panel.getByLabel('Filter by rule').selectOption({ label: 'All rules' });
    await panel.getByLabel('Show the routes toward a node').selectOption({ index: 5 });

    // HOPSTEP_SCREENSHOTS=1 keeps a picture of each view in each theme.
    const themes = process.env.HOPSTEP_SCREENSHOTS
      ? ['Light Modern', 'Dark High Contrast', 'Dark Modern']
      : [undefined];
    for (const theme of themes) {
      if (theme) await code.theme(theme);
      for (const [width, list, detail] of [
        [1500, 'Steps', 'Tables'],
        [1500, 'Sequence', 'Why'],
        [1050, 'Sequence', 'Packet'],
        [1050, 'Steps', 'Machine'],
      ] as const) {
        await code.page.setViewportSize({ width, height: 920 });
        // The webview gets its new size after the window.
        const narrow = async () => (await panel.evaluate(() => document.body.clientWidth)) < 510;
        await expect.poll(narrow, WAIT).toBe(width === 1050);
        for (const name of [list, detail]) await panel.getByRole('tab', { name }).click();
        await expect.poll(() => panel.locator('[role=option]').count(), WAIT).toBeGreaterThan(3);
        await expect.poll(() => panel.locator('[role=option]').count(), WAIT).toBeLessThan(20);
        await expect
          .poll(() => panel.evaluate(() => document.body.scrollWidth - document.body.clientWidth), WAIT)
          .toBe(0);
        if (theme) await code.screenshot(`${nodes} ${theme} ${detail}`, 'iframe.webview');
      }
      await code.page.setViewportSize({ width: 1500, height: 920 });
    }
  });
});
