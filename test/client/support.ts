import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratch } from '../support';

export const WAIT = { timeout: 60_000 };

/** A worker's script, beside the built host that runs it. */
export function workerScript(text: string) {
  const folder = scratch({ 'worker.cjs': text, 'worker-host.cjs': readFileSync('dist/worker-host.cjs') });
  return join(folder, 'worker.cjs');
}

export function isRunning(pid: number) {
  try {
    process.kill(pid, 0);
    // In a container, nothing may collect an orphan that has ended.
    return !existsSync('/proc/self/stat') || !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));
  } catch {
    return false;
  }
}
