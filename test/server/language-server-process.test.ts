import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { expect, onTestFinished, test } from 'vitest';
import { createMessageConnection } from 'vscode-languageserver/node';

test('the server outlives an untitled file that is changed and closed at once', async () => {
  const server = spawn(process.execPath, ['dist/language-server.cjs', '--stdio']);
  onTestFinished(() => void server.kill());
  let errors = '';
  server.stderr.on('data', chunk => (errors += chunk));
  const connection = createMessageConnection(server.stdout, server.stdin);
  const checked = new Promise(resolve =>
    connection.onNotification(
      'textDocument/publishDiagnostics',
      ({ uri }) => uri === 'file:///b.hop' && resolve('checked'),
    ),
  );
  connection.listen();
  await connection.sendRequest('initialize', { processId: null, rootUri: null, capabilities: {} });
  await connection.sendNotification('initialized', {});
  const open = (uri: string) =>
    connection.sendNotification('textDocument/didOpen', {
      textDocument: { uri, languageId: 'hop', version: 1, text: 'protocol P {}' },
    });
  const textDocument = { uri: 'untitled:Untitled-1', version: 2 };
  await open(textDocument.uri);
  await connection.sendRequest('textDocument/codeLens', { textDocument });
  await connection.sendNotification('textDocument/didChange', {
    textDocument,
    contentChanges: [{ text: '' }],
  });
  await connection.sendNotification('textDocument/didClose', { textDocument });
  await open('file:///b.hop');
  expect(await Promise.race([checked, once(server, 'close').then(() => errors)])).toBe('checked');
});
