import { readFileSync } from 'node:fs';
import { STOP_SIGNALS } from './signals';

const FLAG = '--disable-wasm-trap-handler';

/** Clusters often set `ulimit -v`, and V8 then cannot reserve the 10 GB of addresses that it wants for WebAssembly. */
export function isAddressSpaceLimited(): boolean {
  if (process.platform !== 'linux' || process.execArgv.includes(FLAG)) return false;
  try {
    const isLimited = /^Max address space +\d/m.test(readFileSync('/proc/self/limits', 'latin1'));
    // Node 21 and the first releases of 22 lack the flag.
    return isLimited && process.allowedNodeEnvironmentFlags.has(FLAG);
  } catch {
    return false;
  }
}

/** Runs this command again in a Node that reserves nothing, and ends as that does. */
export async function restartWithoutReserves(): Promise<void> {
  const { spawn } = await import('node:child_process');
  const child = spawn(process.execPath, [FLAG, ...process.execArgv, ...process.argv.slice(1)], {
    stdio: 'inherit',
  });
  for (const signal of STOP_SIGNALS) process.on(signal, () => child.kill(signal));
  child.on('exit', (status, signal) => {
    if (!signal) process.exit(status);
    process.removeAllListeners(signal);
    process.kill(process.pid, signal);
  });
}
