import * as vscode from 'vscode';
import type { Declaration } from '../server/messages/language-server';
import { LANGUAGE } from './language-client';
import type { LanguageServer } from './language-client';

const SCHEME = 'hopstep-effective';

/** Read-only documents with a protocol flattened. They follow the text. */
export class EffectiveProtocols implements vscode.TextDocumentContentProvider, vscode.Disposable {
  private readonly changes = new vscode.EventEmitter<vscode.Uri>();
  readonly onDidChange = this.changes.event;
  private readonly subscriptions = vscode.Disposable.from(
    vscode.workspace.registerTextDocumentContentProvider(SCHEME, this),
    vscode.workspace.onDidChangeTextDocument(({ document }) => {
      if (document.languageId !== LANGUAGE || document.uri.scheme === SCHEME) return;
      for (const { uri } of vscode.workspace.textDocuments) if (uri.scheme === SCHEME) this.changes.fire(uri);
    }),
  );

  constructor(private readonly server: LanguageServer) {}

  async provideTextDocumentContent({ query }: vscode.Uri): Promise<string> {
    const { ofBase, ...target } = JSON.parse(query) as Declaration & { ofBase: boolean };
    const effective = await this.server.request('hopstep/effective', target);
    return (
      (ofBase ? effective?.base?.text : effective?.text) ??
      `// ${target.name} cannot be read as the file now stands.\n`
    );
  }

  /** A variant is shown against its base. */
  async show(target: Declaration): Promise<void> {
    const uriOf = (name: string, ofBase: boolean): vscode.Uri =>
      vscode.Uri.from({
        scheme: SCHEME,
        path: `/${name} (effective).hop`,
        query: JSON.stringify({ ...target, ofBase }),
      });
    const base = (await this.server.request('hopstep/effective', target))?.base;
    if (base)
      await vscode.commands.executeCommand(
        'vscode.diff',
        uriOf(base.name, true),
        uriOf(target.name, false),
        `${base.name} ↔ ${target.name} (effective)`,
      );
    else await vscode.window.showTextDocument(uriOf(target.name, false));
  }

  dispose(): void {
    this.subscriptions.dispose();
  }
}
