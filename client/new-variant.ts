import * as vscode from 'vscode';
import { libraryFileOf, variantNameProblem } from '../server/messages/language-server';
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
  const points = await server.request('hopstep/startingPoints', {});
  const choices = [
    ...own.map(({ uri, name, summary }) => ({ label: name, detail: summary, base: { uri, name } })),
    ...points.map(({ uri, name, summary, isExample }) => ({
      label: name,
      description: isExample ? 'a worked example, copied with its experiment' : undefined,
      detail: summary,
      base: { uri, name },
    })),
  ];
  const base = (
    await vscode.window.showQuickPick(choices, {
      ignoreFocusOut: true,
      title: 'New Variant: which protocol does it change?',
      matchOnDetail: true,
    })
  )?.base;
  if (!base) return;

  const folder = onDisk ? vscode.Uri.joinPath(onDisk.uri, '..') : vscode.workspace.workspaceFolders?.[0].uri;
  const fileOf = (name: string): vscode.Uri | undefined =>
    folder && vscode.Uri.joinPath(folder, `${libraryFileOf(name)}.hop`);
  const name = await vscode.window.showInputBox({
    ignoreFocusOut: true,
    title: 'New Variant: what is it called?',
    value: `My${base.name}`,
    async validateInput(text) {
      const problem = variantNameProblem(text, base.name);
      if (problem) return problem;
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
