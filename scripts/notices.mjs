import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';

/** The licence of each package that went into these esbuild results, or from which a file was copied. */
export function noticesFor(bundles, copied) {
  const inputs = [...copied, ...bundles.flatMap(({ metafile }) => Object.keys(metafile.inputs))];
  const folders = inputs.flatMap(path => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []);
  const notices = [...new Set(folders)].sort().map(folder => {
    const read = file => readFileSync(join(folder, file), 'utf8');
    const { name, version, license, repository } = JSON.parse(read('package.json'));
    const texts = readdirSync(folder).filter(file => /^(licen[cs]e|notice)/i.test(file));
    // The Mozilla Public License asks that recipients be told where its text and the source are.
    const source =
      license === 'MPL-2.0'
        ? [
            `Licence: https://mozilla.org/MPL/2.0/\nSource, unchanged: ${(repository.url ?? repository).replace('git@github.com:', 'https://github.com/')}`,
          ]
        : [];
    return [`==== ${name} ${version} ${license ?? ''}`, ...source, ...texts.map(read)].join('\n\n');
  });
  return `Hopstep bundles these packages.\n\n${notices.join('\n\n')}`;
}
