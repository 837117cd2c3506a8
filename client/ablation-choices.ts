// What the user is asked before an ablation. Each answer is undefined if the question was dismissed.

import * as vscode from 'vscode';
import { SEEDS } from '../server/messages/ablation';
import type { CompiledAblation } from '../server/messages/ablation';
import type { Declaration } from '../server/messages/language-server';
import { LANGUAGE } from './language-client';
import type { LanguageServer } from './language-client';

const MOST_FILES = 50;

interface ScenarioItem extends vscode.QuickPickItem {
  uri: string;
}

async function scenariosIn(server: LanguageServer, uri: string): Promise<ScenarioItem[]> {
  const description = vscode.workspace.asRelativePath(vscode.Uri.parse(uri));
  return (await server.request('hopstep/scenarios', { uri })).map(({ name }) => ({
    label: name,
    description,
    uri,
  }));
}

/** One of the variant's own file, or if that has none, of the open files and the workspace. */
export async function askScenario(
  server: LanguageServer,
  variant: Declaration,
): Promise<{ uri: string; scenario: string } | undefined> {
  const own = await scenariosIn(server, variant.uri);
  const items = [...own];
  if (own.length === 0) {
    const open = vscode.workspace.textDocuments.filter(({ languageId }) => languageId === LANGUAGE);
    const saved = await vscode.workspace.findFiles('**/*.hop', '**/node_modules/**', MOST_FILES);
    for (const uri of new Set([...open.map(document => document.uri), ...saved].map(String)))
      items.push(...(await scenariosIn(server, uri)));
  }
  if (items.length === 0) {
    void vscode.window.showErrorMessage(`Write or open a scenario to run ${variant.name} in first.`);
    return undefined;
  }
  const chosen =
    own.length === 1
      ? own[0]
      : await vscode.window.showQuickPick(items, {
          title: `Run ${variant.name} in which scenario?`,
          matchOnDescription: true,
          ignoreFocusOut: true,
        });
  return chosen && { uri: chosen.uri, scenario: chosen.label };
}

export async function askBase({ ancestors, base }: CompiledAblation): Promise<string | undefined> {
  const names = [...new Set([base.manifest.name, ...ancestors.toReversed()])];
  return names.length === 1
    ? names[0]
    : vscode.window.showQuickPick(names, { title: 'Compare with which base?', ignoreFocusOut: true });
}

export async function askMeasures(
  { measures }: CompiledAblation,
  usual: string[],
): Promise<string[] | undefined> {
  const items = measures.map(({ name, doc }) => ({
    label: name,
    description: doc,
    picked: usual.includes(name),
  }));
  const chosen = await vscode.window.showQuickPick(
    [...items.filter(({ picked }) => picked), ...items.filter(({ picked }) => !picked)],
    { title: 'Measure what?', canPickMany: true, ignoreFocusOut: true },
  );
  return chosen?.length ? chosen.map(({ label }) => label) : undefined;
}

export async function askSeedCount({ parts }: CompiledAblation, usual: number): Promise<number | undefined> {
  const text = await vscode.window.showInputBox({
    title: 'How many seeds?',
    ignoreFocusOut: true,
    prompt: `Each seed takes ${parts.filter(part => 'without' in part).length + 2} runs. More seeds give narrower intervals.`,
    value: String(usual),
    validateInput: typed =>
      /^\d+$/.test(typed) && Number(typed) >= SEEDS.least && Number(typed) <= SEEDS.most
        ? undefined
        : `Give a whole number from ${SEEDS.least} to ${SEEDS.most}.`,
  });
  return text === undefined ? undefined : Number(text);
}
