import * as vscode from 'vscode';
import type { ScenarioInfo } from '../server/messages/language-server';
import { LANGUAGE } from './language-client';
import type { LanguageServer } from './language-client';
import { rangeOf } from './spans';

const PATTERN = '**/*.hop';
const TYPING_DELAY_MS = 300;

/** A scenario with a `verify` item. */
export const VERIFIES = new vscode.TestTag('verify');
/** One that has no expectations, or no network of its own to run. */
export const ONLY_VERIFIES = new vscode.TestTag('verifyOnly');

export const hasTag = ({ tags }: vscode.TestItem, { id }: vscode.TestTag): boolean =>
  tags.some(tag => tag.id === id);

function tagsOf({ verifies, expectations }: ScenarioInfo): vscode.TestTag[] {
  if (!verifies) return [];
  return verifies === 'networks' || expectations === 0 ? [VERIFIES, ONLY_VERIFIES] : [VERIFIES];
}

/** Keeps the Test Explorer's tree: a file, and under it its scenarios with expectations or a `verify` item. */
export function discoverTests(controller: vscode.TestController, server: LanguageServer): vscode.Disposable {
  const update = async (uri: vscode.Uri): Promise<void> => {
    const id = uri.toString();
    const scenarios = (await server.request('hopstep/scenarios', { uri: id })).filter(
      ({ expectations, verifies }) => expectations > 0 || verifies,
    );
    if (scenarios.length === 0) return controller.items.delete(id);
    const file =
      controller.items.get(id) ?? controller.createTestItem(id, vscode.workspace.asRelativePath(uri), uri);
    file.tags = scenarios.some(({ verifies }) => verifies) ? [VERIFIES] : [];
    controller.items.add(file);
    file.children.replace(
      [...new Map(scenarios.map(info => [info.name, info]))].map(([name, info]) =>
        Object.assign(file.children.get(name) ?? controller.createTestItem(name, name, uri), {
          range: rangeOf(info.span),
          tags: tagsOf(info),
        }),
      ),
    );
  };
  const timers = new Map<string, NodeJS.Timeout>();
  const updateSoon = ({ uri, languageId }: vscode.TextDocument): void => {
    if (languageId !== LANGUAGE || !['file', 'untitled'].includes(uri.scheme)) return;
    clearTimeout(timers.get(uri.toString()));
    timers.set(
      uri.toString(),
      setTimeout(() => update(uri), TYPING_DELAY_MS),
    );
  };
  controller.resolveHandler = controller.refreshHandler = async () => {
    for (const uri of await vscode.workspace.findFiles(PATTERN, '**/node_modules/**')) await update(uri);
  };
  vscode.workspace.textDocuments.forEach(updateSoon);
  const watcher = vscode.workspace.createFileSystemWatcher(PATTERN);
  return vscode.Disposable.from(
    watcher,
    watcher.onDidCreate(update),
    watcher.onDidChange(update),
    watcher.onDidDelete(uri => controller.items.delete(uri.toString())),
    vscode.workspace.onDidOpenTextDocument(updateSoon),
    vscode.workspace.onDidCloseTextDocument(updateSoon),
    vscode.workspace.onDidChangeTextDocument(({ document }) => updateSoon(document)),
  );
}
