// The editor keeps up with what changes around it: files, launch settings, and processes that end.

import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { WAIT, Workbench } from './workbench';

const MOVING = `import "hopstep/direct"

scenario Moving {
    protocol Direct
    medium wifi
    nodes 2
    movement file("places.tcl")
    run 1s
}
`;

const COUNTING = `protocol Counting {
    param STEP = 1
    var total = 0
    action add() {
        total += STEP
    }
    rule begin on start {
        add()
        total += 100
    }
}

scenario Pair {
    protocol Counting
    links { A - B }
    run 1s
}
`;

const ENDLESS = `experiment Endless {
    scenario Long
    compare Ticking
    seeds 1..2
}

scenario Long {
    protocol Ticking
    links { A - B }
    run 2000h
}

protocol Ticking {
    timer tick
    rule begin on start { start tick after 1ms }
    rule again on timer tick { start tick after 1ms }
}
`;

const launchFile = (settings: object) =>
  JSON.stringify({
    configurations: [
      { type: 'hopstep', request: 'launch', name: 'Count', program: 'counting.hop', ...settings },
    ],
  });

let code: Workbench;

beforeAll(async () => {
  code = await Workbench.start({
    'moving.hop': MOVING,
    'counting.hop': COUNTING,
    'endless.hop': ENDLESS,
    'untidy.hop': 'protocol Untidy {\nvar first=1\nvar second=2\n}\n',
    '.vscode/launch.json': launchFile({ seed: 3 }),
  });
});
afterEach(async ({ task }) => {
  if (task.result?.state === 'fail') await code.screenshot(`failed ${task.name}`);
});
afterAll(() => code?.close());

const errors = (count: number) =>
  code.page.locator('#status\\.problems', { hasText: new RegExp(`^\\s*${count}\\s`) }).waitFor();

test('"There is no file" goes from the text and from the panel when the file is made', async () => {
  await code.open('moving.hop');
  await errors(1);
  await code.lens('moving.hop', 'Step').click();
  await code.webview('.problem:has-text("There is no file")');
  const places = [0, 1].map(node => `$node_(${node}) set X_ ${node}0\n$node_(${node}) set Y_ 0\n`);
  writeFileSync(join(code.folder, 'places.tcl'), places.join(''));
  await errors(0);
  expect(await (await code.panel('Moving')).locator('.problem').count()).toBe(0);
  await code.closeAll();
});

test('Format Selection tidies one line, and a symbol of a closed file is found', async () => {
  await code.open('untidy.hop');
  await code.select('untidy.hop', 'first=1');
  await code.command('Format Selection');
  await code.line('untidy.hop', 'var first = 1').waitFor();
  await code.command('File: Save');
  await expect
    .poll(() => readFileSync(join(code.folder, 'untidy.hop'), 'utf8'), WAIT)
    .toBe('protocol Untidy {\n    var first = 1\nvar second=2\n}\n');
  await code.command('Go to Symbol in Workspace...');
  await code.pick('Ticking', '#Ticking');
  await code.focused('endless.hop');
  await code.page.locator('.statusbar-item', { hasText: 'Ln 13, Col 10' }).waitFor();
  await code.closeAll();
});

test('the errors of a text that is not saved go with it', async () => {
  await code.open('untidy.hop');
  await code.replace('untidy.hop', 'second=2', 'second=nothing');
  await errors(1);
  await code.command('View: Close Editor');
  await code.page.getByRole('button', { name: "Don't Save" }).click();
  await errors(0);
});

test('Step Over stops at a breakpoint in the call, and Restart takes up a changed launch.json', async () => {
  const row = (view: string, text: RegExp) =>
    code.page.locator(`.debug-${view} .monaco-list-row`, { hasText: text });
  await code.open('counting.hop');
  await code.page.keyboard.press('F5');
  const panel = await code.panel('Pair');
  await panel.locator('.run-name', { hasText: 'seed 3' }).waitFor();
  await row('call-stack', /rule begin.*7:/).waitFor();
  await code.line('counting.hop', 'total += STEP').click();
  await code.focused('counting.hop');
  await code.page.keyboard.press('F9');
  await code.editor('counting.hop').locator('.codicon-debug-breakpoint').waitFor();
  await code.page.keyboard.press('F10');
  await row('call-stack', /rule begin.*8:/).waitFor();
  await code.page.keyboard.press('F10');
  await row('call-stack', /add\(\).*5:/).waitFor();

  // The list of configurations shows when VS Code has read the file again.
  const settings = { seed: 4, set: { STEP: 5 } };
  const changed = JSON.parse(launchFile(settings));
  changed.configurations.push({ ...changed.configurations[0], name: 'Second' });
  writeFileSync(join(code.folder, '.vscode/launch.json'), JSON.stringify(changed));
  await code.page
    .locator('.start-debug-action-item option', { hasText: 'Second' })
    .waitFor({ state: 'attached' });
  await code.page.locator('.debug-toolbar .codicon-debug-step-out').click();
  await row('call-stack', /rule begin.*9:/).waitFor();
  await code.page.locator('.debug-toolbar .codicon-debug-restart').click();
  await panel.locator('.run-name', { hasText: 'seed 4' }).waitFor();
  await row('call-stack', /add\(\).*5:/).waitFor();
  await code.page.keyboard.press('F10');
  await row('call-stack', /rule begin.*9:/).waitFor();
  await panel.locator('[data-table=variables] td.changed', { hasText: /^05$/ }).waitFor();
  await code.screenshot('restarted');
  await code.stopDebugging();
  await panel.locator('[data-table=variables] td.changed', { hasText: /^0105$/ }).waitFor();
  await code.closeAll();
});

test('an experiment runs in processes that end when it is cancelled, when it crashes, and with the window', async () => {
  const hosts = () => code.processes('worker-host.cjs');
  const begin = async () => {
    await expect.poll(hosts, WAIT).toEqual([]);
    await code.lens('endless.hop', 'Run experiment').click();
    await code.notification('0 of 2 runs');
    await expect.poll(() => hosts().length, WAIT).toBeGreaterThan(1);
  };
  await code.open('endless.hop');
  await begin();
  await (await code.notification('0 of 2 runs')).getByRole('button', { name: 'Cancel' }).click();
  await code.notification('Endless is cancelled');

  await begin();
  process.kill(code.processes('worker-host.cjs', '--oldest')[0], 'SIGKILL');
  await code.notification('Endless has stopped: its process was ended by SIGKILL');

  await begin();
  await Promise.all([code.page.waitForEvent('load'), code.command('Developer: Reload Window')]);
  await expect.poll(hosts, WAIT).toEqual([]);
});
