import * as vscode from 'vscode';
import { libraryFileOf } from '../server/messages/language-server';
import { LANGUAGE } from './language-client';
import type { LanguageServer } from './language-client';

const exists = (uri: vscode.Uri): Thenable<boolean> =>
  vscode.workspace.fs.stat(uri).then(
    () => true,
    () => false,
  );

/** Writes a starter file beside the active one, or in an empty window opens it unsaved. */
export async function newVariant(server: LanguageServer): Promise<void> {
  const active = vscode.window.activeTextEditor?.document;
  const onDisk = active?.uri.scheme === 'file' ? active : undefined;
  const own =
    onDisk?.languageId === LANGUAGE
      ? await server.request('hopstep/protocols', { uri: onDisk.uri.toString() })
      : [];
  const protocols = [...own, ...(await server.request('hopstep/protocols', {}))];
  const choices = protocols.map(base => ({
    label: base.name,
    detail: base.doc.split('\n\n')[0].replaceAll('\n', ' '),
    base,
  }));
  const base = (
    await vscode.window.showQuickPick(choices, {
      title: 'New Variant: which protocol does it change?',
      matchOnDetail: true,
    })
  )?.base;
  if (!base) return;

  const folder = onDisk ? vscode.Uri.joinPath(onDisk.uri, '..') : vscode.workspace.workspaceFolders?.[0].uri;
  const fileOf = (name: string): vscode.Uri | undefined =>
    folder && vscode.Uri.joinPath(folder, `${libraryFileOf(name)}.hop`);
  const name = await vscode.window.showInputBox({
    title: 'New Variant: what is it called?',
    value: `My${base.name}`,
    async validateInput(text) {
      if (!/^[\p{Lu}\p{Lo}][\p{L}\p{N}_]*$/u.test(text))
        return 'Begin with a capital letter, and use only letters and digits.';
      if (text === base.name) return "Choose a name other than the base's.";
      return folder && (await exists(fileOf(text)!))
        ? `${libraryFileOf(text)}.hop exists already.`
        : undefined;
    },
  });
  if (!name) return;
  const uri = fileOf(name);
  const content =
    (await server.request('hopstep/starter', { base, name, uri: uri?.toString() ?? base.uri })) ?? '';
  if (uri) await vscode.workspace.fs.writeFile(uri, Buffer.from(content));
  const document = await (uri
    ? vscode.workspace.openTextDocument(uri)
    : vscode.workspace.openTextDocument({ language: LANGUAGE, content }));
  await vscode.window.showTextDocument(document, { preview: false });
}
