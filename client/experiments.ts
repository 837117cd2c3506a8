import * as vscode from 'vscode';
import type { ExperimentOrder, FromExperiment } from '../server/messages/experiments';
import { COMMANDS } from '../server/messages/language-server';
import type { Declaration } from '../server/messages/language-server';
import type { LanguageServer } from './language-client';
import { runWithProgress } from './run-with-progress';

/** Runs an experiment into `results/NAME` beside its file, and shows the report. */
export function registerExperiments(extension: vscode.Uri, server: LanguageServer): vscode.Disposable {
  const running = new Set<string>();
  return vscode.commands.registerCommand(COMMANDS.experiment, async (target: Declaration) => {
    const uri = vscode.Uri.parse(target.uri);
    if (uri.scheme !== 'file')
      return vscode.window.showErrorMessage('Save the file first: the results go into a folder beside it.');
    const compiled = await server.request('hopstep/experiment', target);
    if ('problem' in compiled)
      return vscode.window.showErrorMessage(`Cannot run ${target.name}: ${compiled.problem}`);
    const folder = vscode.Uri.joinPath(uri, '..', 'results', target.name).fsPath;
    if (running.has(folder))
      return vscode.window.showInformationMessage(`${target.name} is already running.`);
    running.add(folder);
    const script = vscode.Uri.joinPath(extension, 'dist', 'experiment-worker.cjs').fsPath;
    const order: ExperimentOrder = { experiment: compiled.experiment, folder };
    const ending = await runWithProgress<FromExperiment>(target.name, script, order);
    running.delete(folder);
    if (ending.kind === 'failed')
      return vscode.window.showErrorMessage(`${target.name} has stopped: ${ending.message}`);
    if (ending.kind !== 'done')
      return vscode.window.showInformationMessage(
        `${target.name} is cancelled. Running it again goes on from the finished runs.`,
      );
    const panel = vscode.window.createWebviewPanel(
      'hopstep.report',
      `Report: ${target.name}`,
      vscode.ViewColumn.One,
      {
        enableCommandUris: [COMMANDS.step],
        enableFindWidget: true,
      },
    );
    panel.webview.html = ending.page;
    return undefined;
  });
}
