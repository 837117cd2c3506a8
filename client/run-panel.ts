import * as vscode from 'vscode';
import type { FromPanel, Layout, PanelMemory, RunTarget, ToPanel } from '../server/messages/panel';
import { isScript } from '../server/messages/script-name';
import type { FromWorker, ToWorker } from '../server/messages/worker';
import { startDebugging } from './debug-configuration';
import { DebugRelay } from './debug-relay';
import type { LanguageServer } from './language-client';
import { RuleMarks } from './rule-marks';
import { RunWorker } from './run-worker';
import { saveEdits } from './save-edits';
import { saveSvg } from './save-svg';
import { reveal } from './spans';
import { loadPage } from './webview-page';

export const PANEL_TYPE = 'hopstep.panel';
const LAYOUT_KEY = 'panelLayout';
const RERUN_DELAY_MS = 400;

/** The window's one panel, the run that it shows, and the marks that go with it in the editor. */
export class RunPanel implements vscode.Disposable, vscode.WebviewPanelSerializer<PanelMemory> {
  target: RunTarget | undefined;
  private panel: vscode.WebviewPanel | undefined;
  private readonly worker: RunWorker;
  private readonly marks = new RuleMarks();
  private readonly listeners = vscode.Disposable.from(
    vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
      if (contentChanges.length > 0 && !isScript(document.uri.path)) this.noteChange([document.uri]);
    }),
    // A script is read from the disk.
    vscode.workspace.onDidSaveTextDocument(({ uri }) => {
      if (isScript(uri.path)) this.noteChange([uri]);
    }),
    // An error can go without an edit, as when a missing file is made.
    vscode.languages.onDidChangeDiagnostics(({ uris }) => {
      if (this.failedToCompile) this.noteChange(uris);
    }),
  );
  private sources = new Set<string>();
  private edits: string[] = [];
  private problem: ToPanel | undefined;
  private failedToCompile = false;
  /** The editor follows the opening and the reader's own steps, but not a rerun: then they are typing. */
  private follows = false;
  private rerunTimer: NodeJS.Timeout | undefined;
  private compilations = 0;
  private relay: DebugRelay | undefined;

  constructor(
    private readonly extension: vscode.Uri,
    private readonly server: LanguageServer,
    private readonly memory: vscode.Memento,
  ) {
    this.worker = new RunWorker(
      vscode.Uri.joinPath(extension, 'dist', 'worker.cjs').fsPath,
      message => this.fromWorker(message),
      reason => {
        this.relay?.end();
        this.fromWorker({
          kind: 'problem',
          message: `The run has crashed: ${reason}. Run it again, or make it smaller.`,
        });
      },
    );
  }

  /** Where files open: never on top of the panel. */
  private get sourceColumn(): vscode.ViewColumn {
    return this.panel?.viewColumn === vscode.ViewColumn.One ? vscode.ViewColumn.Two : vscode.ViewColumn.One;
  }

  /** Resolves to what keeps the target from running, if anything does. A debugger shows the first rule itself. */
  async open(target: RunTarget, forDebugger = false): Promise<string | undefined> {
    const shown = vscode.window.visibleTextEditors.find(
      ({ document, viewColumn }) =>
        document.uri.toString() === target.uri && viewColumn !== this.panel?.viewColumn,
    );
    // A mere preview would be replaced as soon as a rule of another file is shown.
    await vscode.window.showTextDocument(vscode.Uri.parse(target.uri), {
      preview: false,
      viewColumn: shown?.viewColumn ?? this.sourceColumn,
    });
    if (this.panel) this.panel.reveal();
    else await this.create();
    const started = this.start(target, forDebugger ? 0 : undefined, []);
    this.follows = !forDebugger;
    return started;
  }

  async deserializeWebviewPanel(panel: vscode.WebviewPanel, memory: PanelMemory | undefined): Promise<void> {
    if (!memory?.target || this.panel) return panel.dispose();
    this.adopt(panel);
    void this.start(memory.target, memory.step ?? 0, memory.edits ?? []);
  }

  /** Its group is locked, so that no file that the debugger opens lands on top of it. */
  private async create(): Promise<void> {
    this.adopt(
      vscode.window.createWebviewPanel(PANEL_TYPE, 'Hopstep', vscode.ViewColumn.Beside, {
        retainContextWhenHidden: true,
      }),
    );
    await vscode.commands.executeCommand('workbench.action.lockEditorGroup');
  }

  private adopt(panel: vscode.WebviewPanel): void {
    this.panel = panel;
    panel.onDidDispose(() => this.close());
    loadPage(panel.webview, this.extension, 'panel', (message: FromPanel) => this.fromPanel(message));
  }

  /** Without a step, at the first firing. */
  private start(target: RunTarget, step: number | undefined, edits: string[]): Promise<string | undefined> {
    this.stopRun();
    return this.show(target, step, edits);
  }

  /** Runs from the start for a debugger that stays connected. Resolves as `open` does. */
  restart(target: RunTarget, keepEdits: boolean): Promise<string | undefined> {
    return this.show(target, 0, keepEdits ? this.edits : []);
  }

  private show(target: RunTarget, step: number | undefined, edits: string[]): Promise<string | undefined> {
    clearTimeout(this.rerunTimer);
    this.target = target;
    this.sources = new Set([target.uri]);
    this.follows = false;
    this.post({ kind: 'target', target });
    return this.load({ step, edits });
  }

  private async load(
    position: Pick<ToWorker & { kind: 'load' }, 'step' | 'edits'> = {},
  ): Promise<string | undefined> {
    const { target } = this;
    const compilation = ++this.compilations;
    if (!target) return undefined;
    const result = await this.server
      .request('hopstep/compile', target)
      .catch(error => ({ problem: String(error), span: undefined }));
    if (compilation !== this.compilations || !this.panel) return undefined;
    this.failedToCompile = 'problem' in result;
    if ('problem' in result) {
      if (result.span) this.sources.add(result.span.uri);
      this.fromWorker({ kind: 'problem', message: result.problem, span: result.span });
      return result.problem;
    }
    this.target = result.run.target;
    this.sources = new Set([target.uri, ...Object.keys(result.run.sources)]);
    this.panel.title = `Hopstep: ${result.run.target.scenario}`;
    this.worker.post({ kind: 'load', run: result.run, ...position });
    return undefined;
  }

  private noteChange(uris: readonly vscode.Uri[]): void {
    if (!uris.some(uri => this.sources.has(uri.toString()))) return;
    this.follows = false;
    clearTimeout(this.rerunTimer);
    this.rerunTimer = setTimeout(() => void this.load(), RERUN_DELAY_MS);
  }

  private post(message: ToPanel): void {
    void this.panel?.webview.postMessage(message);
  }

  private fromWorker(message: FromWorker): void {
    if (message.kind === 'debugger') return this.relay?.fromWorker(message.message);
    if (message.kind === 'problem') this.problem = message;
    if (message.kind === 'info') [this.problem, this.edits] = [undefined, message.info.edits];
    this.post(message);
    // While the text has errors, the old run's places no longer fit it.
    if (this.problem && message !== this.problem) return;
    this.marks.update(message);
    if (message.kind !== 'view' || !this.follows) return;
    this.follows = false;
    if (this.marks.current) void reveal(this.marks.current.extent, this.sourceColumn, false);
  }

  private fromPanel(message: FromPanel): void {
    switch (message.kind) {
      case 'ready':
        this.post({ kind: 'layout', layout: this.memory.get<Layout>(LAYOUT_KEY, {}) });
        if (this.target) this.post({ kind: 'target', target: this.target });
        if (this.problem) this.post(this.problem);
        else this.worker.post({ kind: 'refresh' });
        break;
      case 'reveal':
        void reveal(message.span, this.sourceColumn, true);
        break;
      case 'rerun':
        void this.load();
        break;
      case 'saveEdits':
        if (this.target) void saveEdits(this.target, this.edits, this.sourceColumn, this.server);
        break;
      case 'saveSvg':
        if (this.target) void saveSvg(vscode.Uri.parse(this.target.uri), message.name, message.svg);
        break;
      case 'layout':
        void this.memory.update(LAYOUT_KEY, message.layout);
        break;
      case 'debug':
        if (this.target && !this.relay?.connected) void startDebugging(this.target, true);
        break;
      default:
        if (!this.relay?.connected)
          this.follows ||= ['goTo', 'goToTime', 'move', 'showGroup'].includes(message.kind);
        this.worker.post(message);
    }
  }

  private stopRun(): void {
    clearTimeout(this.rerunTimer);
    this.relay?.end();
    this.worker.stop();
    this.marks.clear();
  }

  connectDebugger(reload: ConstructorParameters<typeof DebugRelay>[1]): DebugRelay {
    this.relay?.end();
    return (this.relay = new DebugRelay(message => this.worker.post({ kind: 'debugger', message }), reload));
  }

  private close(): void {
    this.stopRun();
    this.sources.clear();
    [this.panel, this.target, this.problem] = [undefined, undefined, undefined];
  }

  dispose(): void {
    this.worker.stop();
    this.marks.dispose();
    this.listeners.dispose();
  }
}
