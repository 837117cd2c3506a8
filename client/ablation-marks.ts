import * as vscode from 'vscode';
import {
  SIGN_CONVENTION,
  excludesZero,
  headingText,
  intervalText,
  signedText,
  verdictText,
} from '../server/messages/ablation';
import type { AblationResult, Part } from '../server/messages/ablation';
import { isIn } from './spans';

function markOf(result: AblationResult, parts: Part[], line: vscode.TextLine): vscode.DecorationOptions {
  const effects = result.parts.filter(part => parts.includes(part));
  const unranked = result.unranked.filter(part => parts.includes(part));
  const owner = ({ name }: Part): string => (parts.some(other => other.name !== name) ? `${name}: ` : '');
  const contentText = [
    ...effects.map(
      part => `${owner(part)}${part.measure} ${signedText(part.effect)} (${intervalText(part)})`,
    ),
    ...unranked.map(part => `${owner(part)}not ranked${part.measure ? ` for ${part.measure}` : ''}`),
  ].join(', ');
  const hoverMessage = [
    `${headingText(result)}: ${SIGN_CONVENTION}, with its 95% interval.`,
    ...effects.map(part => `${part.name} on ${part.measure}: ${verdictText(part, result.seeds.length)}.`),
    ...unranked.map(({ name, reason }) => `${name}: ${reason}`),
  ].map(text => new vscode.MarkdownString().appendText(text));
  const isClear = effects.some(excludesZero);
  const color = new vscode.ThemeColor(isClear ? 'editorInfo.foreground' : 'editorCodeLens.foreground');
  return {
    range: line.range,
    hoverMessage,
    renderOptions: { after: { contentText, color, fontWeight: isClear ? 'bold' : 'normal' } },
  };
}

/** Shows each part's effect at the end of its first line. */
export class AblationMarks implements vscode.Disposable {
  private result: AblationResult | undefined;
  private readonly type = vscode.window.createTextEditorDecorationType({ after: { margin: '0 0 0 2em' } });
  private readonly listener = vscode.window.onDidChangeVisibleTextEditors(() => this.show(this.result));

  show(result: AblationResult | undefined): void {
    this.result = result;
    for (const editor of vscode.window.visibleTextEditors) {
      const { document } = editor;
      const lineOf = ({ span }: Part): number => span.range.start.line;
      const here = [...(result?.parts ?? []), ...(result?.unranked ?? [])].filter(
        part => isIn(part.span, document) && lineOf(part) < document.lineCount,
      );
      const marks = [...new Set(here.map(lineOf))].map(line =>
        markOf(
          result!,
          here.filter(part => lineOf(part) === line),
          document.lineAt(line),
        ),
      );
      editor.setDecorations(this.type, marks);
    }
  }

  dispose(): void {
    this.type.dispose();
    this.listener.dispose();
  }
}
