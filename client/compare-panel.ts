import * as vscode from 'vscode';
import type {
  CompareMemory,
  CompareTarget,
  CompareUpdate,
  FromComparePage,
  ToComparePage,
  ToCompareWorker,
} from '../server/messages/compare-panel';
import type { Declaration } from '../server/messages/language-server';
import { WorkerProcess } from '../server/messages/worker-process';
import { chooseAgainst, chooseCompareScenario, chooseSeed } from './compare-choices';
import type { LanguageServer } from './language-client';
import { reveal } from './spans';
import { loadPage } from './webview-page';

export const COMPARE_TYPE = 'hopstep.compare';
const RERUN_DELAY_MS = 400;

/** The window's one Compare view, and the worker that holds its two runs. */
export class ComparePanel implements vscode.Disposable, vscode.WebviewPanelSerializer<CompareMemory> {
  private panel: vscode.WebviewPanel | undefined;
  private target: CompareTarget | undefined;
  private worker: WorkerProcess | undefined;
  private problem: CompareUpdate | undefined;
  private sources = new Set<string>();
  /** A rerun returns to it. */
  private time = 0;
  private compilations = 0;
  private rerunTimer: NodeJS.Timeout | undefined;
  private readonly listener = vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
    if (contentChanges.length === 0 || !this.sources.has(document.uri.toString())) return;
    clearTimeout(this.rerunTimer);
    this.rerunTimer = setTimeout(() => void this.load(), RERUN_DELAY_MS);
  });

  constructor(
    private readonly extension: vscode.Uri,
    private readonly server: LanguageServer,
  ) {}

  async open(protocol: Declaration): Promise<void> {
    const scenario = await chooseCompareScenario(this.server, protocol);
    if (!scenario) return;
    if (this.panel) this.panel.reveal();
    else
      this.adopt(
        vscode.window.createWebviewPanel(COMPARE_TYPE, 'Compare', vscode.ViewColumn.Beside, {
          retainContextWhenHidden: true,
        }),
      );
    return this.show({ ...scenario, protocol }, 0);
  }

  async deserializeWebviewPanel(
    panel: vscode.WebviewPanel,
    memory: CompareMemory | undefined,
  ): Promise<void> {
    if (!memory?.target || this.panel) return panel.dispose();
    this.adopt(panel);
    void this.show(memory.target, memory.time ?? 0);
  }

  private adopt(panel: vscode.WebviewPanel): void {
    this.panel = panel;
    panel.onDidDispose(() => this.close());
    loadPage(panel.webview, this.extension, 'compare', (message: FromComparePage) => this.fromPage(message));
  }

  private show(target: CompareTarget, time: number): Promise<void> {
    [this.target, this.time, this.problem] = [target, time, undefined];
    this.sources = new Set([target.uri, target.protocol.uri, target.against?.uri ?? target.uri]);
    this.post({ kind: 'target', target });
    return this.load();
  }

  private async load(): Promise<void> {
    const { target } = this;
    const compilation = ++this.compilations;
    this.stopWorker();
    if (!target) return;
    const result = await this.server
      .request('hopstep/comparison', target)
      .catch(error => ({ problem: String(error), span: undefined }));
    if (compilation !== this.compilations || !this.panel) return;
    if ('problem' in result) {
      if (result.span) this.sources.add(result.span.uri);
      return this.fromWorker({ kind: 'problem', message: result.problem, span: result.span });
    }
    const { comparison } = result;
    this.sources = new Set(Object.keys(comparison.sources));
    this.panel.title = `Compare: ${target.protocol.name}`;
    const worker = new WorkerProcess(
      vscode.Uri.joinPath(this.extension, 'dist', 'compare-worker.cjs').fsPath,
    );
    worker.on('message', update => this.fromWorker(update));
    worker.on('error', ({ message }) =>
      this.fromWorker({
        kind: 'problem',
        message: `The comparison has crashed: ${message}. Run it again, or make it smaller.`,
      }),
    );
    this.worker = worker;
    this.toWorker({ kind: 'load', comparison, time: this.time });
  }

  private post(message: ToComparePage): void {
    void this.panel?.webview.postMessage(message);
  }

  private toWorker(message: ToCompareWorker): void {
    this.worker?.postMessage(message);
  }

  private fromWorker(update: CompareUpdate): void {
    if (update.kind === 'problem') this.problem = update;
    if (update.kind === 'info') this.problem = undefined;
    if (update.kind === 'view') this.time = update.view.time;
    this.post(update);
  }

  private fromPage(message: FromComparePage): void {
    switch (message.kind) {
      case 'ready':
        if (this.target) this.post({ kind: 'target', target: this.target });
        return this.problem ? this.post(this.problem) : this.toWorker({ kind: 'refresh' });
      case 'reveal': {
        const { One, Two } = vscode.ViewColumn;
        return void reveal(message.span, this.panel?.viewColumn === One ? Two : One, true);
      }
      case 'rerun':
        return void this.load();
      case 'choose':
        return void this.choose(message.what);
      default:
        this.toWorker(message);
    }
  }

  private async choose(what: 'scenario' | 'against' | 'seed'): Promise<void> {
    const { server, target } = this;
    if (!target) return;
    const change =
      what === 'scenario'
        ? await chooseCompareScenario(server, target.protocol, true)
        : { [what]: await (what === 'seed' ? chooseSeed() : chooseAgainst(server, target, this.sources)) };
    if (change && !Object.values(change).includes(undefined) && this.target === target)
      await this.show({ ...target, ...change }, 0);
  }

  private stopWorker(): void {
    clearTimeout(this.rerunTimer);
    void this.worker?.terminate();
    this.worker = undefined;
  }

  private close(): void {
    this.stopWorker();
    this.sources.clear();
    [this.panel, this.target, this.problem] = [undefined, undefined, undefined];
  }

  dispose(): void {
    this.stopWorker();
    this.listener.dispose();
  }
}
