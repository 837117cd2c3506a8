import * as vscode from 'vscode';
import type { CompiledRun, RunTarget } from '../server/messages/language-server';
import type { WhyOrder, WhyReport } from '../server/messages/why';
import { WorkerProcess } from '../server/messages/worker-process';
import { chooseScenario } from './choose-scenario';
import type { LanguageServer } from './language-client';
import { isIn, rangeOf } from './spans';

/** The run's rule at the cursor, or the one that the user picks. */
async function chooseRule(
  run: CompiledRun,
  editor: vscode.TextEditor | undefined,
): Promise<string | undefined> {
  const { program, options } = run;
  const protocols = options.protocol ? [options.protocol] : Object.values(program.protocols);
  const rules = protocols.flatMap(({ manifest }) => manifest.rules);
  const atCursor = rules.find(
    ({ extent }) =>
      editor && isIn(extent, editor.document) && rangeOf(extent).contains(editor.selection.active),
  );
  const names = [...new Set(rules.map(({ name }) => name))];
  return (
    atCursor?.name ?? vscode.window.showQuickPick(names, { title: `Which rule of ${run.target.scenario}?` })
  );
}

/** Undefined if the user cancels. */
function ask(script: string, order: WhyOrder): Thenable<WhyReport | undefined> {
  const title = `Running ${order.run.target.scenario} to watch ${order.rule}`;
  return vscode.window.withProgress(
    { location: vscode.ProgressLocation.Notification, title, cancellable: true },
    (_progress, token) => {
      const worker = new WorkerProcess(script);
      return new Promise<WhyReport | undefined>(resolve => {
        token.onCancellationRequested(() => resolve(undefined));
        worker.on('message', resolve);
        worker.on('error', ({ message }: Error) => resolve({ problem: `The run has crashed: ${message}.` }));
        worker.postMessage(order);
      }).finally(() => void worker.terminate());
    },
  );
}

/** Answers for the panel's run, or else for a scenario of the open file. */
export function registerWhyRule(
  extension: vscode.Uri,
  server: LanguageServer,
  panel: { target: RunTarget | undefined },
): vscode.Disposable {
  let output: vscode.OutputChannel | undefined;
  const command = vscode.commands.registerCommand('hopstep.whyRule', async () => {
    const editor = vscode.window.activeTextEditor;
    const shown = panel.target;
    const target = shown ?? (await chooseScenario(server));
    if (!target) return;
    const result = await server.request('hopstep/compile', target);
    if ('problem' in result) return void vscode.window.showErrorMessage(result.problem);
    const rule = await chooseRule(result.run, editor);
    const script = vscode.Uri.joinPath(extension, 'dist', 'why-worker.cjs').fsPath;
    const report = rule === undefined ? undefined : await ask(script, { run: result.run, rule });
    if (!report) return;
    if ('problem' in report) return void vscode.window.showErrorMessage(report.problem);
    const note = shown
      ? '\nThis is the scenario as it is written, without any changes made in the panel.\n'
      : '';
    output ??= vscode.window.createOutputChannel('Hopstep: Why');
    output.replace(`${report.text}\n${note}`);
    output.show(true);
  });
  return vscode.Disposable.from(command, { dispose: () => output?.dispose() });
}
