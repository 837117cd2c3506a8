import * as vscode from 'vscode';
import { PAGE_COMMANDS, SEEDS, USUAL_MEASURES } from '../server/messages/ablation';
import type {
  AblationOrder,
  AblationTarget,
  CompiledAblation,
  EditorAblation,
  FromAblation,
} from '../server/messages/ablation';
import type { Declaration } from '../server/messages/language-server';
import type { Span } from '../server/messages/panel';
import { askBase, askMeasures, askScenario, askSeedCount } from './ablation-choices';
import { AblationMarks } from './ablation-marks';
import type { LanguageServer } from './language-client';
import { runWithProgress } from './run-with-progress';
import { reveal } from './spans';

/** Runs a variant without each of its parts, and shows the effects on a page and beside the parts. */
export class Ablations implements vscode.Disposable {
  private readonly marks = new AblationMarks();
  private readonly subscriptions: vscode.Disposable[];
  /** Of the pages that are open, by their numbers. */
  private readonly plots = new Map<number, { name: string; svg: string }>();
  private pages = 0;
  /** For each ablation under way, the files that have changed since it began. */
  private readonly running = new Map<string, Set<string>>();
  /** The files that the marks depend on. */
  private marked: string[] = [];
  private usual: Pick<AblationOrder, 'measures' | 'seedCount'> = {
    measures: USUAL_MEASURES,
    seedCount: SEEDS.usual,
  };

  constructor(
    private readonly extension: vscode.Uri,
    private readonly server: LanguageServer,
  ) {
    const watcher = vscode.workspace.createFileSystemWatcher('**/*.hop');
    // Saving an open file changes nothing that the editor has not told of.
    const changedOnDisk = (uri: vscode.Uri): void => {
      if (!vscode.workspace.textDocuments.some(open => String(open.uri) === String(uri))) this.changed(uri);
    };
    this.subscriptions = [
      this.marks,
      watcher,
      watcher.onDidChange(changedOnDisk),
      watcher.onDidDelete(changedOnDisk),
      vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
        if (contentChanges.length > 0) this.changed(document.uri);
      }),
      vscode.commands.registerCommand(PAGE_COMMANDS.reveal, (span: Span) =>
        reveal(span, vscode.ViewColumn.One, true),
      ),
      vscode.commands.registerCommand(PAGE_COMMANDS.savePlot, (page: number) => this.savePlot(page)),
    ];
  }

  private changed(uri: vscode.Uri): void {
    for (const files of this.running.values()) files.add(uri.toString());
    if (!this.marked.includes(uri.toString())) return;
    this.marked = [];
    this.marks.show(undefined);
  }

  private async compile(target: AblationTarget): Promise<CompiledAblation | undefined> {
    const compiled = await this.server.request('hopstep/ablation', target);
    if ('ablation' in compiled) return compiled.ablation;
    void vscode.window.showErrorMessage(
      `Cannot measure the parts of ${target.variant?.name}: ${compiled.problem}`,
    );
    return undefined;
  }

  private async ask(variant: Declaration): Promise<AblationOrder | undefined> {
    const where = await askScenario(this.server, variant);
    const first = where && (await this.compile({ ...where, variant }));
    const against = first && (await askBase(first));
    if (!where || !against) return undefined;
    const ablation =
      against === first.base.manifest.name ? first : await this.compile({ ...where, variant, against });
    const measures = ablation && (await askMeasures(ablation, this.usual.measures));
    const seedCount = measures && (await askSeedCount(ablation, this.usual.seedCount));
    if (!seedCount) return undefined;
    this.usual = { measures, seedCount };
    return { ablation, measures, seedCount };
  }

  async run(variant: Declaration): Promise<void> {
    const key = `${variant.uri}#${variant.name}`;
    if (this.running.has(key))
      return void vscode.window.showInformationMessage(
        `The parts of ${variant.name} are already being measured.`,
      );
    const changed = new Set<string>();
    this.running.set(key, changed);
    // After Cancel it may be started again at once, while its processes are still ending.
    const release = (): void => void (this.running.get(key) === changed && this.running.delete(key));
    try {
      const order = await this.ask(variant);
      if (order) await this.measure(variant, { order, page: ++this.pages }, changed, release);
    } finally {
      release();
    }
  }

  private async measure(
    { name }: Declaration,
    data: EditorAblation,
    changed: Set<string>,
    onCancel: () => void,
  ): Promise<void> {
    const title = `Parts of ${name}`;
    const script = vscode.Uri.joinPath(this.extension, 'dist', 'ablation-worker.cjs').fsPath;
    const ending = await runWithProgress<FromAblation>(title, script, data, onCancel);
    if (ending.kind === 'failed')
      void vscode.window.showErrorMessage(`Cannot measure the parts of ${name}: ${ending.message}`);
    if (ending.kind !== 'done') return;

    const options = { enableCommandUris: Object.values(PAGE_COMMANDS), enableFindWidget: true };
    const place = { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true };
    const panel = vscode.window.createWebviewPanel('hopstep.ablation', title, place, options);
    panel.webview.html = ending.page;
    this.plots.set(data.page, { name, svg: ending.svg });
    panel.onDidDispose(() => this.plots.delete(data.page));

    const { inputs } = data.order.ablation;
    if (inputs.some(uri => changed.has(uri)))
      return void vscode.window.showWarningMessage(
        `The text changed while ${name} ran. The page shows the effects in the text as it was before.`,
      );
    this.marked = inputs;
    this.marks.show(ending.result);
  }

  private async savePlot(page: number): Promise<void> {
    const plot = this.plots.get(page);
    if (!plot) return;
    const folder = vscode.workspace.workspaceFolders?.[0]?.uri;
    const uri = await vscode.window.showSaveDialog({
      defaultUri: folder && vscode.Uri.joinPath(folder, `${plot.name}-effects.svg`),
      filters: { SVG: ['svg'] },
    });
    if (uri) await vscode.workspace.fs.writeFile(uri, Buffer.from(plot.svg));
  }

  dispose(): void {
    for (const each of this.subscriptions) each.dispose();
  }
}
