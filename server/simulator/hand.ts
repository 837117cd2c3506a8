import type { DataPacket } from '../../language/runtime/host';
import type { Ticket } from './ledger';

export interface Held {
  data: DataPacket;
  /** The hand has one of its copies. */
  ticket: Ticket;
  /** Until a rule sends, delivers, drops or buffers it. */
  owed: boolean;
  /** The rule that took it from a buffer or the queue, or -1 if it came with the event. */
  takenBy: number;
}

/** The data that a node has during one event. It is empty between events, and so no part of the state. */
export class Hand {
  /** Only the first `count` are in use; the others wait to be reused. */
  readonly held: Held[] = [];
  count = 0;
  /** The last rule that fired in this event, or -1. */
  rule = -1;

  take(data: DataPacket, ticket: Ticket, owed: boolean): void {
    if (this.count === this.held.length) this.held.push({ data, ticket, owed, takenBy: -1 });
    const held = this.held[this.count++];
    held.data = data;
    held.ticket = ticket;
    held.owed = owed;
    held.takenBy = this.rule;
  }

  /** Rules get data from nowhere but the hand, so there is always a ticket. */
  settle(data: DataPacket): Ticket {
    let ticket: Ticket | undefined;
    for (let index = 0; index < this.count; index++) {
      const held = this.held[index];
      if (held.ticket.id !== data.id) continue;
      ticket = held.ticket;
      if (!held.owed) continue;
      held.owed = false;
      break;
    }
    return ticket!;
  }
}
