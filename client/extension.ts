import * as vscode from 'vscode';
import { COMMANDS } from '../server/messages/language-server';
import type { RunTarget } from '../server/messages/language-server';
import { chooseScenario } from './choose-scenario';
import { registerDebugging, startDebugging } from './debugging';
import { registerExperiments } from './experiments';
import { LanguageServer } from './language-client';
import { registerLibraryFiles } from './library-files';
import { PANEL_TYPE, RunPanel } from './run-panel';

export function activate(context: vscode.ExtensionContext): void {
  const server = new LanguageServer(context);
  const panel = new RunPanel(context.extensionUri, server);
  // A menu passes the file's Uri, and a code lens a target.
  const withTarget = (command: string, work: (target: RunTarget) => unknown): vscode.Disposable =>
    vscode.commands.registerCommand(command, async (given?: RunTarget | vscode.Uri) => {
      const target = given && !(given instanceof vscode.Uri) ? given : await chooseScenario(server);
      if (target) await work(target);
    });
  context.subscriptions.push(
    server,
    panel,
    registerLibraryFiles(context),
    vscode.window.registerWebviewPanelSerializer(PANEL_TYPE, panel),
    registerExperiments(context.extensionUri, server),
    ...registerDebugging(server, panel),
    withTarget(COMMANDS.step, target => panel.open(target)),
    withTarget(COMMANDS.debug, startDebugging),
  );
}
