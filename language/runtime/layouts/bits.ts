// Bits in network order, in blocks that can state their own length.

import { LARGEST_PACKET } from '../faults';
import { WireError } from '../wire';

export class BitWriter {
  private readonly bytes: number[] = [];
  /** In bits. */
  at = 0;

  put(code: bigint, bits: number): void {
    if (this.at + bits > 8 * LARGEST_PACKET) throw new WireError(`it has over ${LARGEST_PACKET} bytes`);
    this.putAt(this.at, code, bits);
    this.at += bits;
  }

  /** The bits there are still zeros. */
  putAt(start: number, code: bigint, bits: number): void {
    const digits = code.toString(2).padStart(bits, '0');
    for (let index = 0, at = start; index < bits; index++, at++)
      this.bytes[at >> 3] |= digits[index] === '1' ? 0x80 >> (at & 7) : 0;
  }

  finish(): Uint8Array {
    return Uint8Array.from(this.bytes);
  }
}

export class BitReader {
  /** In bits, like `end`. */
  at = 0;
  /** Where the innermost block that has a length ends. */
  end: number;

  constructor(private readonly bytes: Uint8Array) {
    if (bytes.length > LARGEST_PACKET) throw new WireError(`it has over ${LARGEST_PACKET} bytes`);
    this.end = 8 * bytes.length;
  }

  get hasMore(): boolean {
    return this.at < this.end;
  }

  /** Undefined beyond the end. */
  peek(offset: number, bits: number): bigint | undefined {
    const [from, to] = [this.at + offset, this.at + offset + bits];
    if (to > this.end) return undefined;
    let code = 0n;
    for (let index = from >> 3; 8 * index < to; index++) code = (code << 8n) | BigInt(this.bytes[index]);
    return BigInt.asUintN(bits, code >> BigInt(-to & 7));
  }

  take(bits: number): bigint {
    const code = this.peek(0, bits);
    if (code === undefined) throw new WireError('it is cut short');
    this.at += bits;
    return code;
  }

  endAt(end: number): void {
    if (end > this.end || end < this.at) throw new WireError('a length in it is wrong');
    this.end = end;
  }

  rest(): Uint8Array {
    return this.bytes.subarray(this.at >> 3, (this.at = this.end) >> 3);
  }
}
