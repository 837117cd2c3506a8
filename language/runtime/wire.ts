// The bytes that packets are made of. docs/export.md has the format.

import { LARGEST_PACKET } from './faults';

/** A packet or some bytes that do not fit the format. */
export class WireError extends Error {}

/** No finite number begins with two of these. */
const HEIGHT_MARK = 0xff;

export class WireWriter {
  private readonly bytes: number[] = [];

  byte(value: number): void {
    if (this.bytes.push(value) > LARGEST_PACKET) throw new WireError(`it has over ${LARGEST_PACKET} bytes`);
  }

  raw(bytes: Uint8Array): void {
    for (const value of bytes) this.byte(value);
  }

  whole(value: number): void {
    this.septets(Math.abs(value), low => low + (value < 0 ? 64 : 0));
  }

  /** Six bits and the sign, then seven bits a byte, lowest first. Shifts would stop at 32 bits. */
  protected septets(magnitude: number, withSign: (low: number) => number): void {
    let rest = Math.floor(magnitude / 64);
    this.byte(withSign(magnitude % 64) + (rest > 0 ? 128 : 0));
    for (; rest > 0; rest = Math.floor(rest / 128)) this.byte((rest % 128) + (rest >= 128 ? 128 : 0));
  }

  real(value: number): void {
    const bytes = new Uint8Array(8);
    new DataView(bytes.buffer).setFloat64(0, value);
    this.raw(bytes);
  }

  /** Zero takes no bytes, so that a place on the ground travels as it did before places had a height. */
  height(value: number): void {
    if (value === 0) return;
    this.raw(Uint8Array.of(HEIGHT_MARK, HEIGHT_MARK));
    this.real(value);
  }

  finish(): Uint8Array {
    return Uint8Array.from(this.bytes);
  }
}

export class WireReader {
  private at = 0;

  constructor(private readonly bytes: Uint8Array) {
    if (bytes.length > LARGEST_PACKET) throw new WireError(`it has over ${LARGEST_PACKET} bytes`);
  }

  get left(): number {
    return this.bytes.length - this.at;
  }

  /** A copy, since a host may reuse its buffer. */
  raw(length: number): Uint8Array {
    if (length > this.left) throw new WireError('it is cut short');
    return new Uint8Array(this.bytes.subarray(this.at, (this.at += length)));
  }

  byte(): number {
    if (this.left === 0) throw new WireError('it is cut short');
    return this.bytes[this.at++];
  }

  whole(): number {
    const first = this.byte();
    const magnitude = this.septets(first, first % 64);
    return first & 64 ? 0 - magnitude : magnitude;
  }

  /** Reads the bytes after the first, of which `low` are the six bits that count. */
  protected septets(first: number, low: number): number {
    let value = low;
    for (let last = first, weight = 64; last >= 128; weight *= 128) {
      last = this.byte();
      value += (last % 128) * weight;
      if (!Number.isSafeInteger(value)) throw new WireError('a whole number is too large');
    }
    return value;
  }

  /** Each of the things counted takes a byte or more, so a false count allocates nothing. */
  count(): number {
    const count = this.whole();
    if (count < 0 || count > this.left) throw new WireError('it is cut short');
    return count;
  }

  real(): number {
    return new DataView(this.raw(8).buffer).getFloat64(0);
  }

  height(): number {
    if (this.bytes[this.at] !== HEIGHT_MARK || this.bytes[this.at + 1] !== HEIGHT_MARK) return 0;
    this.at += 2;
    return this.real();
  }
}
