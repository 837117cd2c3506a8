import { homedir } from 'node:os';
import { dirname, join, parse, resolve } from 'node:path';
import * as vscode from 'vscode';
import { EXPORT_TARGETS, moduleNames } from '../server/messages/language-server';
import type { Declaration, ExportTarget, Problem, RunTarget } from '../server/messages/language-server';
import type { LanguageServer } from './language-client';
import { rangeOf } from './spans';

/** Proposes a folder of this name beside the source. Undefined if the user gives up. */
async function askForFolder(title: string, source: string, name: string): Promise<string | undefined> {
  const uri = vscode.Uri.parse(source);
  const base =
    uri.scheme === 'file'
      ? dirname(uri.fsPath)
      : (vscode.workspace.workspaceFolders?.[0].uri.fsPath ?? homedir());
  const typed = await vscode.window.showInputBox({
    title,
    prompt: 'The folder to write. It is made if it does not exist.',
    value: join(base, name),
  });
  return typed ? resolve(base, typed) : undefined;
}

async function showProblem(name: string, { problem, span }: Problem): Promise<void> {
  if (span) await vscode.window.showTextDocument(vscode.Uri.parse(span.uri), { selection: rangeOf(span) });
  void vscode.window.showErrorMessage(`Cannot export ${name}: ${problem}`);
}

async function offerReadme(message: string, folder: string): Promise<void> {
  if (await vscode.window.showInformationMessage(message, 'Open README'))
    await vscode.commands.executeCommand('markdown.showPreview', vscode.Uri.file(join(folder, 'README.md')));
}

export async function exportProtocol(server: LanguageServer, protocol: Declaration): Promise<void> {
  const { uri, name } = protocol;
  const title = `Export ${name}`;
  const choices = Object.entries(EXPORT_TARGETS).map(([target, label]) => ({ label, description: target }));
  const target = (await vscode.window.showQuickPick(choices, { title }))?.description as
    ExportTarget | undefined;
  if (!target) return;
  // ns-3 wants a module's folder to have the module's name.
  const folder = await askForFolder(
    title,
    uri,
    target === 'ns3' ? moduleNames(name)['hopstep-name'] : `${name}-${target}`,
  );
  if (!folder) return;
  const result = await server.request('hopstep/export', { ...protocol, target, folder });
  await ('problem' in result
    ? showProblem(name, result)
    : offerReadme(`Exported ${name} to ${folder}.`, folder));
}

/** A scenario or an ns-2 script, as a program for ns-3. */
export async function exportScenario(server: LanguageServer, target: RunTarget): Promise<void> {
  const name = target.scenario ?? parse(vscode.Uri.parse(target.uri).fsPath).name;
  const proposed = moduleNames(name.replace(/[-. ]/g, '_'))['hopstep-name'];
  const folder = await askForFolder(`Export ${name} to ns-3`, target.uri, proposed);
  if (!folder) return;
  const result = await server.request('hopstep/exportScenario', { ...target, folder });
  if ('problem' in result) return showProblem(name, result);
  const { where, commands, notes } = result;
  await offerReadme(
    `Exported ${name} to ${folder}. ${where} ${commands.join(' && ')}. The README lists what differs in ns-3 (${notes.length}).`,
    folder,
  );
}
