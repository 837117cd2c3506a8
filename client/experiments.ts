import * as vscode from 'vscode';
import { progressText } from '../server/messages/experiments';
import type { ExperimentOrder, FromExperiment } from '../server/messages/experiments';
import { COMMANDS } from '../server/messages/language-server';
import type { Declaration } from '../server/messages/language-server';
import { WorkerProcess } from '../server/messages/worker-process';
import type { LanguageServer } from './language-client';

function runWithProgress(script: string, order: ExperimentOrder): Thenable<FromExperiment> {
  const options = {
    location: vscode.ProgressLocation.Notification,
    title: order.experiment.name,
    cancellable: true,
  };
  return vscode.window.withProgress(options, (bar, cancellation) => {
    const worker = new WorkerProcess(script, order);
    let shown = 0;
    cancellation.onCancellationRequested(() => worker.postMessage('cancel'));
    return new Promise<FromExperiment>(resolve => {
      worker.on('error', ({ message }) => resolve({ kind: 'failed', message }));
      worker.on('message', (message: FromExperiment) => {
        if (message.kind !== 'progress') return resolve(message);
        const percent = (100 * message.progress.done) / message.progress.total;
        bar.report({ message: progressText(message.progress), increment: percent - shown });
        shown = percent;
      });
    }).finally(() => worker.terminate());
  });
}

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
    const ending = await runWithProgress(script, { experiment: compiled.experiment, folder });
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
