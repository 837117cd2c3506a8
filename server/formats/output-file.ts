import { closeSync, openSync, writeSync } from 'node:fs';

const CHUNK = 1 << 16;

/** A file that is written in large pieces, so that a trace of any length needs little memory. */
export class OutputFile {
  private readonly descriptor: number;
  private pieces: Buffer[] = [];
  private text = '';
  private pending = 0;

  constructor(path: string) {
    this.descriptor = openSync(path, 'w');
  }

  /** A file takes either text or bytes, not both. */
  write(piece: string | Buffer): void {
    if (typeof piece === 'string') this.text += piece;
    else this.pieces.push(piece);
    this.pending += piece.length;
    if (this.pending >= CHUNK) this.flush();
  }

  private flush(): void {
    let bytes = Buffer.concat([...this.pieces, Buffer.from(this.text)]);
    [this.pieces, this.text, this.pending] = [[], '', 0];
    while (bytes.length > 0) bytes = bytes.subarray(writeSync(this.descriptor, bytes));
  }

  close(): void {
    this.flush();
    closeSync(this.descriptor);
  }
}
