import * as vscode from 'vscode';
import { COMMANDS } from '../server/messages/language-server';
import type { Declaration, RunTarget } from '../server/messages/language-server';
import { Ablations } from './ablation';
import { chooseProtocol } from './choose-protocol';
import { chooseScenario } from './choose-scenario';
import { COMPARE_TYPE, ComparePanel } from './compare-panel';
import { startDebugging } from './debug-configuration';
import { registerDebugging } from './debugging';
import { EffectiveProtocols } from './effective-protocol';
import { openExample } from './examples';
import { registerExperiments } from './experiments';
import { exportProtocol, exportScenario } from './export-protocol';
import { LanguageServer } from './language-client';
import { registerLibraryFiles } from './library-files';
import { newVariant } from './new-variant';
import { overrideRule } from './override-rule';
import { PANEL_TYPE, RunPanel } from './run-panel';
import { Scripts } from './scripts';
import { showStateDiagrams } from './state-diagrams';
import { registerTesting } from './testing';
import { Verifier } from './verifier';
import { VerifyCommand } from './verify-command';
import { registerWhyRule } from './why-rule';

export function activate(context: vscode.ExtensionContext): void {
  const server = new LanguageServer(context);
  const panel = new RunPanel(context.extensionUri, server, context.globalState);
  // A menu passes the file's Uri, and a code lens a target.
  const withTarget = (command: string, work: (target: RunTarget) => unknown): vscode.Disposable =>
    vscode.commands.registerCommand(command, async (given?: RunTarget | vscode.Uri) => {
      const target = given && !(given instanceof vscode.Uri) ? given : await chooseScenario(server);
      if (target) await work(target);
    });
  const withProtocol = (command: string, work: (target: Declaration) => unknown): vscode.Disposable =>
    vscode.commands.registerCommand(command, async (given?: Declaration | vscode.Uri) => {
      const target = await chooseProtocol(server, given);
      if (target) await work(target);
    });
  const effective = new EffectiveProtocols(server);
  const ablations = new Ablations(context.extensionUri, server);
  const comparison = new ComparePanel(context.extensionUri, server);
  const verifier = new Verifier(context.extensionUri, server);
  const verifyCommand = new VerifyCommand(verifier, server);
  context.subscriptions.push(
    server,
    panel,
    registerLibraryFiles(context),
    vscode.window.registerWebviewPanelSerializer(PANEL_TYPE, panel),
    registerExperiments(context.extensionUri, server),
    comparison,
    vscode.window.registerWebviewPanelSerializer(COMPARE_TYPE, comparison),
    withProtocol(COMMANDS.compare, target => comparison.open(target)),
    effective,
    registerWhyRule(context.extensionUri, server, panel),
    registerTesting(context.extensionUri, server, verifier),
    verifyCommand,
    withTarget(COMMANDS.verify, target => verifyCommand.run(target)),
    vscode.commands.registerCommand(COMMANDS.newVariant, () => newVariant(server)),
    withProtocol(COMMANDS.overrideRule, target => overrideRule(server, target)),
    withProtocol(COMMANDS.showEffective, target => effective.show(target)),
    withProtocol(COMMANDS.showDiagram, target => showStateDiagrams(context.extensionUri, server, target)),
    ablations,
    withProtocol(COMMANDS.ablate, target => ablations.run(target)),
    withProtocol(COMMANDS.export, target => exportProtocol(server, target)),
    withTarget(COMMANDS.exportScenario, target => exportScenario(server, target)),
    vscode.commands.registerCommand(COMMANDS.openExample, (...given: string[]) =>
      openExample(context, ...given),
    ),
    vscode.commands.registerCommand(COMMANDS.openManual, () =>
      vscode.commands.executeCommand(
        'markdown.showPreview',
        vscode.Uri.joinPath(context.extensionUri, 'docs', 'README.md'),
      ),
    ),
    ...registerDebugging(server, panel),
    new Scripts(server, target => panel.open(target)),
    withTarget(COMMANDS.step, target => panel.open(target)),
    withTarget(COMMANDS.debug, startDebugging),
  );
}
