// Step, Import and Export for ns-2 scripts.

import * as vscode from 'vscode';
import { COMMANDS } from '../server/messages/language-server';
import type { RunTarget, ScriptReview } from '../server/messages/language-server';
import { exportScenario } from './export-protocol';
import type { LanguageServer } from './language-client';
import { rangeOf } from './spans';

const SIMULATOR = /^[^#\n]*\bnew\s+Simulator\b/m;

const lenses: vscode.CodeLensProvider = {
  provideCodeLenses(document) {
    const found = SIMULATOR.exec(document.getText());
    if (!found) return [];
    const { range } = document.lineAt(document.positionAt(found.index).line);
    return Object.entries({
      Step: COMMANDS.stepScript,
      Import: COMMANDS.importScript,
      'Export to ns-3': COMMANDS.exportScript,
    }).map(([title, command]) => new vscode.CodeLens(range, { title, command, arguments: [document.uri] }));
  },
};

/** Splits at spaces, except within double quotes. */
const wordsOf = (text: string): string[] =>
  [...text.matchAll(/"([^"]*)"|\S+/g)].map(([word, quoted]) => quoted ?? word);

export class Scripts implements vscode.Disposable {
  private readonly diagnostics = vscode.languages.createDiagnosticCollection('hopstep-scripts');
  /** What was last typed for each script. */
  private readonly typedArguments = new Map<string, string>();
  private readonly registered: vscode.Disposable;

  constructor(
    private readonly server: LanguageServer,
    step: (target: RunTarget) => unknown,
  ) {
    const withScript = (command: string, work: (target: RunTarget) => unknown): vscode.Disposable =>
      vscode.commands.registerCommand(command, async (uri = vscode.window.activeTextEditor?.document.uri) => {
        const target = uri && (await this.targetOf(uri));
        if (target) await work(target);
      });
    this.registered = vscode.Disposable.from(
      this.diagnostics,
      vscode.languages.registerCodeLensProvider({ scheme: 'file', pattern: '**/*.{tcl,TCL,ns}' }, lenses),
      vscode.workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
        if (contentChanges.length > 0) this.diagnostics.delete(document.uri);
      }),
      withScript(COMMANDS.stepScript, step),
      withScript(COMMANDS.importScript, target => this.import(target)),
      withScript(COMMANDS.exportScript, target => exportScenario(server, target)),
    );
  }

  /** Asks for the arguments and the protocol. Undefined if the script has errors, or the user gives up. */
  private async targetOf(uri: vscode.Uri): Promise<RunTarget | undefined> {
    const document = await vscode.workspace.openTextDocument(uri);
    if (document.isDirty && !(await document.save())) return undefined;
    const typed = /\barg[vc]\b/.test(document.getText())
      ? await vscode.window.showInputBox({
          title: "The script's arguments",
          prompt: "What you would type after its name in 'ns script.tcl'. It may be empty.",
          value: this.typedArguments.get(uri.toString()),
        })
      : '';
    if (typed === undefined) return undefined;
    this.typedArguments.set(uri.toString(), typed);
    const target = { uri: uri.toString(), args: wordsOf(typed) };
    const review = await this.server.request('hopstep/script', target);
    this.show(review, uri);
    if (review.errors.length > 0) {
      void vscode.window.showErrorMessage(`Cannot run the script: ${review.errors[0].message}`);
      await vscode.commands.executeCommand('workbench.actions.view.problems');
      return undefined;
    }
    const protocol = await this.chooseProtocol(review.protocol);
    return protocol === undefined ? undefined : { ...target, protocol };
  }

  private show({ errors, warnings }: ScriptReview, script: vscode.Uri): void {
    const { Error, Warning } = vscode.DiagnosticSeverity;
    this.diagnostics.clear();
    this.diagnostics.set(
      [...errors, ...warnings].map(({ message, span }, index) => {
        const range = span ? rangeOf(span) : new vscode.Range(0, 0, 0, 0);
        const diagnostic = new vscode.Diagnostic(range, message, index < errors.length ? Error : Warning);
        return [
          span ? vscode.Uri.parse(span.uri) : script,
          [Object.assign(diagnostic, { source: 'hopstep' })],
        ];
      }),
    );
  }

  /** The script's own comes first, then the workspace's, then the library's. */
  private async chooseProtocol(own: string | undefined): Promise<string | undefined> {
    const files = await vscode.workspace.findFiles('**/*.hop', '**/node_modules/**', 200);
    const declared = await Promise.all(
      files.map(async file =>
        (await this.server.request('hopstep/protocols', { uri: file.toString() })).map(({ name }) => ({
          label: name,
          description: vscode.workspace.asRelativePath(file),
          reference: `${file.fsPath}#${name}`,
        })),
      ),
    );
    const library = (await this.server.request('hopstep/protocols', {})).map(({ name }) => ({
      label: name,
      description: name === own ? 'as the script asks' : 'library',
      reference: name,
    }));
    const items = [
      ...library.filter(({ label }) => label === own),
      ...declared.flat(),
      ...library.filter(({ label }) => label !== own),
    ];
    const title = own
      ? 'Which protocol?'
      : "Hopstep does not have the script's protocol. Which one shall run?";
    return (await vscode.window.showQuickPick(items, { title }))?.reference;
  }

  /** Beside the script. */
  private async import(target: RunTarget): Promise<void> {
    const folder = vscode.Uri.joinPath(vscode.Uri.parse(target.uri), '..').fsPath;
    const result = await this.server.request('hopstep/import', { ...target, folder });
    if ('problem' in result) void vscode.window.showErrorMessage(`Cannot import: ${result.problem}`);
    else await vscode.window.showTextDocument(vscode.Uri.file(result.files[0]), { preview: false });
  }

  dispose(): void {
    this.registered.dispose();
  }
}
