import { getSystemErrorMap } from 'node:util';
import type { Finding } from '../../language/runtime/source';

/** The user's files say something that cannot be run. Exit status 1. */
export class InputError extends Error {
  constructor(readonly findings: Finding[]) {
    super(findings[0].message);
  }
}

/** A wrong call, or a file that cannot be read or written. Exit status 2. */
export class UsageError extends Error {}

/** What the operating system refused, such as a write to a full disk. */
export const isSystemError = (error: unknown): error is Error => error instanceof Error && 'syscall' in error;

export function systemErrorText({ path, errno = 0, message }: NodeJS.ErrnoException): string {
  const cause = getSystemErrorMap().get(errno)?.[1];
  return path && cause ? `Cannot use ${path}: ${cause}.` : message;
}
