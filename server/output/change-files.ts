// The one way in which Hopstep changes files: all of a set or none, and each whole or not at all.

import {
  accessSync,
  closeSync,
  constants,
  existsSync,
  fchmodSync,
  fchownSync,
  fsyncSync,
  lstatSync,
  mkdirSync,
  openSync,
  renameSync,
  rmdirSync,
  unlinkSync,
} from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { naming, writeAll } from './descriptors';

/** A function writes the content itself, to the descriptor that it is given. */
export type Content = string | Uint8Array | ((descriptor: number) => void);

/** In the nearest folder that is there, since a file cannot be renamed from one disk to another. */
export function draftPathFor(path: string): string {
  const folder = dirname(resolve(path));
  return existsSync(folder) || dirname(folder) === folder
    ? join(folder, `.hopstep-${crypto.randomUUID()}.tmp`)
    : draftPathFor(folder);
}

function attempt(step: () => void): void {
  try {
    step();
  } catch {
    // Nothing more can be done, and an earlier error matters more.
  }
}

/** The draft gets the owner and the mode of the file that it will replace. */
function writeDraft(draft: string, path: string, content: Content): void {
  const old = lstatSync(path, { throwIfNoEntry: false });
  // Renaming would replace even a file that is read-only.
  if (old?.isFile()) accessSync(path, constants.W_OK);
  const descriptor = openSync(draft, 'wx');
  try {
    if (old?.isFile()) {
      attempt(() => fchownSync(descriptor, old.uid, old.gid));
      attempt(() => fchmodSync(descriptor, old.mode));
    }
    if (typeof content === 'function') content(descriptor);
    else writeAll(descriptor, typeof content === 'string' ? Buffer.from(content) : content);
    fsyncSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

function makeFolder(folder: string, undo: (() => void)[]): void {
  if (!existsSync(folder) && dirname(folder) !== folder) makeFolder(dirname(folder), undo);
  if (dirname(folder) !== folder && mkdirSync(folder, { recursive: true }))
    undo.push(() => rmdirSync(folder));
}

/**
 * Gives each path its content, or with null removes it, and makes the folders that are needed.
 * A link is replaced, not followed. If this throws, all is as it was.
 */
export function changeFiles(changes: Iterable<readonly [path: string, content: Content | null]>): void {
  const steps = [...changes].map(([path, content]) => ({
    path,
    content,
    draft: draftPathFor(path),
    former: draftPathFor(path),
  }));
  const undo: (() => void)[] = [];
  const move = (from: string, to: string): void => {
    renameSync(from, to);
    undo.push(() => renameSync(to, from));
  };
  try {
    // All is written out of sight first, so that a full disk changes nothing.
    for (const { path, content, draft } of steps)
      if (content !== null) naming(path, () => writeDraft(draft, path, content));
    steps.forEach(({ path, content, draft, former }, index) =>
      naming(path, () => {
        makeFolder(dirname(path), undo);
        // The last file needs no way back, so a single one is replaced in one step.
        const isFinal = content !== null && index === steps.length - 1;
        if (!isFinal && lstatSync(path, { throwIfNoEntry: false })?.isDirectory() === false)
          move(path, former);
        if (content !== null) move(draft, path);
      }),
    );
  } catch (error) {
    undo.reverse().forEach(attempt);
    for (const { draft } of steps) attempt(() => unlinkSync(draft));
    throw error;
  }
  for (const { former } of steps) attempt(() => unlinkSync(former));
}
