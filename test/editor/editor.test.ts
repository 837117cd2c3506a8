import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { WAIT, Workbench } from './workbench';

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

let code: Awaited<ReturnType<typeof Workbench.start>>;

beforeAll(async () => {
  const brief = (await readFile('examples/first-experiment.hop', 'utf8'))
    .replace('seeds 1..5', 'seeds 1..2')
    .replace('run 60s', 'run 15s');
  code = await Workbench.start({ 'guarded.hop': GUARDED, 'flood.hop': FLOOD, 'brief.hop': brief });
  await code.command('View: Toggle Primary Side Bar Visibility');
});
afterEach(async ({ task }) => {
  if (task.result?.state !== 'fail') return;
  await code.screenshot(`failed ${task.name}`);
  // It may have left something open.
  await code.page.keyboard.press('Escape');
});
afterAll(() => code?.close());

describe('writing and stepping', () => {
  test('a type error shows and clears', async () => {
    await code.open('guarded.hop');
    await code.replace('guarded.hop', '> 5', '> 5ms');
    await code.editor('guarded.hop').locator('.squiggly-error').waitFor();
    // The text arrives key by key, and F8 keeps showing the error of a half-typed guard if it meets one.
    const shownError = async () => {
      await code.page.keyboard.press('F8');
      return (await code.page.locator('.marker-widget .message').allInnerTexts()).join();
    };
    await expect.poll(shownError, WAIT).toContain('Cannot compare an int and a time');
    await code.page.keyboard.press('Escape');
    await code.revert('guarded.hop');
    await code.editor('guarded.hop').locator('.squiggly-error').waitFor({ state: 'detached' });
  });

  test("stepping highlights Box 1's rule at D, in the panel and in the read-only library", async () => {
    await code.open('figure-1.hop');
    await code.lens('figure-1.hop', 'Step').click();
    const panel = await code.openedPanel('Figure1');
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
    await code.focused('aodv.hop');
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
    await code.lens('guarded.hop', 'Step').click();
    const panel = await code.panel('Line');
    await expect.poll(() => panel.locator('.node').count(), WAIT).toBe(3);
    await panel.getByLabel('Filter by rule').selectOption({ label: 'refuseNear' });
    await panel.getByText('No step passes the filters.').waitFor();

    await code.open('guarded.hop');
    await code.replace('guarded.hop', '> 5', '> 1');
    await expect.poll(() => panel.locator('.row', { hasText: 'refuseNear' }).count(), WAIT).toBe(4);
    expect(await panel.locator('.row').first().innerText()).toContain('drop Data #0 (<b>too near</b>)');
    await code.page.locator('.tab.dirty', { hasText: 'guarded.hop' }).waitFor();
    await code.revert('guarded.hop');
  });
});

