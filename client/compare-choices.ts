// The questions that a comparison asks.

import * as vscode from 'vscode';
import type { CompareTarget } from '../server/messages/compare-panel';
import type { Declaration } from '../server/messages/language-server';
import type { LanguageServer } from './language-client';

const MOST_FILES = 200;
const LARGEST_SEED = 0xffff_ffff;

type Scenario = Pick<CompareTarget, 'uri' | 'scenario'>;

const fileName = (uri: string): string => vscode.workspace.asRelativePath(vscode.Uri.parse(uri));

async function scenariosIn(server: LanguageServer, uri: string): Promise<Scenario[]> {
  return (await server.request('hopstep/scenarios', { uri })).map(({ name }) => ({ uri, scenario: name }));
}

/** From the variant's file if that has any, and otherwise, or with `anywhere`, from the whole workspace. */
export async function chooseCompareScenario(
  server: LanguageServer,
  variant: Declaration,
  anywhere = false,
): Promise<Scenario | undefined> {
  const scenarios = await scenariosIn(server, variant.uri);
  if (anywhere || scenarios.length === 0) {
    const found = await vscode.workspace.findFiles('**/*.hop', '**/node_modules/**', MOST_FILES);
    const open = vscode.workspace.textDocuments.filter(({ languageId }) => languageId === 'hop');
    const uris = new Set([...open.map(({ uri }) => uri.toString()), ...found.map(String).sort()]);
    for (const uri of uris) if (uri !== variant.uri) scenarios.push(...(await scenariosIn(server, uri)));
  }
  if (scenarios.length === 0) {
    void vscode.window.showErrorMessage(
      `A comparison needs a scenario. Write one below ${variant.name}, or open a file that has one.`,
    );
    return undefined;
  }
  if (scenarios.length === 1 && !anywhere) return scenarios[0];
  const items = scenarios.map(each => ({ label: each.scenario, description: fileName(each.uri), each }));
  const title = `Compare ${variant.name} in which scenario?`;
  return (await vscode.window.showQuickPick(items, { title, matchOnDescription: true, ignoreFocusOut: true }))
    ?.each;
}

/** From the files that the comparison uses, and from the library. */
export async function chooseAgainst(
  server: LanguageServer,
  { protocol }: CompareTarget,
  files: Iterable<string>,
): Promise<Declaration | undefined> {
  const lists = await Promise.all(
    [...files, undefined].map(uri => server.request('hopstep/protocols', { uri })),
  );
  const distinct = new Map(lists.flat().map(each => [`${each.uri}#${each.name}`, each]));
  const items = [...distinct.values()].map(({ uri, name, summary }) => ({
    label: name,
    description: fileName(uri),
    detail: summary,
    declaration: { uri, name },
  }));
  return (
    await vscode.window.showQuickPick(items, {
      title: `Compare ${protocol.name} against what?`,
      ignoreFocusOut: true,
    })
  )?.declaration;
}

export async function chooseSeed(): Promise<number | undefined> {
  const text = await vscode.window.showInputBox({
    ignoreFocusOut: true,
    title: 'The seed of both runs',
    validateInput: typed =>
      /^\d+$/.test(typed) && Number(typed) <= LARGEST_SEED
        ? undefined
        : `Give a whole number from 0 to ${LARGEST_SEED}.`,
  });
  return text === undefined ? undefined : Number(text);
}
