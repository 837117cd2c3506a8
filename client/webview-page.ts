import * as vscode from 'vscode';
import { READY } from '../server/messages/page';

/** Loads one of the bundles in dist/media. The page runs that script alone, and can reach nothing outside. */
export function loadPage<Message extends { kind: string }>(
  webview: vscode.Webview,
  extension: vscode.Uri,
  name: string,
  receive: (message: Message) => unknown,
): void {
  webview.onDidReceiveMessage((message: Message) => {
    if (message.kind === READY.kind) void webview.postMessage(READY);
    receive(message);
  });
  const folder = vscode.Uri.joinPath(extension, 'dist', 'media');
  const url = (file: string): string => webview.asWebviewUri(vscode.Uri.joinPath(folder, file)).toString();
  const nonce = crypto.randomUUID();
  const policy = `default-src 'none'; script-src 'nonce-${nonce}'; style-src ${webview.cspSource}; font-src ${webview.cspSource}`;
  webview.options = { enableScripts: true, localResourceRoots: [folder] };
  webview.html = `<!DOCTYPE html>
<html lang="en">
  <head>
    <meta charset="UTF-8">
    <meta http-equiv="Content-Security-Policy" content="${policy}">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <title>Hopstep</title>
    <link rel="stylesheet" href="${url(`${name}.css`)}">
  </head>
  <body><script nonce="${nonce}" src="${url(`${name}.js`)}"></script></body>
</html>`;
}