describe('debugging', () => {
  const variable = (text: RegExp) =>
    code.page.locator('.debug-variables .monaco-list-row', { hasText: text });
  const frame = (text: string) => code.page.locator('.debug-call-stack .monaco-list-row', { hasText: text });

  const cell = (panel, table: string, column: string) =>
    panel.locator(`[data-table=${table}]`).evaluate((element, name) => {
      const index = [...element.rows[0].cells].findIndex(heading => heading.textContent === name);
      return element.rows[1].cells[index].lastChild.textContent;
    }, column);

  /** The library opens from the panel. */
  async function goToFirstFlood(panel) {
    await panel.getByLabel('Filter by rule').selectOption({ label: 'floodAgain' });
    await panel.locator('.row', { hasText: 'floodAgain' }).first().click();
    await frame('rule floodAgain').and(code.page.locator('.selected')).waitFor();
    await variable(/confirms\s*=\s*0/).waitFor();
    await panel.getByLabel('Filter by rule').selectOption({ label: 'All rules' });
  }

  test('after F5, the keyboard steps the panel and never leaves it, and the debugger follows', async () => {
    await code.open('figure-1.hop');
    await code.select('figure-1.hop', 'scenario ReceiverGoesQuiet');
    await code.page.keyboard.press('F5');
    await frame('rule startHello').waitFor();

    const panel = await code.panel('ReceiverGoesQuiet');
    await code.focused('aodv.hop');
    await goToFirstFlood(panel);
    const step = async () => parseInt(await panel.locator('.position').innerText());
    const start = await step();
    await panel.locator('.canvas').click({ position: { x: 3, y: 3 } });
    await expect.poll(() => panel.evaluate(() => document.hasFocus()), WAIT).toBe(true);
    await panel.evaluate(() => {
      window.blurs = 0;
      window.addEventListener('blur', () => window.blurs++);
    });
    let count = 0;
    // The first steps go to and fro between two files.
    for (const presses of [1, -1, 1, 12, 1]) {
      for (let press = 0; press < Math.abs(presses); press++)
        await code.page.keyboard.press(presses > 0 ? 'ArrowRight' : 'ArrowLeft');
      await expect.poll(step, WAIT).toBe(start + (count += presses));
      const rule = await panel.locator('.fired-rule').innerText();
      const node = await panel.locator('.step-summary .badge').innerText();
      await frame(`rule ${rule}`).and(code.page.locator('.selected')).waitFor();
      await variable(new RegExp(`This node, ${node}`)).waitFor();
      await code.page
        .locator('.view-line', { hasText: new RegExp(`rule\\W+${rule}`) })
        .first()
        .waitFor();
    }
    expect(await panel.evaluate(() => [window.blurs, document.hasFocus()])).toEqual([0, true]);
    await code.screenshot('keyboard');
  });

  // This comes second: once its box for a condition has been used, VS Code 1.100 takes the keyboard at the next change of file.
  test("Continue hits a conditional breakpoint in Box 3's rule, steps back, and says why not", async () => {
    onTestFinished(async () => {
      await code.stopDebugging();
      await code.command('Remove All Breakpoints');
      await code.command('View: Toggle Primary Side Bar Visibility');
    });
    const panel = await code.panel('ReceiverGoesQuiet');
    const bothShow = async (confirms: number) => {
      await variable(new RegExp(`confirms\\s*=\\s*${confirms}`)).waitFor();
      await expect.poll(() => cell(panel, 'Receiver', 'confirms'), WAIT).toBe(String(confirms));
    };
    await goToFirstFlood(panel);
    await code.line('rb-aomdv.hop', 'confirms += 1').click();
    await code.focused('rb-aomdv.hop');
    await code.command('Debug: Add Conditional Breakpoint...');
    await code.page.locator('.breakpoint-widget .monaco-editor.focused').waitFor();
    await code.page.keyboard.insertText('self == D && confirms == 2');
    await code.page.keyboard.press('Enter');
    await code.editor('rb-aomdv.hop').locator('.codicon-debug-breakpoint-conditional').waitFor();
    await code.page.keyboard.press('F5');
    await bothShow(2);
    await code.page.keyboard.press('F10');
    await bothShow(3);
    await code.screenshot('mid-rule');
    await code.page.locator('.debug-toolbar .codicon-debug-step-back').click();
    await bothShow(2);

    await panel.getByRole('tab', { name: 'Why' }).click();
    await expect
      .poll(() => panel.locator('.why li.failed').innerText(), WAIT)
      .toMatch(/keepWaiting\s+in Receiver: Receiving was Confirming/);
    await code.screenshot('debugger');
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
    await code.revert('figure-1.hop');
  });
});

