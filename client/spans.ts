import * as vscode from 'vscode';
import type { Span } from '../server/messages/panel';

export function rangeOf({ range: { start, end } }: Pick<Span, 'range'>): vscode.Range {
  return new vscode.Range(start.line, start.character, end.line, end.character);
}

export const isIn = (span: Span, document: vscode.TextDocument): boolean =>
  span.uri === document.uri.toString();

/** Shows a place in the source. Without `select`, the keyboard and the cursor stay where they are. */
export async function reveal(span: Span, column: vscode.ViewColumn, select: boolean): Promise<void> {
  const range = rangeOf(span);
  const visible = vscode.window.visibleTextEditors.find(editor => isIn(span, editor.document));
  const options = { viewColumn: visible?.viewColumn ?? column, preserveFocus: !select };
  const editor =
    visible && !select ? visible : await vscode.window.showTextDocument(vscode.Uri.parse(span.uri), options);
  if (select) editor.selection = new vscode.Selection(range.start, range.end);
  editor.revealRange(range, vscode.TextEditorRevealType.InCenterIfOutsideViewport);
}
