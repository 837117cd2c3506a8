// Times the language server over its own protocol, with the whole library open.
import { fork } from 'node:child_process';
import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import rpc from 'vscode-languageserver/node.js';

const root = join(import.meta.dirname, '../..');
const library = name => readFileSync(join(root, 'language/library', name), 'utf8');
const server = fork(join(root, 'dist/language-server.cjs'), ['--node-ipc']);
const connection = rpc.createMessageConnection(
  new rpc.IPCMessageReader(server),
  new rpc.IPCMessageWriter(server),
);
const waiting = new Map();
connection.onNotification('textDocument/publishDiagnostics', ({ uri, diagnostics }) =>
  waiting.get(uri)?.(diagnostics),
);
connection.listen();
await connection.sendRequest('initialize', { processId: process.pid, rootUri: null, capabilities: {} });
await connection.sendNotification('initialized', {});

async function diagnosed(uri, method, params) {
  const answer = new Promise(resolve => waiting.set(uri, resolve));
  await connection.sendNotification(method, params);
  if ((await answer).length > 0) throw new Error(`${uri} has diagnostics: ${(await answer)[0].message}`);
}
const open = (uri, text) =>
  diagnosed(uri, 'textDocument/didOpen', { textDocument: { uri, languageId: 'hop', version: 0, text } });

async function median(count, work) {
  const times = [];
  for (let round = 1; round <= count; round++) {
    const start = performance.now();
    await work(round);
    times.push(performance.now() - start);
  }
  return times.sort((a, b) => a - b)[count >> 1];
}

async function edits(name, text, count) {
  const uri = `file:///bench/${name}.hop`;
  await open(uri, text);
  return median(count, version =>
    diagnosed(uri, 'textDocument/didChange', {
      textDocument: { uri, version },
      contentChanges: [{ text: `${text}// ${version}\n` }],
    }),
  );
}

for (const name of readdirSync(join(root, 'language/library'))) await open(`hopstep:/${name}`, library(name));
const variant = library('rb-aomdv.hop');
console.log(`diagnostics after an edit to RbAomdv: ${(await edits('variant', variant, 41)).toFixed(1)} ms`);
const line = variant.split('\n').findIndex(text => text.includes('rq.target'));
const position = { line, character: variant.split('\n')[line].indexOf('rq.target') + 3 };
const complete = async () => {
  const { items } = await connection.sendRequest('textDocument/completion', {
    textDocument: { uri: 'file:///bench/variant.hop' },
    position,
  });
  if (!items.some(({ label }) => label === 'origin')) throw new Error('The completion is wrong.');
};
console.log(`completion there: ${(await median(41, complete)).toFixed(1)} ms`);

// One protocol with ten renamed copies of Aodv's members. Each copy has its own packets, and guards that hide no other's.
const aodv = library('aodv.hop');
const members = aodv.slice(aodv.indexOf('protocol Aodv {') + 15, aodv.lastIndexOf('}'));
const declared = [
  ...members.matchAll(
    /^ {4}(?:param|const|packet|record|var|table|buffer|timer|machine|event|counter|rule|function|action|invariant) (\w+)/gm,
  ),
];
const names = new RegExp(`(?<!// .*)\\b(${declared.map(([, name]) => name).join('|')})\\b`, 'g');
const copy = index =>
  members
    .replace(names, `$1${index}`)
    .replace(/^ {8}on (start|.*: (Data|Packet).*)$/gm, `$& when address(self) == ${index}`);
const one = await edits('one', `protocol One {${copy(0)}}\n`, 21);
const ten = await edits('ten', `protocol Ten {${[...Array(10).keys()].map(copy).join('')}}\n`, 11);
console.log(
  `Aodv: ${one.toFixed(0)} ms; ten times its size: ${ten.toFixed(0)} ms, ${(ten / one).toFixed(1)} times as long`,
);
server.kill();
