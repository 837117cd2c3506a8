// Steps the first example in the terminal, then opens it in VS Code with the extension loaded.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';

const root = join(import.meta.dirname, '..');
const example = join('examples', 'figure-1.hop');
const run = spawnSync(
  process.execPath,
  ['dist/cli.cjs', 'run', example, '--scenario', 'Figure1', '--steps'],
  { cwd: root, stdio: 'inherit' },
);
if (run.status !== 0) process.exit(run.status ?? 1);

// On Windows `code` is a batch file, which only a shell can start.
const shell = process.platform === 'win32';
const quoted = text => (shell ? `"${text}"` : text);
const options = [`--extensionDevelopmentPath=${root}`, join(root, 'examples'), join(root, example)];
const opened = spawnSync('code', options.map(quoted), { shell, stdio: 'ignore' }).status === 0;
console.log(
  opened
    ? '\nVS Code is opening the example. Click "Step" above a scenario.'
    : `\nThe 'code' command is not on the PATH. In VS Code, run "Extensions: Install from VSIX..." and choose
  ${join(root, 'hopstep.vsix')}
Then open ${example} and click "Step" above a scenario.`,
);
