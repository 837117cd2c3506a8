import * as vscode from 'vscode';
import { progressText } from '../server/messages/experiments';
import type { FromExperiment } from '../server/messages/experiments';
import { WorkerProcess } from '../server/messages/worker-process';

type Common = Extract<FromExperiment, { kind: 'progress' | 'failed' }>;

/** Runs a worker that does many runs, with a progress bar that can cancel it. Gives its last message. */
export function runWithProgress<Ending extends { kind: FromExperiment['kind'] }>(
  title: string,
  script: string,
  data: object,
  onCancel?: () => void,
): Thenable<Ending | Common> {
  const options = { location: vscode.ProgressLocation.Notification, title, cancellable: true };
  return vscode.window.withProgress(options, (bar, cancellation) => {
    const worker = new WorkerProcess(script, data);
    let shown = 0;
    cancellation.onCancellationRequested(() => {
      worker.postMessage('cancel');
      onCancel?.();
    });
    return new Promise<Ending | Common>(resolve => {
      worker.on('error', ({ message }) => resolve({ kind: 'failed', message }));
      worker.on('message', (message: Ending | Common) => {
        if (!('progress' in message)) return resolve(message);
        const percent = (100 * message.progress.done) / message.progress.total;
        bar.report({ message: progressText(message.progress), increment: percent - shown });
        shown = percent;
      });
    }).finally(() => worker.terminate());
  });
}
