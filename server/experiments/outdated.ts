// Plots and tables of an earlier version of a study must not pass for those of this one.

import { readFileSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { changeFiles } from '../output/change-files';
import { TABLE_FILES } from './store';

const PLOT_FORMATS = ['svg', 'pdf', 'png'];

/** A plot's SVG has this, and so a copy that the user made under another name is known not to be ours. */
export const plotId = (name: string): string => `hopstep-${name}`;

const isFile = (path: string): boolean => statSync(path, { throwIfNoEntry: false })?.isFile() ?? false;

export function plotFilesIn(folder: string): string[] {
  const plots = join(folder, 'plots');
  return (statSync(plots, { throwIfNoEntry: false })?.isDirectory() ? readdirSync(plots) : [])
    .filter(name => PLOT_FORMATS.some(format => name.endsWith(`.${format}`)) && isFile(join(plots, name)))
    .map(name => `plots/${name}`);
}

function isOurs(folder: string, plot: string): boolean {
  const name = plot.slice('plots/'.length, plot.lastIndexOf('.'));
  const path = join(folder, 'plots', `${name}.svg`);
  const svg = isFile(path) ? readFileSync(path, 'utf8') : '';
  // Release 0.1.0 gave its plots no id.
  return (
    svg.includes(` id="${plotId(name)}"`) ||
    (/^<svg [^>]*class="plot-/.test(svg) && /^\w+(-\d+)*$/.test(name))
  );
}

export const outdatedIn = (folder: string, current: Set<string>): string[] => [
  ...Object.values(TABLE_FILES).filter(name => !current.has(name) && isFile(join(folder, name))),
  // The SVG goes last, since it is what tells that the others are ours.
  ...plotFilesIn(folder)
    .filter(name => !current.has(name) && isOurs(folder, name))
    .sort((a, b) => Number(a.endsWith('.svg')) - Number(b.endsWith('.svg'))),
];

export function setAside(folder: string, name: string): void {
  changeFiles([
    [join(folder, 'earlier', 'outdated', name), readFileSync(join(folder, name))],
    [join(folder, name), null],
  ]);
}
