import * as vscode from 'vscode';
import type { CompiledRun, RunTarget } from '../server/messages/language-server';
import { verifyProgressText } from '../server/messages/verify';
import type {
  FromVerify,
  GivenBounds,
  ShownViolation,
  VerifyEnding,
  VerifyOrder,
} from '../server/messages/verify-editor';
import { WorkerProcess } from '../server/messages/worker-process';
import type { LanguageServer } from './language-client';

export type Verified =
  | Extract<VerifyEnding, { kind: 'refused' }>
  | {
      kind: 'done';
      text: string;
      complete: boolean;
      isCancelled: boolean;
      /** Whether a file has changed since the search began. */
      isOutdated: boolean;
      violations: (ShownViolation & { target?: RunTarget })[];
    };

const documentAt = (uri: string): vscode.TextDocument | undefined =>
  vscode.workspace.textDocuments.find(document => document.uri.toString() === uri);

/** Searches a scenario for the lens, the command and the Test Explorer. */
export class Verifier {
  constructor(
    private readonly extension: vscode.Uri,
    private readonly server: LanguageServer,
  ) {}

  async verify(target: RunTarget, bounds: GivenBounds, outer?: vscode.CancellationToken): Promise<Verified> {
    const compiled = await this.server.request('hopstep/compile', target);
    if ('problem' in compiled)
      return { kind: 'refused', findings: [{ message: compiled.problem, span: compiled.span }] };
    const { run } = compiled;
    const unsaved = vscode.workspace.textDocuments.filter(({ isDirty }) => isDirty);
    const [ending, isCancelled] = await this.search(
      { run, bounds, unsaved: unsaved.map(({ uri }) => uri.fsPath) },
      outer,
    );
    if (ending.kind === 'refused') return ending;

    const { text, complete } = ending.answer;
    const isOutdated = await this.hasChanged(run);
    const violations = [];
    for (const each of ending.answer.violations) {
      const { file, scenario } = each;
      const saved = file ? { uri: vscode.Uri.file(file).toString(), scenario } : undefined;
      violations.push({ ...each, target: saved ?? (await this.append(each, target.uri)) });
    }
    const usesUnsaved = unsaved.some(({ uri, isUntitled }) => !isUntitled && uri.toString() in run.sources);
    const notes = [
      isOutdated && 'the text has changed since the search began, and this answer is for the earlier text',
      usesUnsaved && 'this answer is for text that was not saved, which the command line does not see',
    ].flatMap(note => (note ? `  note: ${note}` : []));
    return { kind: 'done', text: [text, ...notes].join('\n'), complete, isCancelled, isOutdated, violations };
  }

  private async hasChanged({ target, sources }: CompiledRun): Promise<boolean> {
    const now = await this.server.request('hopstep/compile', target);
    return 'problem' in now || Object.entries(sources).some(([uri, text]) => now.run.sources[uri] !== text);
  }

  /** After Cancel it still waits for the worker, which says what was covered. */
  private search(order: VerifyOrder, outer?: vscode.CancellationToken): Thenable<[VerifyEnding, boolean]> {
    const title = `Verifying ${order.run.target.scenario}`;
    const script = vscode.Uri.joinPath(this.extension, 'dist', 'verify-editor-worker.cjs').fsPath;
    const options = { location: vscode.ProgressLocation.Notification, title, cancellable: true };
    return vscode.window.withProgress(options, async (bar, own) => {
      const worker = new WorkerProcess(script, order);
      const tokens = outer ? [own, outer] : [own];
      const listeners = tokens.map(token =>
        token.onCancellationRequested(() => worker.postMessage('cancel')),
      );
      let shown = 0;
      const ending = await new Promise<VerifyEnding>(resolve => {
        worker.on('error', ({ message }: Error) =>
          resolve({ kind: 'refused', findings: [{ message: `The search has crashed: ${message}.` }] }),
        );
        worker.on('message', (message: FromVerify) => {
          if (message.kind !== 'progress') return resolve(message);
          const percent = (100 * message.progress.done) / Math.max(1, message.progress.cases);
          bar.report({ message: verifyProgressText(message.progress), increment: percent - shown });
          shown = percent;
        });
      });
      vscode.Disposable.from(...listeners).dispose();
      void worker.terminate();
      return [ending, tokens.some(token => token.isCancellationRequested)];
    });
  }

  /** No file can import an untitled document, so its counterexample goes to its own end. */
  private async append(
    { scenario, declaration }: ShownViolation,
    uri: string,
  ): Promise<RunTarget | undefined> {
    const document = documentAt(uri);
    if (!document?.isUntitled) return undefined;
    const taken = new Set((await this.server.request('hopstep/scenarios', { uri })).map(({ name }) => name));
    for (let count = 1; ; count++) {
      const name = `${scenario}${count > 1 ? count : ''}`;
      const text = declaration.replace(`\nscenario ${scenario} {`, `\nscenario ${name} {`);
      if (document.getText().replaceAll('\r\n', '\n').includes(text)) return { uri, scenario: name };
      if (taken.has(name)) continue;
      const edit = new vscode.WorkspaceEdit();
      edit.insert(document.uri, document.positionAt(Infinity), text);
      return (await vscode.workspace.applyEdit(edit)) ? { uri, scenario: name } : undefined;
    }
  }
}
