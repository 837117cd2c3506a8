// The bytes of fields that no layout places. They are those of the ns-3 module's wire.cc.

import { ValueCodec } from '../codec';
import type { Schema } from '../codec';
import { MOST_ITEMS } from '../faults';
import type { RecordInfo } from '../manifest';
import { propertyName } from '../value-text';
import { WireError, WireReader, WireWriter } from '../wire';

type Fields = Record<string, unknown>;

/** 0, -1, 1, -2 … become 0, 1, 2, 3 …, written seven bits to a byte. */
class ZigzagWriter extends WireWriter {
  override whole(value: number): void {
    this.septets(value < 0 ? -value - 1 : value, low => 2 * low + (value < 0 ? 1 : 0));
  }
}

class ZigzagReader extends WireReader {
  private itemsLeft = MOST_ITEMS;

  override whole(): number {
    const first = this.byte();
    const magnitude = this.septets(first, (first % 128) >> 1);
    return first & 1 ? -magnitude - 1 : magnitude;
  }

  /** A record without fields takes no bytes, so the length alone does not bound the items. */
  override count(): number {
    const count = this.whole();
    if (count < 0 || count > this.itemsLeft) throw new WireError('a count in it is wrong');
    this.itemsLeft -= count;
    return count;
  }
}

export class CarriedCodec extends ValueCodec {
  constructor(schema: Schema) {
    super(schema, { fieldsOf: ({ fields }) => fields, padsEmpty: false });
  }

  encode(packet: object, fields: RecordInfo['fields']): Uint8Array {
    const out = new ZigzagWriter();
    for (const { name, type } of fields) this.write(out, (packet as Fields)[propertyName(name)], type, name);
    return out.finish();
  }

  decode(bytes: Uint8Array, packet: object, fields: RecordInfo['fields']): void {
    const from = new ZigzagReader(bytes);
    for (const { name, type } of fields) (packet as Fields)[propertyName(name)] = this.read(from, type, name);
    if (from.left > 0) throw new WireError('there are bytes after its fields');
  }
}
