import * as vscode from 'vscode';
import type { Declaration } from '../server/messages/language-server';
import type { LanguageServer } from './language-client';

/** Copies an inherited rule, function, action or parameter to the end of a variant. */
export async function overrideRule(server: LanguageServer, target: Declaration): Promise<void> {
  const found = await server.request('hopstep/overridables', target);
  if (!found || found.inherited.length === 0)
    return void vscode.window.showInformationMessage(`${target.name} inherits nothing to override.`);
  const choices = found.inherited.map(({ name, origin, heading, text }) => ({
    label: name,
    description: origin,
    detail: heading,
    text,
  }));
  const chosen = await vscode.window.showQuickPick(choices, {
    title: `Override in ${target.name}`,
    matchOnDetail: true,
  });
  if (!chosen) return;
  const editor = await vscode.window.showTextDocument(vscode.Uri.parse(target.uri));
  const at = new vscode.Position(found.insertAt.line, found.insertAt.character);
  if (!(await editor.edit(builder => builder.insert(at, `\n${chosen.text}\n`)))) return;
  const start = new vscode.Position(at.line + 1, 0);
  editor.selection = new vscode.Selection(start, start);
  editor.revealRange(
    new vscode.Range(start, start.translate(chosen.text.split('\n').length)),
    vscode.TextEditorRevealType.InCenterIfOutsideViewport,
  );
}
