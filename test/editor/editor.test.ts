import { spawnSync } from 'node:child_process';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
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

const FLOOD = `protocol Loud {
    packet Shout size 1B {}
    rule begin on start { broadcast Shout() }
    rule repeat on receive shout: Shout when true { broadcast Shout() broadcast Shout() }
}

scenario Endless {
    protocol Loud
    medium wifi
    nodes 4
    movement grid(columns: 2, spacing: 50m)
    run 2000h
}
`;

const WAIT = { timeout: 45_000 };
let code: Awaited<ReturnType<typeof Workbench.start>>;

beforeAll(async () => {
  code = await Workbench.start({ 'guarded.hop': GUARDED, 'flood.hop': FLOOD });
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
    const ringed = await panel
      .locator('.node')
      .evaluateAll(nodes =>
        nodes
          .filter(node => getComputedStyle(node.querySelector('circle')!).strokeWidth === '3px')
          .map(node => node.dataset.node),
      );
    expect(ringed).toEqual(['D']);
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

describe('debugging', () => {
  const variable = (text: RegExp) =>
    code.page.locator('.debug-variables .monaco-list-row', { hasText: text });
  const frame = (text: string) => code.page.locator('.debug-call-stack .monaco-list-row', { hasText: text });

  test("F5 hits a conditional breakpoint in Box 3's rule, steps back, and says why not", async () => {
    await code.open('figure-1.hop');
    await code.select('scenario ReceiverGoesQuiet');
    await code.page.keyboard.press('F5');
    await frame('rule startHello').waitFor();

    // The library opens from the panel.
    const panel = await code.panel();
    await panel.getByLabel('Filter by rule').selectOption({ label: 'floodAgain' });
    await panel.locator('.row', { hasText: 'floodAgain' }).first().click();
    await frame('rule floodAgain').waitFor();
    await panel.getByLabel('Filter by rule').selectOption({ label: 'All rules' });
    await code.line('rb-aomdv.hop', 'confirms += 1').click();
    await code.command('Debug: Add Conditional Breakpoint...');
    await code.page.locator('.breakpoint-widget .monaco-editor.focused').waitFor();
    await code.page.keyboard.insertText('self == D && confirms == 2');
    await code.page.keyboard.press('Enter');
    await code.editor('rb-aomdv.hop').locator('.codicon-debug-breakpoint-conditional').waitFor();
    await code.page.keyboard.press('F5');
    await variable(/confirms\s*=\s*2/).waitFor();
    await code.page.keyboard.press('F10');
    await variable(/confirms\s*=\s*3/).waitFor();
    await code.page.locator('.debug-toolbar .codicon-debug-step-back').click();
    await variable(/confirms\s*=\s*2/).waitFor();

    await panel.getByRole('tab', { name: 'Why' }).click();
    expect(await panel.locator('.why li.failed').innerText()).toMatch(
      /keepWaiting\s+in Receiver: Receiving was Confirming/,
    );
    await code.screenshot('debugger');
  });

  test('the keyboard steps the panel, and the debugger follows', async () => {
    const panel = await code.panel();
    const step = async () => parseInt(await panel.locator('.position').innerText());
    const start = await step();
    onTestFinished(async () => {
      await code.page.locator('.debug-toolbar .codicon-debug-stop').click();
      await code.page.locator('.debug-toolbar').waitFor({ state: 'hidden' });
      await code.command('Remove All Breakpoints');
      await code.command('View: Toggle Primary Side Bar Visibility');
    });
    await panel.locator('.canvas').click({ position: { x: 3, y: 3 } });
    for (const count of [1, 2, 3]) {
      await code.page.keyboard.press('ArrowRight');
      await expect.poll(step, WAIT).toBe(start + count);
      const rule = await panel.locator('.fired-rule').innerText();
      await frame(`rule ${rule}`).waitFor();
      await code.page
        .locator('.view-line', { hasText: new RegExp(`rule\\W+${rule}`) })
        .first()
        .waitFor();
      // The debugger takes the keyboard, and the panel takes it back.
      await code.page.waitForTimeout(1500);
      await expect.poll(() => panel.evaluate(() => document.hasFocus()), WAIT).toBe(true);
    }
  });

  test('a link broken by hand is saved as a scenario, and the panel outlasts a reload', async () => {
    let panel = await code.panel();
    await panel.getByLabel('Break, heal or send by hand').click();
    await panel.getByRole('button', { name: 'Break', exact: true }).click();
    await panel.getByText('Save as scenario (1)').waitFor();
    const time = await panel.getByLabel('Go to a time').inputValue();
    await Promise.all([code.page.waitForEvent('load'), code.command('Developer: Reload Window')]);
    panel = await code.panel();
    await expect.poll(() => panel.getByLabel('Go to a time').inputValue(), WAIT).toBe(time);
    await panel.getByText('Save as scenario (1)').click();
    await code.line('figure-1.hop', 'scenario ReceiverGoesQuietByHand extends ReceiverGoesQuiet').waitFor();
    await code.line('figure-1.hop', 's break S - B').waitFor();
    await code.command('File: Revert File');
  });
});

describe.each([
  ['figure-1.hop', 9, '3.266'],
  ['hundred-nodes.hop', 100, '60'],
])('every view of %s', (file, nodes, time) => {
  test('fits 500 pixels, and draws only what is in view', async () => {
    onTestFinished(() => code.page.setViewportSize({ width: 1500, height: 920 }));
    await code.open(file);
    await lens(file, 'Step').click();
    const panel = await code.panel();
    await expect.poll(() => panel.locator('.node').count(), WAIT).toBe(nodes);
    // The panel may still show the run before.
    await panel.locator('.position', { hasText: /^1 \// }).waitFor();
    await panel.getByLabel('Go to a time').fill(time);
    await panel.getByLabel('Go to a time').press('Enter');
    await expect
      .poll(async () => parseFloat(await panel.getByLabel('Go to a time').inputValue()), WAIT)
      .toBeGreaterThan(Number(time) - 0.5);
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
        for (const name of [list, detail]) await panel.getByRole('tab', { name }).click();
        await expect.poll(() => panel.locator('[role=option]').count(), WAIT).toBeGreaterThan(3);
        expect(await panel.locator('[role=option]').count()).toBeLessThan(20);
        const widths = await panel.evaluate(() => [document.body.scrollWidth, document.body.clientWidth]);
        expect(widths[0]).toBe(widths[1]);
        expect(widths[1]).toBeLessThan(width === 1050 ? 510 : 800);
        if (theme) await code.screenshot(`${nodes} ${theme} ${detail}`, 'iframe.webview');
      }
      await code.page.setViewportSize({ width: 1500, height: 920 });
    }
  });
});

describe('writing a variant', () => {
  const FILE = 'my-aodv.hop';
  const suggestion = (text: string) =>
    code.page.locator('.suggest-widget .monaco-list-row', { hasText: text }).first();

  test('New Variant writes a file, in which completion, a quick fix and rename work', async () => {
    await code.command('View: Close All Editor Groups');
    await code.command('Hopstep: New Variant...');
    await code.pick('Aodv');
    await expect.poll(() => code.input.inputValue(), WAIT).toBe('MyAodv');
    await code.page.keyboard.press('Enter');
    await code.line(FILE, 'protocol MyAodv extends Aodv').waitFor();
    await lens(FILE, 'Step').waitFor();

    await code.select('count handovers');
    await code.page.keyboard.press('End');
    await code.page.keyboard.type('\nlog data.dest', { delay: 40 });
    await suggestion('destination').click();
    await code.line(FILE, 'log data.destination').waitFor();

    await code.page.keyboard.insertText(', requestIt');
    await code.editor(FILE).locator('.squiggly-error').waitFor();
    await code.page.keyboard.press('Escape');
    await code.command('Auto Fix...');
    await code.line(FILE, ', requestId').waitFor();

    await code.select('rule noteHandover');
    await code.page.keyboard.press('ArrowRight');
    await code.page.keyboard.press('F2');
    await code.page.locator('.rename-box input').fill('peek');
    await code.page.keyboard.press('Enter');
    await code.line(FILE, 'expect fired peek at S').waitFor();
  });

  test('Override Rule copies a rule in, and the diagram and the effective protocol follow', async () => {
    await code.command('Hopstep: Override Rule...');
    await code.pick('giveUpDiscovery');
    await code.line(FILE, 'override rule giveUpDiscovery').waitFor();
    await code.command('Hopstep: Show State Diagram');
    const page = await code.webview('.machine');
    await code.select('override rule giveUpDiscovery');
    await code.page.keyboard.insertText('rule lastWord before giveUpDiscovery');
    await page.locator('text', { hasText: 'lastWord' }).waitFor();
    await code.screenshot('variant');
    await page.getByLabel('Save Discovery as SVG').click();
    await code.page.locator('.quick-input-action a', { hasText: 'OK' }).click();
    const saved = () => readFile(join(code.folder, 'Discovery.svg'), 'utf8').catch(() => '');
    await expect.poll(saved, WAIT).toMatch(/^<svg xmlns=.*lastWord/);

    await code.open(FILE);
    await code.command('Hopstep: Show Effective Protocol');
    await code.page
      .locator('.monaco-diff-editor .view-line', { hasText: /from\sMyAodv/ })
      .first()
      .waitFor();
    await code.screenshot('effective');
    await code.command('View: Close Editor');
    await code.command('View: Close Editors in Other Groups');
  });

  test('the Test Explorer runs its scenario, shows a failure at its line, and covers rules', async () => {
    await code.open(FILE);
    await code.command('Testing: Focus on Test Explorer View');
    await code.page.locator('.test-explorer .monaco-list-row', { hasText: FILE }).waitFor();
    await code.command('Test: Run Tests in Current File');
    await code
      .editor(FILE)
      .locator('.codicon-testing-passed-icon')
      .or(code.page.locator('.test-explorer .codicon-testing-passed-icon'))
      .first()
      .waitFor();
    await code.open(FILE);
    await code.select('== sent');
    await code.page.keyboard.insertText('== 0');
    await code.command('Test: Run Tests with Coverage in Current File');
    await code.page
      .locator('.monaco-list-row', { hasText: /aodv\.hop.*\d+%/ })
      .first()
      .waitFor();
    await code.page.getByText('expected counted(handovers) == 0, but it was 38 == 0').first().waitFor();
    await code.screenshot('tests');
  });
});

test('an experiment runs from its code lens, and a run in its report opens in the panel', async () => {
  await code.command('View: Close All Editor Groups');
  await code.open('first-experiment.hop');
  await lens('first-experiment.hop', 'Run experiment').click();
  const report = await code.webview('h1.experiment');
  expect(await report.locator('img').count()).toBe(3);
  await code.screenshot('report');
  await report.getByRole('link', { name: 'AomdvWithReports' }).nth(1).click();
  await (await code.panel()).locator('.run-name', { hasText: 'Aomdv, seed 2' }).waitFor();
});

test('a protocol is exported from the editor', async () => {
  await code.open('guarded.hop');
  await code.command('Hopstep: Export Protocol...');
  await code.pick('JavaScript module');
  await expect.poll(() => code.input.inputValue(), WAIT).toMatch(/Picky-js$/);
  await code.page.keyboard.press('Enter');
  await code.page.getByText('Exported Picky to').first().waitFor();
  expect(await readFile(join(code.folder, 'Picky-js/handlers.js'), 'utf8')).toContain('function refuseNear(');
});

test('a flood without end leaves the editor free, is refused on ideal links, and ends with an edit', async () => {
  await code.command('View: Close All Editor Groups');
  await code.open('flood.hop');
  await lens('flood.hop', 'Step').click();
  const panel = await code.panel();
  await panel.locator('.position', { hasText: '…' }).waitFor();
  await panel.getByLabel('Step (Right)').click();
  await panel.locator('.position', { hasText: /^2 \/.*…/ }).waitFor();

  await code.open('flood.hop');
  await code.select('medium wifi');
  await code.page.keyboard.insertText('medium ideal');
  await panel.locator('.problem', { hasText: 'is a flood growing without end?' }).waitFor();
  await code.screenshot('flood');

  await code.select('when true');
  await code.page.keyboard.insertText('when false');
  await panel.locator('.position', { hasText: /\/ 16$/ }).waitFor();
  expect(await panel.locator('.problem').count()).toBe(0);
  await code.command('File: Revert File');
  await code.command('View: Close All Editor Groups');
});

test("the Test Explorer's Debug opens the scenario in the debugger", async () => {
  await code.open('figure-1.hop');
  await code.select('scenario Figure1');
  await code.editor('figure-1.hop').locator('.testing-run-glyph').first().waitFor();
  await code.command('Test: Debug Test at Cursor');
  await code.page.locator('.debug-top-stack-frame-line').first().waitFor({ state: 'attached' });
  await code.page.locator('.tab', { hasText: 'Hopstep: Figure1' }).waitFor();
  await code.command('Debug: Stop');
});

test('the language server comes back after a crash', async () => {
  const servers = () =>
    spawnSync('pgrep', ['-g', String(code.group), '-f', 'language-server.cjs'], {
      encoding: 'utf8',
    }).stdout.trim();
  const crashed = servers();
  expect(crashed).toMatch(/^\d+$/);
  process.kill(Number(crashed), 'SIGKILL');
  await expect.poll(servers, WAIT).toMatch(new RegExp(`^(?!${crashed}$)\\d+$`));
  await code.open('guarded.hop');
  await code.select('data.hops');
  await code.page.keyboard.insertText('data.hop');
  await code.editor('guarded.hop').locator('.squiggly-error').waitFor();
});
