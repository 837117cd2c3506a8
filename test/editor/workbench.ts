// Drives a real VS Code (code-server, in headless Chromium) with the packaged extension installed.

import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { homedir, tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { chromium } from 'playwright-core';
import type { Page } from 'playwright-core';
import { afterEach, expect, vi } from 'vitest';

const ROOT = join(import.meta.dirname, '../..');
const VSCODE = process.env.HOPSTEP_VSCODE ?? join(homedir(), '.cache/hopstep/vscode');
const SHOTS = join(ROOT, '.cache/screenshots');

/** How long a condition may take on a busy machine. No test waits for time to pass. */
export const WAIT = { timeout: 150_000 };

const SETTINGS = {
  'telemetry.telemetryLevel': 'off',
  'extensions.autoCheckUpdates': false,
  'extensions.autoUpdate': false,
  'extensions.ignoreRecommendations': true,
  'workbench.enableExperiments': false,
  'workbench.startupEditor': 'none',
  'workbench.tips.enabled': false,
  // VS Code moves the keyboard on timers, as to a walkthrough's step, and that would close the palette.
  'workbench.quickOpen.closeOnFocusLost': false,
  'workbench.colorTheme': 'Default Dark Modern',
  'json.schemaDownload.enable': false,
  'remote.autoForwardPorts': false,
  'security.workspace.trust.startupPrompt': 'never',
  'git.enabled': false,
  'files.autoSave': 'off',
  'editor.minimap.enabled': false,
  'editor.stickyScroll.enabled': false,
  'terminal.integrated.hideOnStartup': 'always',
};

function write(path: string, text: string) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
}

/** The editor draws spaces as U+00A0. */
export const spaced = (text: string) =>
  new RegExp(text.replace(/[.*+?^${}()|[\]\\]/g, '\\$&').replaceAll(' ', '\\s'));

let current: Workbench | undefined;

// A test that timed out says only what it waited for. The window shows why.
afterEach(async ({ task }) => {
  if (task.result?.state !== 'fail' || !current) return;
  await current.screenshot(`failed-${task.id}`);
  console.error('Notifications:', await current.page.locator('.notification-toast').allTextContents());
});

export class Workbench {
  constructor(
    readonly page: Page,
    readonly folder: string,
    /** The process group of this VS Code and all that it starts. */
    readonly group: number,
    readonly close: () => Promise<void>,
  ) {}

  /** Opens a folder with the examples and these files, or with `files` undefined an empty window. */
  static async start(files?: Record<string, string>, { trusted = true, settings = {} } = {}) {
    execFileSync('bash', [join(import.meta.dirname, 'install-vscode.sh'), VSCODE], { stdio: 'inherit' });
    const home = mkdtempSync(join(tmpdir(), 'hopstep-editor-'));
    const folder = join(home, 'my protocols');
    cpSync(join(ROOT, 'examples'), folder, { recursive: true });
    for (const [name, text] of Object.entries(files ?? {})) write(join(folder, name), text);
    write(join(home, 'data/User/settings.json'), JSON.stringify({ ...SETTINGS, ...settings }));

    const bin = join(VSCODE, 'bin/code-server');
    const common = [
      '--config',
      join(VSCODE, 'config.yaml'),
      '--user-data-dir',
      join(home, 'data'),
      '--extensions-dir',
      join(home, 'extensions'),
    ];
    const env = { PATH: process.env.PATH, HOME: home, TMPDIR: home, EXTENSIONS_GALLERY: '{}' };
    execFileSync(bin, [...common, '--install-extension', join(ROOT, 'hopstep.vsix')], { env });
    const flags = [
      'telemetry',
      'update-check',
      'getting-started-override',
      'proxy',
      ...(trusted ? ['workspace-trust'] : []),
    ].map(name => `--disable-${name}`);
    const server = spawn(bin, [...common, '--auth', 'none', '--bind-addr', '127.0.0.1:0', ...flags], {
      env,
      detached: true,
    });
    const exited = once(server, 'exit');
    const stop = () =>
      server.exitCode === null && server.signalCode === null && process.kill(-server.pid!, 'SIGKILL');
    process.once('exit', stop);
    let log = '';
    const url = await new Promise<string>((resolve, reject) => {
      server.stdout.on('data', chunk => {
        const match = /HTTP server listening on (http:\S+)/.exec((log += chunk));
        if (match) resolve(match[1]);
      });
      exited.then(() => reject(new Error(`code-server exited:\n${log}`)));
    });

    const browser = await chromium.launch({
      executablePath:
        process.env.CHROMIUM ??
        execFileSync('sh', ['-c', 'command -v chromium'], { encoding: 'utf8' }).trim(),
      args: ['--disable-gpu', '--disable-quic', '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'],
    });
    const page = await (
      await browser.newContext({ viewport: { width: 1500, height: 920 }, locale: 'en-US' })
    ).newPage();
    page.setDefaultTimeout(WAIT.timeout);
    await page.goto(files ? `${url}?folder=${encodeURIComponent(folder)}` : `${url}?ew=true`);
    await page
      .locator(files ? '.explorer-folders-view .monaco-list-row' : '.statusbar-item')
      .first()
      .waitFor();
    return (current = new Workbench(page, folder, server.pid!, async () => {
      current = undefined;
      await browser.close();
      stop();
      await exited;
      rmSync(home, { recursive: true, force: true, maxRetries: 5 });
    }));
  }

  /** The webview that has this element. */
  webview(selector: string) {
    return vi.waitFor(async () => {
      for (const frame of this.page.frames()) {
        // A frame may go while it is asked.
        const count =
          frame.parentFrame() &&
          (await frame
            .locator(selector)
            .count()
            .catch(() => 0));
        if (count) return frame;
      }
      throw new Error(`No webview has ${selector}.`);
    }, WAIT);
  }

