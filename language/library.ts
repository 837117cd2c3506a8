export const LIBRARY_SCHEME = 'hopstep';
const IMPORT_PREFIX = 'hopstep/';

/** `RbAomdv` is in rb-aomdv.hop. */
export const libraryFileOf = (protocol: string): string =>
  protocol.replace(/(?<=.)(?=[A-Z])/g, '-').toLowerCase();

export const libraryUri = (file: string): string => `${LIBRARY_SCHEME}:/${file}.hop`;

export const libraryImport = (file: string): string => IMPORT_PREFIX + file;

/** The library file that an import or a URI names, if it names one. */
export function libraryFileIn(text: string): string | undefined {
  return /^hopstep(?:\/|:\/)([\w-]+?)(?:\.hop)?$/.exec(text)?.[1];
}
