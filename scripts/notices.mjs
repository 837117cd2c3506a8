import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';

/** The licence of each package that went into these esbuild results. */
export function noticesFor(bundles) {
  const inputs = bundles.flatMap(({ metafile }) => Object.keys(metafile.inputs));
  const folders = inputs.flatMap(path => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []);
  const notices = [...new Set(folders)].sort().map(folder => {
    const read = file => readFileSync(join(folder, file), 'utf8');
    const { name, version, license } = JSON.parse(read('package.json'));
    const texts = readdirSync(folder).filter(file => /^(licen[cs]e|notice)/i.test(file));
    return [`==== ${name} ${version} ${license ?? ''}`, ...texts.map(read)].join('\n\n');
  });
  return `Hopstep bundles these packages.\n\n${notices.join('\n\n')}`;
}
