import { cp, readFile, readdir } from 'node:fs/promises';
import { join } from 'node:path';
import * as vscode from 'vscode';
import { COMMANDS } from '../server/messages/language-server';

/** What a button of the walkthrough may do with the example that it opens. */
const FOLLOW_UPS: string[] = [COMMANDS.step, COMMANDS.debug, COMMANDS.experiment];

async function chooseExample(folder: string): Promise<string | undefined> {
  const files = (await readdir(folder, { recursive: true })).filter(name => name.endsWith('.hop'));
  const depth = (name: string): number => name.split(/[\\/]/).length;
  const choices = files
    .sort((a, b) => depth(a) - depth(b) || a.localeCompare(b))
    .map(async label => ({
      label,
      detail: /^\/\/\/ (.*)/m.exec(await readFile(join(folder, label), 'utf8'))?.[1],
    }));
  const options = { title: 'Open Example', matchOnDetail: true };
  return (await vscode.window.showQuickPick(Promise.all(choices), options))?.label;
}

/** Opens the user's own copy of an example, so that an update of the extension loses no edit. */
export async function openExample(
  context: vscode.ExtensionContext,
  file?: string,
  followUp?: string,
  name?: string,
): Promise<void> {
  const originals = context.asAbsolutePath('examples');
  file ??= await chooseExample(originals);
  if (!file) return;
  const copies = join(context.globalStorageUri.fsPath, `examples-${context.extension.packageJSON.version}`);
  await cp(originals, copies, { recursive: true, force: false });
  const uri = vscode.Uri.file(join(copies, file));
  await vscode.commands.executeCommand('vscode.open', uri, {
    preview: false,
    viewColumn: vscode.ViewColumn.One,
  });
  if (!followUp || !FOLLOW_UPS.includes(followUp)) return;
  const target = followUp === COMMANDS.experiment ? { name } : { scenario: name };
  // The walkthrough's steps share this command, so each is ticked off by a context key of its own.
  await vscode.commands.executeCommand('setContext', `${followUp}.tried`, true);
  await vscode.commands.executeCommand(followUp, { uri: uri.toString(), ...target });
}
