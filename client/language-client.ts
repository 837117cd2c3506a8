import type * as vscode from 'vscode';
import { LanguageClient, TransportKind } from 'vscode-languageclient/node';
import { LIBRARY_SCHEME } from '../server/messages/language-server';
import type { Requests } from '../server/messages/language-server';

export const LANGUAGE = 'hop';

/** The language server, in its own process. The client library reports a crash and starts it again. */
export class LanguageServer implements vscode.Disposable {
  private readonly client: LanguageClient;

  constructor(context: vscode.ExtensionContext) {
    const server = {
      module: context.asAbsolutePath('dist/language-server.cjs'),
      transport: TransportKind.ipc,
    };
    const documentSelector = ['file', 'untitled', LIBRARY_SCHEME].map(scheme => ({
      scheme,
      language: LANGUAGE,
    }));
    this.client = new LanguageClient('hopstep', 'Hopstep', server, { documentSelector });
    void this.client.start();
  }

  request<M extends keyof Requests>(
    method: M,
    params: Requests[M]['params'],
  ): Promise<Requests[M]['result']> {
    return this.client.sendRequest(method, params);
  }

  dispose(): Promise<void> {
    return this.client.dispose();
  }
}
