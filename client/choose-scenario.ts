import * as vscode from 'vscode';
import type { RunTarget } from '../server/messages/panel';
import { LANGUAGE } from './language-client';
import type { LanguageServer } from './language-client';
import { rangeOf } from './spans';

/** The scenario at the cursor, the file's only one, or the one that the user picks. */
export async function chooseScenario(
  server: LanguageServer,
  fallback?: RunTarget,
): Promise<RunTarget | undefined> {
  const editor = vscode.window.activeTextEditor;
  const uri = editor?.document.languageId === LANGUAGE ? editor.document.uri.toString() : undefined;
  const scenarios = uri ? await server.request('hopstep/scenarios', { uri }) : [];
  if (!editor || !uri || scenarios.length === 0) {
    if (!fallback) void vscode.window.showErrorMessage('Open a .hop file that has a scenario first.');
    return fallback;
  }
  const atCursor = scenarios.find(({ span }) => rangeOf(span).contains(editor.selection.active));
  if (!atCursor && fallback?.uri === uri) return fallback;
  const names = scenarios.map(({ name }) => name);
  const scenario =
    atCursor?.name ??
    (names.length === 1 ? names[0] : await vscode.window.showQuickPick(names, { title: 'Which scenario?' }));
  return scenario === undefined ? undefined : { uri, scenario };
}
