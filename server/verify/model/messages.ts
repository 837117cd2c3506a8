// What waits at the nodes. Each distinct message, and each distinct queue of them, is kept once and known by a number.

import type { Packet } from '../../../language/runtime/host';
import { Tuples } from '../tuples';

export type Message =
  /** As the air carries it. The node decides whether it receives or overhears it. */
  | { kind: 'frame'; packet: Packet; from: number; to: number }
  /** The link layer's report to the sender. */
  | { kind: 'failure'; packet: Packet; to: number }
  /** The application's data. It gets its id when the node takes it. */
  | { kind: 'data'; destination: number; size: number; id: number; isScripted: boolean }
  | { kind: 'boot' | 'wake' };

export const EMPTY = 0;

export class Queues {
  /** A queue is a shorter one with a message after it. */
  private readonly pairs = new Tuples(2);
  private readonly pair = new Int32Array(2);
  private readonly firsts = [-1];
  private readonly rests = [EMPTY];
  private readonly lengths = [0];

  constructor() {
    this.pairs.add(Int32Array.of(-1, -1));
  }

  append(queue: number, message: number): number {
    this.pair[0] = queue;
    this.pair[1] = message;
    const longer = this.pairs.add(this.pair);
    if (longer === this.firsts.length) {
      this.firsts.push(queue === EMPTY ? message : this.firsts[queue]);
      this.rests.push(queue === EMPTY ? EMPTY : -1);
      this.lengths.push(this.lengths[queue] + 1);
    }
    return longer;
  }

  length(queue: number): number {
    return this.lengths[queue];
  }

  first(queue: number): number {
    return this.firsts[queue];
  }

  messages(queue: number): number[] {
    const all: number[] = [];
    for (let rest = queue; rest !== EMPTY; rest = this.pairs.cells[2 * rest])
      all.unshift(this.pairs.cells[2 * rest + 1]);
    return all;
  }

  of(messages: number[]): number {
    return messages.reduce((queue, message) => this.append(queue, message), EMPTY);
  }

  without(queue: number, place: number): number {
    if (place === 0 && this.rests[queue] >= 0) return this.rests[queue];
    const [shorter, last] = [this.pairs.cells[2 * queue], this.pairs.cells[2 * queue + 1]];
    const rest =
      place === 0 && this.rests[shorter] >= 0
        ? this.append(this.rests[shorter], last)
        : this.of(this.messages(queue).toSpliced(place, 1));
    if (place === 0) this.rests[queue] = rest;
    return rest;
  }
}
