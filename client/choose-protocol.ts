import * as vscode from 'vscode';
import type { Declaration } from '../server/messages/language-server';
import { LANGUAGE } from './language-client';
import type { LanguageServer } from './language-client';

/** The protocol that a code lens names, or else the active file's at or above the cursor. */
export async function chooseProtocol(
  server: LanguageServer,
  given?: Declaration | vscode.Uri,
): Promise<Declaration | undefined> {
  if (given && !(given instanceof vscode.Uri)) return given;
  const editor = vscode.window.activeTextEditor;
  const protocols =
    editor?.document.languageId === LANGUAGE
      ? await server.request('hopstep/protocols', { uri: editor.document.uri.toString() })
      : [];
  const found =
    protocols.findLast(({ span }) => span.range.start.line <= editor!.selection.active.line) ?? protocols[0];
  if (!found)
    void vscode.window.showErrorMessage(
      'Open a .hop file that declares a protocol, and mend its imports, first.',
    );
  return found && { uri: found.uri, name: found.name };
}
