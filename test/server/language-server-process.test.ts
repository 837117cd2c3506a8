import { spawn } from 'node:child_process';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { URI } from 'langium';
import { expect, onTestFinished, test } from 'vitest';
import { FileChangeType, createMessageConnection } from 'vscode-languageserver/node';
import { scratch } from '../support';

const WAIT = { timeout: 60_000 };
const SOUND = 'protocol P {}';
const BROKEN = 'protocol P extends Q {}';

/** The built server, with the folder `work` as its workspace. */
async function start(files: Record<string, string> = {}) {
  const folder = scratch({ 'work/.keep': '', ...files });
  const server = spawn(process.execPath, ['dist/language-server.cjs', '--stdio'], {
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  onTestFinished(() => void server.kill());
  const connection = createMessageConnection(server.stdout, server.stdin);
  const uriOf = (name: string) => (name.includes(':') ? name : URI.file(join(folder, name)).toString());
  const published = new Map<string, string[]>();
  connection.onNotification('textDocument/publishDiagnostics', ({ uri, diagnostics }) => {
    const errors = diagnostics.filter(({ severity }) => severity === 1);
    published.set(
      uri,
      errors.map(({ code }) => code),
    );
  });
  connection.listen();
  const { capabilities } = await connection.sendRequest('initialize', {
    processId: null,
    workspaceFolders: [{ name: 'work', uri: uriOf('work') }],
    capabilities: {},
  });
  await connection.sendNotification('initialized', {});
  const notify = (method: string, name: string, document = {}, more = {}) =>
    connection.sendNotification(`textDocument/${method}`, {
      textDocument: { uri: uriOf(name), ...document },
      ...more,
    });
  return {
    connection,
    capabilities,
    uriOf,
    path: (name: string) => join(folder, name),
    open: (name: string, text = readFileSync(join(folder, name), 'utf8')) =>
      notify('didOpen', name, { languageId: 'hop', version: 1, text }),
    change: (name: string, text: string) =>
      notify('didChange', name, { version: 2 }, { contentChanges: [{ text }] }),
    close: (name: string) => notify('didClose', name),
    report: (name: string, type: FileChangeType) =>
      connection.sendNotification('workspace/didChangeWatchedFiles', {
        changes: [{ uri: uriOf(name), type }],
      }),
    errorsBecome: (name: string, codes: unknown[]) =>
      expect.poll(() => published.get(uriOf(name)) ?? [], WAIT).toEqual(codes),
  };
}

const ONE = [expect.any(String)];
const moving = (path: string) =>
  `import "hopstep/direct"\nscenario S { protocol Direct medium wifi nodes 2 movement file("${path}") run 1s }`;

test('the server outlives an untitled file that is changed and closed at once', async () => {
  const { open, change, close, errorsBecome } = await start();
  await open('untitled:Untitled-1', SOUND);
  await change('untitled:Untitled-1', BROKEN);
  await close('untitled:Untitled-1');
  await open('b.hop', BROKEN);
  await errorsBecome('b.hop', ONE);
  await errorsBecome('untitled:Untitled-1', []);
});

test('the errors of a discarded text go, also from the files that import it', async () => {
  const { open, close, errorsBecome } = await start({
    'work/a.hop': SOUND,
    'work/b.hop': 'import "./a"',
    'outside.hop': BROKEN,
  });
  for (const name of ['untitled:Untitled-1', 'work/never-saved.hop', 'outside.hop', 'work/a.hop']) {
    await open(name, BROKEN);
    await errorsBecome(name, ONE);
    if (name === 'work/a.hop') await errorsBecome('work/b.hop', ['broken-import']);
    await close(name);
    await errorsBecome(name, []);
  }
  await errorsBecome('work/b.hop', []);
});

test('a closed file of the workspace has the errors of its saved text', async () => {
  const { open, close, errorsBecome } = await start({ 'work/a.hop': BROKEN });
  await open('work/a.hop', SOUND);
  await errorsBecome('work/a.hop', []);
  await close('work/a.hop');
  await errorsBecome('work/a.hop', ONE);
});

test('a data file that is made or removed is noticed, also by a file that is not open', async () => {
  const { open, report, path, errorsBecome } = await start({ 'work/a.hop': moving('m.tcl') });
  await open('untitled:Untitled-1', '');
  await errorsBecome('work/a.hop', ['unknown-file']);
  writeFileSync(path('work/m.tcl'), '');
  await report('work/m.tcl', FileChangeType.Created);
  await errorsBecome('work/a.hop', []);
  rmSync(path('work/m.tcl'));
  await report('work/m.tcl', FileChangeType.Deleted);
  await errorsBecome('work/a.hop', ['unknown-file']);
});

test('data files and imports that the editor does not watch are noticed too', async () => {
  const { open, path, errorsBecome } = await start({ 'a.hop': `import "./b"\n${moving('m.tcl')}` });
  await open('a.hop');
  await errorsBecome('a.hop', ['unknown-import']);
  writeFileSync(path('b.hop'), SOUND);
  await errorsBecome('a.hop', ['unknown-file']);
  writeFileSync(path('m.tcl'), '');
  await errorsBecome('a.hop', []);
  writeFileSync(path('b.hop'), BROKEN);
  await errorsBecome('a.hop', ['broken-import']);
});

test('an open text keeps its errors when its file is removed', async () => {
  const { open, report, path, errorsBecome } = await start({ 'work/a.hop': BROKEN });
  await open('work/a.hop');
  await errorsBecome('work/a.hop', ONE);
  rmSync(path('work/a.hop'));
  await report('work/a.hop', FileChangeType.Deleted);
  await open('work/b.hop', SOUND);
  await errorsBecome('work/b.hop', []);
  await errorsBecome('work/a.hop', ONE);
});

test('every capability that the server advertises has an answer', async () => {
  const text = `import "hopstep/aodv"
protocol Mine extends Aodv {
    var total = 0
    rule zigzag before deliverData on receive data: Data {
        let most = max(total,   data.hops)
        total = mosst
        continue
    }
}
`;
  const { connection, capabilities, open, uriOf } = await start({ 'work/other.hop': 'protocol Zigzag {}' });
  await open('work/a.hop', text);
  const textDocument = { uri: uriOf('work/a.hop') };
  const position = { line: 4, character: 25 };
  const range = { start: { line: 4, character: 0 }, end: { line: 6, character: 0 } };
  const REQUESTS = {
    codeActionProvider: { codeAction: "Change to 'most'" },
    codeLensProvider: { codeLens: 'State diagram' },
    completionProvider: { completion: '"routes"' },
    definitionProvider: { definition: '"line":2' },
    documentFormattingProvider: { formatting: '"newText":"' },
    documentHighlightProvider: { documentHighlight: '"line":5' },
    documentRangeFormattingProvider: { rangeFormatting: '"newText":" "' },
    documentSymbolProvider: { documentSymbol: '"zigzag"' },
    foldingRangeProvider: { foldingRange: '"startLine":3' },
    hoverProvider: { hover: 'total: int' },
    inlayHintProvider: { inlayHint: 'int' },
    referencesProvider: { references: '"line":5' },
    renameProvider: { prepareRename: '"character":23', rename: '"newText":"sum"' },
    semanticTokensProvider: {
      'semanticTokens/full': '"data":[1,',
      'semanticTokens/full/delta': '"data":[1,',
      'semanticTokens/range': '"data":[4,',
    },
    signatureHelpProvider: { signatureHelp: 'max(' },
  };
  expect(
    Object.keys(capabilities)
      .filter(name => capabilities[name])
      .sort(),
  ).toEqual([...Object.keys(REQUESTS), 'textDocumentSync', 'workspace', 'workspaceSymbolProvider'].sort());
  for (const [method, wanted] of Object.values(REQUESTS).flatMap(Object.entries)) {
    const answer = await connection.sendRequest(`textDocument/${method}`, {
      textDocument,
      position,
      range,
      newName: 'sum',
      previousResultId: '',
      context: { diagnostics: [], includeDeclaration: true },
      options: { tabSize: 4, insertSpaces: true },
    });
    expect.soft(JSON.stringify(answer), method).toContain(wanted);
  }

  const symbols = async (query: string) =>
    (await connection.sendRequest('workspace/symbol', { query }))
      .map(({ name, containerName, location }) => [name, containerName, location.uri])
      .sort();
  expect(await symbols('zigzag')).toEqual([
    ['Zigzag', undefined, uriOf('work/other.hop')],
    ['zigzag', 'Mine', textDocument.uri],
  ]);
  expect(await symbols('giveUpDisc')).toEqual([['giveUpDiscovery', 'Aodv', 'hopstep:/aodv.hop']]);
});
