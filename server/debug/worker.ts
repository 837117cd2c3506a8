// The thread that holds one run, so that it never delays a keystroke and can be ended at any time.

import { parentPort } from 'node:worker_threads';
import type { FromWorker, ToWorker } from '../messages/worker';
import { Session } from './session';

const post = (message: FromWorker): void => parentPort!.postMessage(message);
const session = new Session(post);

parentPort!.on('message', (message: ToWorker) => {
  if (message.kind === 'load') void session.load(message.run, message.step, message.edits);
  else if (message.kind === 'refresh') session.refresh();
  else if (message.kind !== 'debugger') void session.obey(message);
});
