// The thread that holds one comparison. The editor starts a new one for the next, which frees all memory.

import { parentPort } from 'node:worker_threads';
import type { CompareUpdate, ToCompareWorker } from '../messages/compare-panel';
import { InputError, UsageError } from '../runs/errors';
import { RunFault } from '../simulator/core/run-fault';
import { CompareSession } from './session';

const post = (update: CompareUpdate): void => parentPort!.postMessage(update);
let session: CompareSession | undefined;

async function load({ comparison, time }: ToCompareWorker & { kind: 'load' }): Promise<void> {
  try {
    session = await CompareSession.open(comparison, post);
  } catch (error) {
    if (!(error instanceof InputError || error instanceof UsageError || error instanceof RunFault))
      throw error;
    const { message, span } = error instanceof InputError ? error.findings[0] : (error as RunFault);
    return post({ kind: 'problem', message, span });
  }
  await Promise.all([session.record(), session.obey({ kind: 'goToTime', time })]);
}

parentPort!.on('message', (message: ToCompareWorker) => {
  if (message.kind === 'load') void load(message);
  else if (message.kind === 'refresh') session?.refresh();
  else void session?.obey(message);
});
