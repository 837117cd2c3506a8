import { homedir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import * as vscode from 'vscode';
import { EXPORT_TARGETS, moduleNames } from '../server/messages/language-server';
import type { Declaration, ExportTarget } from '../server/messages/language-server';
import type { LanguageServer } from './language-client';
import { rangeOf } from './spans';

export async function exportProtocol(server: LanguageServer, protocol: Declaration): Promise<void> {
  const title = `Export ${protocol.name}`;
  const choices = Object.entries(EXPORT_TARGETS).map(([target, label]) => ({ label, description: target }));
  const target = (await vscode.window.showQuickPick(choices, { title }))?.description as
    ExportTarget | undefined;
  if (!target) return;
  const uri = vscode.Uri.parse(protocol.uri);
  const base =
    uri.scheme === 'file'
      ? dirname(uri.fsPath)
      : (vscode.workspace.workspaceFolders?.[0].uri.fsPath ?? homedir());
  const typed = await vscode.window.showInputBox({
    title,
    prompt: 'The folder to write. It is made if it does not exist.',
    // ns-3 wants a module's folder to have the module's name.
    value: join(
      base,
      target === 'ns3' ? moduleNames(protocol.name)['hopstep-name'] : `${protocol.name}-${target}`,
    ),
  });
  if (!typed) return;
  const folder = resolve(base, typed);
  const result = await server.request('hopstep/export', { ...protocol, target, folder });
  if ('problem' in result) {
    if (result.span)
      await vscode.window.showTextDocument(vscode.Uri.parse(result.span.uri), {
        selection: rangeOf(result.span),
      });
    void vscode.window.showErrorMessage(`Cannot export ${protocol.name}: ${result.problem}`);
  } else if (
    await vscode.window.showInformationMessage(`Exported ${protocol.name} to ${folder}.`, 'Open README')
  ) {
    await vscode.commands.executeCommand('markdown.showPreview', vscode.Uri.file(join(folder, 'README.md')));
  }
}
