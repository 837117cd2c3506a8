import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { MODULE_FORMAT } from '../../language/runtime/manifest';
import type { CompiledProtocol } from '../../language/runtime/manifest';
import { uriOf } from '../files';
import { UsageError } from '../runs/errors';

/** Runs the folder's own JavaScript. */
export async function loadModule(folder: string): Promise<CompiledProtocol> {
  const path = join(folder, 'manifest.json');
  if (!existsSync(path))
    throw new UsageError(`${folder} is not a protocol exported with --target js: it has no manifest.json.`);
  try {
    const { format, manifest } = JSON.parse(readFileSync(path, 'utf8'), (key, value) =>
      key === 'uri' && value.startsWith('sources/') ? uriOf(join(folder, value)) : value,
    );
    if (format !== MODULE_FORMAT || !Array.isArray(manifest?.rules))
      throw new Error(`manifest.json is not of format ${MODULE_FORMAT}`);
    const { importModule } = await import('./import-module');
    const { createHandlers } = (await importModule(uriOf(join(folder, 'index.js')))) as {
      createHandlers: CompiledProtocol['create'];
    };
    if (typeof createHandlers !== 'function') throw new Error('index.js has no createHandlers');
    return { manifest, code: '', instrumentedCode: '', create: createHandlers };
  } catch (error) {
    throw new UsageError(`Cannot load the protocol in ${folder}: ${(error as Error).message}.`);
  }
}
