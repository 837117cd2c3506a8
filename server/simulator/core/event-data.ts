import type { DataPacket } from '../../../language/runtime/host';
import type { PacketRecord } from './frames';

export interface DataCopy {
  data: DataPacket;
  record: PacketRecord;
  /** Until a rule sends, delivers, drops or buffers it. */
  isUnsettled: boolean;
  /** The rule that took it from a buffer or the queue, or -1 if it came with the event. */
  takenBy: number;
}

/** The copies of data packets that a node has during one event. There are none between events. */
export class EventData {
  /** Only the first `count` are in use; the others wait to be reused. */
  readonly copies: DataCopy[] = [];
  count = 0;
  /** The last rule that fired in this event, or -1. */
  rule = -1;
  /** While a timer sends the packet that it has kept: the firing that started it. */
  earlierFiring = -1;

  add(data: DataPacket, record: PacketRecord, isUnsettled: boolean): void {
    if (this.count === this.copies.length) this.copies.push({ data, record, isUnsettled, takenBy: -1 });
    const copy = this.copies[this.count++];
    copy.data = data;
    copy.record = record;
    copy.isUnsettled = isUnsettled;
    copy.takenBy = this.rule;
  }

  /** The rule that let an unsettled copy vanish, or -1 where none took it. `taken` is the handlers' answer. */
  culpritOf({ takenBy }: DataCopy, taken: boolean): number {
    return takenBy >= 0 ? takenBy : taken ? this.rule : -1;
  }

  /** A rule has done something with the data. There is no record here for a packet that has stayed in a buffer. */
  settle(data: DataPacket): PacketRecord | undefined {
    let record: PacketRecord | undefined;
    for (let index = 0; index < this.count; index++) {
      const copy = this.copies[index];
      if (copy.record.id !== data.id) continue;
      record = copy.record;
      if (!copy.isUnsettled) continue;
      copy.isUnsettled = false;
      break;
    }
    return record;
  }
}
