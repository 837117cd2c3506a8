import { execFileSync, spawnSync } from 'node:child_process';

/** Installs the Debian packages that are missing. That needs root or sudo. */
export function requirePackages(...names: string[]) {
  const installed = name =>
    spawnSync('dpkg-query', ['-Wf', '${db:Status-Status}', name], { encoding: 'utf8' }).stdout ===
    'installed';
  const missing = names.filter(name => !installed(name));
  if (missing.length === 0) return;
  const [program, ...prefix] = [
    ...(process.getuid?.() === 0 ? [] : ['sudo']),
    'env',
    'DEBIAN_FRONTEND=noninteractive',
    'apt-get',
  ];
  for (const args of [['update'], ['install', '-y', '--no-install-recommends', ...missing]]) {
    execFileSync(program, [...prefix, '-qq', '-o', 'DPkg::Lock::Timeout=600', ...args], {
      stdio: ['ignore', 'ignore', 'inherit'],
    });
  }
}
