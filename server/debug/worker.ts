// The thread that holds one run, so that it never delays a keystroke and can be ended at any time.

import { parentPort } from 'node:worker_threads';
import type { DebugProtocol } from '@vscode/debugprotocol';
import type { FromWorker, ToWorker } from '../messages/worker';
import { HopDebugAdapter } from './adapter/adapter';
import { Session } from './session';

const post = (message: FromWorker): void => parentPort!.postMessage(message);
const session = new Session(post);
let adapter: HopDebugAdapter | undefined;

function toDebugger(message: DebugProtocol.Request): void {
  if (message.command === 'initialize') {
    adapter?.shutdown();
    // The editor has loaded the run before it passes on a launch or a restart.
    adapter = new HopDebugAdapter(session, async () => undefined);
    adapter.onDidSendMessage(reply => post({ kind: 'debugger', message: reply }));
  }
  adapter?.handleMessage(message);
}

parentPort!.on('message', (message: ToWorker) => {
  if (message.kind === 'load') void session.load(message.run, message.step, message.edits);
  else if (message.kind === 'refresh') session.refresh();
  else if (message.kind === 'debugger') toDebugger(message.message as DebugProtocol.Request);
  else void session.obey(message);
});