describe('writing a variant', () => {
  const FILE = 'my-aodv.hop';
  const suggestion = (text: string) =>
    code.page.locator('.suggest-widget .monaco-list-row', { hasText: text }).first();

  test('New Variant writes a file, in which completion, a quick fix and rename work', async () => {
    await code.closeAll();
    await code.command('Hopstep: New Variant...');
    await code.pick('Aodv');
    await expect.poll(() => code.input.inputValue(), WAIT).toBe('MyAodv');
    await code.input.press('Enter');
    await code.line(FILE, 'protocol MyAodv extends Aodv').waitFor();
    await code.lens(FILE, 'Step').waitFor();

    await code.select(FILE, 'count handovers');
    await code.page.keyboard.press('End');
    await code.page.keyboard.type('\nlog data.');
    await suggestion('hops').waitFor();
    await code.page.keyboard.type('dest');
    await suggestion('hops').waitFor({ state: 'detached' });
    await suggestion('destination').click();
    await code.line(FILE, 'log data.destination').waitFor();

    await code.focused(FILE);
    await code.page.keyboard.insertText(', requestIt');
    await code
      .editor(FILE)
      .locator('.codicon-lightbulb-autofix, .codicon-gutter-lightbulb-auto-fix')
      .waitFor();
    await code.command('Auto Fix...');
    await code.line(FILE, ', requestId').waitFor();

    await code.select(FILE, 'rule noteHandover');
    await code.page.keyboard.press('ArrowRight');
    await code.page.keyboard.press('F2');
    await code.page.locator('.rename-box input:focus').fill('peek');
    await code.page.keyboard.press('Enter');
    await code.line(FILE, 'expect fired peek at S').waitFor();
  });

  test('Override Rule copies a rule in, and the diagram and the effective protocol follow', async () => {
    await code.command('Hopstep: Override Rule...');
    await code.pick('giveUpDiscovery');
    await code.line(FILE, 'override rule giveUpDiscovery').waitFor();
    await code.command('Hopstep: Show State Diagram');
    const page = await code.webview('.machine');
    await code.replace(FILE, 'override rule giveUpDiscovery', 'rule lastWord before giveUpDiscovery');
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
    await code.page.locator('.monaco-diff-editor').waitFor({ state: 'hidden' });
    await code.command('View: Close Editors in Other Groups');
    await code.page.locator('iframe.webview').waitFor({ state: 'detached' });
  });

  test('the Test Explorer runs its scenario, shows a failure at its line, and covers rules', async () => {
    await code.open(FILE);
    await code.command('Testing: Focus on Test Explorer View');
    await code.page.locator('.test-explorer .monaco-list-row', { hasText: FILE }).waitFor();
    await code.open(FILE);
    await code.command('Test: Run Tests in Current File');
    await code
      .editor(FILE)
      .locator('.codicon-testing-passed-icon')
      .or(code.page.locator('.test-explorer .codicon-testing-passed-icon'))
      .first()
      .waitFor();
    await code.open(FILE);
    await code.replace(FILE, '== sent', '== 0');
    await code.command('Test: Run Tests with Coverage in Current File');
    await code.page
      .locator('.monaco-list-row', { hasText: /aodv\.hop.*\d+%/ })
      .first()
      .waitFor();
    await code.page.getByText('expected counted(handovers) == 0, but it was 38 == 0').first().waitFor();
    await code.screenshot('tests');
    await code.revert(FILE);
  });
});

test('an experiment runs from its code lens, and a run in its report opens in the panel', async () => {
  await code.closeAll();
  await code.open('brief.hop');
  await code.lens('brief.hop', 'Run experiment').click();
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
  await code.input.press('Enter');
  await code.page.getByText('Exported Picky to').first().waitFor();
  expect(await readFile(join(code.folder, 'Picky-js/handlers.js'), 'utf8')).toContain('function refuseNear(');
});

test('a flood without end leaves the editor free, is refused on ideal links, and ends with an edit', async () => {
  await code.closeAll();
  await code.open('flood.hop');
  await code.lens('flood.hop', 'Step').click();
  const panel = await code.panel();
  await panel.locator('.position', { hasText: '…' }).waitFor();
  await panel.getByLabel('Step (Right)').click();
  await panel.locator('.position', { hasText: /^2 \/.*…/ }).waitFor();

  await code.open('flood.hop');
  await code.replace('flood.hop', 'medium wifi', 'medium ideal');
  await panel.locator('.problem', { hasText: 'is a flood growing without end?' }).waitFor();
  await code.screenshot('flood');

  await code.replace('flood.hop', 'when true', 'when false');
  await panel.locator('.position', { hasText: /\/ 16$/ }).waitFor();
  expect(await panel.locator('.problem').count()).toBe(0);
  await code.revert('flood.hop');
  await code.closeAll();
});

test("the Test Explorer's Debug opens the scenario in the debugger", async () => {
  await code.open('figure-1.hop');
  await code.select('figure-1.hop', 'scenario Figure1');
  await code.editor('figure-1.hop').locator('.testing-run-glyph').first().waitFor();
  await code.command('Test: Debug Test at Cursor');
  await code.page.locator('.debug-top-stack-frame-line').first().waitFor({ state: 'attached' });
  await code.page.locator('.tab', { hasText: 'Hopstep: Figure1' }).waitFor();
  await code.stopDebugging();
});

test('the language server comes back after a crash', async () => {
  const servers = () => code.processes('language-server.cjs');
  await expect.poll(servers, WAIT).toHaveLength(1);
  const [crashed] = servers();
  process.kill(crashed, 'SIGKILL');
  await expect.poll(() => servers().filter(pid => pid !== crashed), WAIT).toHaveLength(1);
  await code.open('guarded.hop');
  await code.replace('guarded.hop', 'data.hops', 'data.hop');
  await code.editor('guarded.hop').locator('.squiggly-error').waitFor();
});
