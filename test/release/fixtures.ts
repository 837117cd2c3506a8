import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { PACKAGE_ROOT } from '../../server/files';
import { scratch } from '../support';

export const released = (...path: string[]) => join(PACKAGE_ROOT, 'test/fixtures/release-1', ...path);

export const releasedJson = (name: string) => JSON.parse(readFileSync(released(name), 'utf8'));

export function copyOfReleased(name: string) {
  const folder = scratch();
  cpSync(released(name), folder, { recursive: true });
  return folder;
}

/** Additions are allowed, so a test asks only what is gone. */
export const gone = (before: string[], now: string[]) => before.filter(line => !now.includes(line));
