import * as vscode from 'vscode';
import { COMMANDS } from '../server/messages/language-server';
import type { RunTarget, ScenarioInfo } from '../server/messages/language-server';
import { BOUND_NAMES, boundsItem, parseBounds } from '../server/messages/verify-editor';
import type { GivenBounds } from '../server/messages/verify-editor';
import type { LanguageServer } from './language-client';
import { rangeOf, reveal } from './spans';
import type { Verified, Verifier } from './verifier';

/** As many as the editor shows at once. The report names the files of all. */
const MOST_NOTIFICATIONS = 3;
const OPENERS = { Step: COMMANDS.step, Debug: COMMANDS.debug };

/** The Verify lens and command: asks for missing bounds, shows the report, and offers the counterexamples. */
export class VerifyCommand implements vscode.Disposable {
  private output: vscode.OutputChannel | undefined;
  private usualBounds = 'losses: 1';
  private readonly running = new Set<string>();

  constructor(
    private readonly verifier: Verifier,
    private readonly server: LanguageServer,
  ) {}

  async run(target: RunTarget): Promise<void> {
    const info = await this.infoOf(target);
    const asks = info && !info.verifies;
    const bounds = asks ? await this.askBounds(info.name) : {};
    if (!bounds) return;
    const key = `${target.uri}#${target.scenario}`;
    if (this.running.has(key))
      return void vscode.window.showInformationMessage(`${target.scenario} is already being verified.`);
    this.running.add(key);
    const verified = await this.verifier.verify(target, bounds).finally(() => this.running.delete(key));
    if (verified.kind === 'refused') {
      const [{ message, span = info?.span }] = verified.findings;
      void vscode.window.showErrorMessage(`Cannot verify ${target.scenario}: ${message}`);
      if (span) await reveal(span, vscode.ViewColumn.One, true);
      return;
    }
    if (asks) void this.offerToWrite(target, boundsItem(bounds));
    this.show(verified);
  }

  private async infoOf({ uri, scenario }: RunTarget): Promise<ScenarioInfo | undefined> {
    return (await this.server.request('hopstep/scenarios', { uri })).find(({ name }) => name === scenario);
  }

  private async askBounds(scenario: string): Promise<GivenBounds | undefined> {
    const text = await vscode.window.showInputBox({
      title: `Verify ${scenario} within which bounds?`,
      prompt: `Any of ${BOUND_NAMES.join(', ')}. With 'nodes', all networks up to that size are searched.`,
      value: this.usualBounds,
      ignoreFocusOut: true,
      validateInput: typed => [parseBounds(typed)].find(result => typeof result === 'string'),
    });
    const bounds = text === undefined ? undefined : parseBounds(text);
    if (typeof bounds !== 'object') return undefined;
    this.usualBounds = text!;
    return bounds;
  }

  private async offerToWrite(target: RunTarget, item: string): Promise<void> {
    const question = `Add '${item}' to ${target.scenario}? It then has a Verify lens.`;
    if (!(await vscode.window.showInformationMessage(question, 'Add'))) return;
    const info = await this.infoOf(target);
    if (!info || info.verifies) return;
    const document = await vscode.workspace.openTextDocument(vscode.Uri.parse(target.uri));
    const { end } = rangeOf(info.span);
    const brace = end.translate(0, -1);
    // While it is being typed, the scenario may have no end.
    if (document.getText(new vscode.Range(brace, end)) !== '}') return;
    const isAlone = document.lineAt(brace).firstNonWhitespaceCharacterIndex === brace.character;
    const edit = new vscode.WorkspaceEdit();
    edit.insert(document.uri, brace, `${isAlone ? '' : '\n'}    ${item}\n`);
    await vscode.workspace.applyEdit(edit);
  }

  private show({ text, complete, isOutdated, violations }: Verified & { kind: 'done' }): void {
    this.output ??= vscode.window.createOutputChannel('Hopstep: Verify');
    this.output.appendLine(`${text}\n`);
    this.output.show(true);
    const verdict = `${text.split('\n')[0]}${isOutdated ? ', in the text as it was before' : ''}`;
    if (violations.length === 0) {
      const tell = complete && !isOutdated ? 'showInformationMessage' : 'showWarningMessage';
      void vscode.window[tell](`${verdict}. The Output view says what was covered.`);
    }
    for (const { property, target } of violations.slice(0, MOST_NOTIFICATIONS))
      void this.offer(`${verdict}. This fails: ${property}.`, target);
  }

  private async offer(message: string, target: RunTarget | undefined): Promise<void> {
    if (!target) return void vscode.window.showErrorMessage(`${message} Its counterexample was not saved.`);
    const choice = await vscode.window.showErrorMessage(message, 'Step', 'Debug');
    if (!choice) return;
    // Its own lenses then open it again.
    await vscode.window.showTextDocument(vscode.Uri.parse(target.uri), {
      viewColumn: vscode.ViewColumn.One,
      preview: false,
    });
    await vscode.commands.executeCommand(OPENERS[choice], target);
  }

  dispose(): void {
    this.output?.dispose();
  }
}
