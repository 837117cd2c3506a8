// Writes hopstep.vsix from what the build left in dist/.
import { join } from 'node:path';
import { createVSIX } from '@vscode/vsce';

const cwd = join(import.meta.dirname, '..');
await createVSIX({
  cwd,
  packagePath: join(cwd, 'hopstep.vsix'),
  // The README's links and picture are relative, which a listing cannot show.
  readmePath: 'media/listing.md',
  dependencies: false,
  allowMissingRepository: true,
  rewriteRelativeLinks: false,
});
