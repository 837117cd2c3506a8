import {
  accessSync,
  closeSync,
  constants,
  fstatSync,
  ftruncateSync,
  openSync,
  readSync,
  statSync,
  unlinkSync,
} from 'node:fs';
import { changeFiles, draftPathFor } from '../output/change-files';
import { naming, writeAll } from '../output/descriptors';
import { identityOf, identityOfOpen, targetOf } from '../output/paths';

const CHUNK = 1 << 16;
const MOVED_CHUNK = 1 << 23;
const STANDARD_STREAMS = [1, 2];

/** From the end, so that the disk never holds a long trace twice. */
function moveContent(from: number, to: number): void {
  const buffer = Buffer.allocUnsafe(MOVED_CHUNK);
  for (let end = fstatSync(from).size; end > 0;) {
    const start = Math.max(0, end - MOVED_CHUNK);
    for (let position = start; position < end;) {
      const count = readSync(from, buffer, 0, end - position, position);
      if (count === 0) throw new Error('A temporary file was cut short.');
      writeAll(to, buffer.subarray(0, count), position);
      position += count;
    }
    ftruncateSync(from, (end = start));
  }
}

/**
 * A file that is written in large pieces, so that a trace of any length needs little memory.
 * Until `keep`, they go to a file without a name, which leaves nothing behind however the process ends.
 * A pipe or a device gets them at once.
 */
export class OutputFile {
  private descriptor = -1;
  /** Undefined for a pipe or a device. */
  private target: string | undefined;
  private pieces: Buffer[] = [];
  private text = '';
  private pending = 0;
  /** Whether keeping it replaces a file. */
  replaces = false;

  constructor(readonly path: string) {
    naming(path, () => this.open(path));
  }

  private open(path: string): void {
    const identity = identityOf(path);
    const stream = STANDARD_STREAMS.find(descriptor => identityOfOpen(descriptor) === identity);
    const isWindowsDevice = path.startsWith('\\\\.\\');
    const stats = isWindowsDevice ? undefined : statSync(path, { throwIfNoEntry: false });
    if (stream || isWindowsDevice || (stats && !stats.isFile())) {
      this.descriptor = stream ?? openSync(path, 'w');
      return;
    }
    this.replaces = stats !== undefined;
    if (this.replaces) accessSync(path, constants.W_OK);
    this.target = targetOf(path);
    const draft = draftPathFor(this.target);
    this.descriptor = openSync(draft, 'wx+', 0o600);
    unlinkSync(draft);
  }

  /** A file takes either text or bytes, not both. */
  write(piece: string | Buffer): void {
    if (typeof piece === 'string') this.text += piece;
    else this.pieces.push(piece);
    this.pending += piece.length;
    if (this.pending >= CHUNK) this.flush();
  }

  flush(): void {
    const bytes = Buffer.concat([...this.pieces, Buffer.from(this.text)]);
    [this.pieces, this.text, this.pending] = [[], '', 0];
    naming(this.path, () => writeAll(this.descriptor, bytes));
  }

  /** Puts all of the files in their places, or none. They must have been flushed. */
  static keep(files: OutputFile[]): void {
    changeFiles(
      files.flatMap(({ target, descriptor }) =>
        target ? [[target, (draft: number) => moveContent(descriptor, draft)] as const] : [],
      ),
    );
    for (const { descriptor } of files) if (!STANDARD_STREAMS.includes(descriptor)) closeSync(descriptor);
  }
}
