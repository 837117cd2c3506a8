import { setImmediate } from 'node:timers/promises';

export const STOP_SIGNALS = ['SIGINT', 'SIGTERM'] as const;

/** Ctrl+C waits until these files are written, so that no draft and no half of a set is left. */
export async function uninterrupted<T>(work: () => T | Promise<T>): Promise<T> {
  let received: NodeJS.Signals | undefined;
  const note = (signal: NodeJS.Signals): void => void (received = signal);
  for (const signal of STOP_SIGNALS) process.on(signal, note);
  try {
    return await work();
  } finally {
    // Node looks for signals once in each turn of its loop, and this turn may be past that point.
    await setImmediate();
    await setImmediate();
    for (const signal of STOP_SIGNALS) process.off(signal, note);
    if (received) process.kill(process.pid, received);
  }
}
