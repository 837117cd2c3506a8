// The `hopstep` command's entry point. It runs main.ts from V8's code cache, which spares a short run a twentieth of its time.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Script } from 'node:vm';
import { tuneEngine } from '../simulator/engine';
import { isAddressSpaceLimited, restartWithoutReserves } from './address-space';

const MAIN = join(__dirname, 'command.cjs');
const CACHE = join(__dirname, 'command.cache');

function start(): void {
  // V8 ignores a cache that another version made, or the same under other flags.
  tuneEngine();
  const script = new Script(`(function (require, __dirname) {${readFileSync(MAIN, 'utf8')}\n})`, {
    // The cache keeps this name, so it must not say where the package was built.
    filename: 'hopstep/dist/command.cjs',
    cachedData: existsSync(CACHE) ? readFileSync(CACHE) : undefined,
  });
  // The build sets this for one typical run.
  if (process.env.HOPSTEP_WRITE_CODE_CACHE)
    process.on('exit', () => writeFileSync(CACHE, script.createCachedData()));
  script.runInThisContext()(require, __dirname);
}

if (isAddressSpaceLimited()) void restartWithoutReserves();
else start();
