import * as vscode from 'vscode';
import type { FromDiagram, ToDiagram } from '../server/messages/diagram';
import type { Declaration } from '../server/messages/language-server';
import { LANGUAGE } from './language-client';
import type { LanguageServer } from './language-client';
import { saveSvg } from './save-svg';
import { loadPage } from './webview-page';

const REDRAW_DELAY_MS = 250;

/** Opens a page with a protocol's machines, which follows the text as one types. */
export function showStateDiagrams(extension: vscode.Uri, server: LanguageServer, target: Declaration): void {
  const panel = vscode.window.createWebviewPanel('hopstep.diagram', `States: ${target.name}`, {
    viewColumn: vscode.ViewColumn.Beside,
    preserveFocus: true,
  });
  const { webview } = panel;
  let timer: NodeJS.Timeout | undefined;
  // While the text is too broken to have the protocol, the last picture stays.
  const draw = async (): Promise<void> => {
    const diagrams = await server.request('hopstep/diagrams', target);
    if (diagrams) void webview.postMessage({ diagrams } satisfies ToDiagram);
  };
  const listener = vscode.workspace.onDidChangeTextDocument(({ document }) => {
    if (document.languageId !== LANGUAGE) return;
    clearTimeout(timer);
    timer = setTimeout(draw, REDRAW_DELAY_MS);
  });
  panel.onDidDispose(() => {
    clearTimeout(timer);
    listener.dispose();
  });
  loadPage(webview, extension, 'diagram', (message: FromDiagram) =>
    message.kind === 'ready' ? draw() : saveSvg(vscode.Uri.parse(target.uri), message.machine, message.svg),
  );
}