  /** The panel, once it shows a run of this scenario. Until then it may show the run before. */
  panel(scenario = '') {
    return this.webview(scenario ? `.run-name[title^="${scenario} under"]` : '.run-name');
  }

  /** The panel of a run that has just been opened. Showing its first rule's file can take the keyboard from a field. */
  async openedPanel(scenario = '') {
    const panel = await this.panel(scenario);
    await expect.poll(() => this.highlighted('.hop'), WAIT).toContain('rule');
    return panel;
  }

  editor(name: string) {
    return this.page.locator(`.monaco-editor[data-uri$="${name}"]`).first();
  }

  line(name: string, text: string) {
    return this.editor(name)
      .locator('.view-line', { hasText: spaced(text) })
      .first();
  }

  lens(name: string, title: string) {
    return this.editor(name).locator('.codelens-decoration a', { hasText: title }).first();
  }

  /** Waits until keys go to this file's text. */
  focused(name: string) {
    return this.editor(name)
      .locator('.inputarea:focus, .native-edit-context:focus')
      .waitFor({ state: 'attached' });
  }

  get input() {
    return this.page.locator('.quick-input-widget .quick-input-box input');
  }

  /** Only a row with a highlight belongs to the list that the typed text has filtered. */
  async pick(label: string, typed = label) {
    await this.input.waitFor();
    // In one step, because keys would go to whatever takes the keyboard meanwhile.
    await this.input.evaluate((input, text) => {
      input.value = text;
      input.dispatchEvent(new Event('input'));
    }, typed);
    await this.page
      .locator('.quick-input-list .monaco-list-row:has(.highlight)')
      .filter({ has: this.page.getByText(label, { exact: true }) })
      .first()
      .click();
  }

  private openPalette() {
    return this.page.locator('.command-center-center').click();
  }

  async command(title: string) {
    await this.openPalette();
    await this.pick(title, `>${title}`);
  }

  /** Opens a file of the folder in the first group, with the cursor at its start. */
  async open(name: string) {
    await this.command('View: Focus First Editor Group');
    await this.openPalette();
    await this.pick(name, `${name}:1`);
    await this.focused(name);
    await this.page.locator('.statusbar-item', { hasText: /Ln 1, Col 1$/ }).waitFor();
  }

  /** Selects the next match in a file that has the keyboard, or is about to. */
  async select(name: string, text: string) {
    const find = this.editor(name).locator('.find-widget.visible');
    await this.focused(name);
    await this.page.keyboard.press('Control+f');
    await find.locator('.find-part textarea:focus').fill(text);
    await this.page.locator('.statusbar-item', { hasText: `(${text.length} selected)` }).waitFor();
    await find.locator('.matchesCount', { hasText: /\d+ of/ }).waitFor();
    // Escape would go to a notification first.
    await find.locator('.codicon-widget-close').click();
    await this.focused(name);
  }

  async replace(name: string, text: string, replacement: string) {
    await this.select(name, text);
    await this.page.keyboard.insertText(replacement);
  }

  /** Takes back the edits of a file. */
  async revert(name: string) {
    await this.open(name);
    await this.command('File: Revert File');
    await this.page.locator('.tab.dirty', { hasText: name }).waitFor({ state: 'detached' });
  }

  async closeAll() {
    await this.command('View: Close All Editor Groups');
    await expect.poll(() => this.page.locator('.tab, iframe.webview').count(), WAIT).toBe(0);
  }

  async stopDebugging() {
    await this.page.locator('.debug-toolbar .codicon-debug-stop').click();
    await this.page.locator('.debug-toolbar').waitFor({ state: 'hidden' });
  }

  /** A webview must be open: it is the last to get the theme. */
  async theme(name: string) {
    await this.command('Preferences: Color Theme');
    await this.pick(name);
    await this.webview(`body[data-vscode-theme-name="${name}"]`);
  }

  /**
   * Waits for a notification in the centre, and opens that. Use it where several come in a row:
   * VS Code shows at most three toasts in 800 ms.
   */
  notification(text: string) {
    const centre = this.page.locator('.notifications-center.visible');
    const row = centre.locator('.notification-list-item', { hasText: text });
    return vi.waitFor(async () => {
      // The centre closes when its last notification goes.
      if (!(await centre.count())) await this.page.locator('[id="status.notifications"]').click();
      if (!(await row.count())) throw new Error(`No notification says "${text}".`);
      return row;
    }, WAIT);
  }

  /** The ids of this VS Code's processes that run a script. */
  processes(script: string, ...flags: string[]) {
    const { stdout } = spawnSync('pgrep', [...flags, '-g', String(this.group), '-f', script], {
      encoding: 'utf8',
    });
    return stdout.split('\n').filter(Boolean).map(Number);
  }

  async screenshot(name: string, selector = 'body') {
    await this.page
      .locator(selector)
      .first()
      .screenshot({ path: join(SHOTS, `${name}.png`) });
  }

  /** The text of the lines that have the fired rule's highlight. */
  highlighted(name: string) {
    return this.editor(name).evaluate(editor => {
      const marked = [...editor.querySelectorAll('.view-overlays > div')].filter(overlay =>
        [...overlay.children].some(mark => getComputedStyle(mark).borderLeftWidth === '3px'),
      );
      const top = line => parseFloat(line.style.top);
      const lines = [...editor.querySelectorAll('.view-line')].filter(line =>
        marked.some(overlay => top(overlay) === top(line)),
      );
      return lines
        .sort((a, b) => top(a) - top(b))
        .map(line => line.textContent!.replaceAll('\u00A0', ' '))
        .join('\n');
    });
  }
}
