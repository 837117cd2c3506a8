import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { MODULE_FORMAT } from '../../language/runtime/manifest';
import type { CompiledProtocol } from '../../language/runtime/manifest';
import { uriOf } from '../files';
import { UsageError } from '../runs/errors';
import { LEDGER, exportedFiles } from './owned-folder';

/** The bundler would turn a plain `import()` into a `require`, which cannot load an ES module. */
const importModule = (uri: string): Promise<unknown> => new Function('uri', 'return import(uri)')(uri);

/** What the export wrote, and the scripts beside it, which an edited module may import. */
export function moduleFiles(folder: string): string[] {
  const scripts = readdirSync(folder).filter(name => /\.[cm]?js$|^(manifest|package)\.json$/.test(name));
  return [LEDGER, ...exportedFiles(folder), ...scripts].map(name => join(folder, name));
}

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
    const { createHandlers } = (await importModule(uriOf(join(folder, 'index.js')))) as {
      createHandlers: CompiledProtocol['create'];
    };
    if (typeof createHandlers !== 'function') throw new Error('index.js has no createHandlers');
    return { manifest, code: '', instrumentedCode: '', create: createHandlers };
  } catch (error) {
    throw new UsageError(`Cannot load the protocol in ${folder}: ${(error as Error).message}.`);
  }
}
