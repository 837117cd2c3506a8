import * as vscode from 'vscode';
import type { Update } from '../server/messages/panel';
import type { Progress, RuleRef } from '../server/messages/views';
import { isIn, rangeOf } from './spans';

const colour = (id: string): vscode.ThemeColor => new vscode.ThemeColor(id);

/** In the editor: highlights the rule of the current step, counts each rule's firings, and dims those with none. */
export class RuleMarks implements vscode.Disposable {
  private rules: RuleRef[] = [];
  private progress: Progress | undefined;
  private fired: RuleRef | undefined;
  private readonly highlight = vscode.window.createTextEditorDecorationType({
    isWholeLine: true,
    backgroundColor: colour('hopstep.firedRuleBackground'),
    borderColor: colour('hopstep.firedRuleBorder'),
    borderStyle: 'solid',
    borderWidth: '0 0 0 3px',
    overviewRulerColor: colour('hopstep.firedRuleBorder'),
  });
  private readonly counts = vscode.window.createTextEditorDecorationType({
    after: { color: colour('editorCodeLens.foreground'), margin: '0 0 0 2em' },
  });
  private readonly dimmed = vscode.window.createTextEditorDecorationType({ opacity: '0.55' });
  private readonly listener = vscode.window.onDidChangeVisibleTextEditors(() => this.draw());

  get current(): RuleRef | undefined {
    return this.fired;
  }

  update(update: Update): void {
    if (update.kind === 'rows' || update.kind === 'plots') return;
    if (update.kind === 'info') [this.rules, this.progress] = [update.info.rules, undefined];
    if (update.kind === 'progress') this.progress = update.progress;
    if (update.kind === 'view') this.fired = this.rules[update.view.rule ?? -1];
    if (update.kind === 'problem') this.clear();
    else this.draw();
  }

  clear(): void {
    [this.rules, this.progress, this.fired] = [[], undefined, undefined];
    this.draw();
  }

  private draw(): void {
    const { fired, progress } = this;
    for (const editor of vscode.window.visibleTextEditors) {
      const { document } = editor;
      const here = this.rules
        .map((rule, index) => ({ rule, count: progress?.firings[index] ?? 0 }))
        .filter(
          ({ rule }) =>
            progress && isIn(rule.span, document) && rule.span.range.start.line < document.lineCount,
        );
      const counts = here.map(({ rule, count }) => {
        const { end } = document.lineAt(rule.span.range.start.line).range;
        const contentText =
          count === 0 && progress?.done ? 'never fired' : `fired ${count.toLocaleString('en')}×`;
        return { range: new vscode.Range(end, end), renderOptions: { after: { contentText } } };
      });
      editor.setDecorations(
        this.highlight,
        fired && isIn(fired.span, document) ? [rangeOf(fired.extent)] : [],
      );
      editor.setDecorations(this.counts, counts);
      editor.setDecorations(
        this.dimmed,
        here.filter(({ count }) => count === 0 && progress?.done).map(({ rule }) => rangeOf(rule.extent)),
      );
    }
  }

  dispose(): void {
    for (const each of [this.highlight, this.counts, this.dimmed, this.listener]) each.dispose();
  }
}
