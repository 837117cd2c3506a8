import type { DataPacket } from '../../../language/runtime/host';
import type { Frame, PacketRecord } from '../core/frames';
import type { Accounting, Context } from '../core/models';
import type { Loss } from '../core/tracer';
import type { World } from '../core/world';
import { addToFingerprint, hashOfName } from './fingerprint';
import { createTallies, increase, recordDelivery } from './tallies';
import type { Tallies, TransmissionTally } from './tallies';

/** A packet's fate is settled when it is delivered, or when its last copy ends. */
interface Fate extends Loss {
  readonly sentAt: number;
  copies: number;
  delivered: boolean;
}

const [DELIVERED, DROPPED] = [1, 2];
const NOT_RECEIVED = 'not received';

/** Counts what a run's figures are made from, such that sent = delivered + dropped + held. */
export class Ledger implements Accounting {
  readonly tallies: Tallies;
  private readonly world: World;
  /** Most frames are of the same type as the one before. */
  private lastType = '';
  private lastTally: TransmissionTally = { count: 0, bytes: 0, hash: 0 };

  constructor(private readonly context: Context) {
    const { world, flows, setup } = context;
    const ruleCounts = setup.protocols.map(({ manifest }) => manifest.rules.length);
    this.world = world;
    this.tallies = (world.statistics.tallies ??= createTallies(flows, ruleCounts)) as Tallies;
  }

  originated(id: number, flow: number): Fate {
    this.tallies.flows[flow].sent++;
    return {
      id,
      flow,
      sentAt: this.world.now,
      copies: 1,
      delivered: false,
      reason: NOT_RECEIVED,
      node: -1,
      rule: -1,
    };
  }

  copied(fate: Fate): void {
    fate.copies++;
  }

  copyEnded(fate: Fate): void {
    if (--fate.copies > 0 || fate.delivered) return;
    increase(this.tallies.flows[fate.flow].drops, fate.reason);
    this.context.tracer?.lost?.(fate);
  }

  delivered(node: number, fate: Fate, { id, size, hops }: DataPacket): void {
    const { now } = this.world;
    const flow = this.tallies.flows[fate.flow];
    if (fate.delivered) flow.duplicates++;
    else recordDelivery(flow, now, now - fate.sentAt, size, hops);
    fate.delivered = true;
    addToFingerprint(this.tallies.fingerprint, now, node, DELIVERED, id);
  }

  dropped(node: number, fate: Fate, reason: string, rule: number): void {
    fate.reason = reason;
    fate.node = node;
    fate.rule = rule;
    addToFingerprint(this.tallies.fingerprint, this.world.now, node, DROPPED, fate.id);
  }

  routeLost({ flow }: PacketRecord): void {
    this.tallies.flows[flow].routeLosses++;
  }

  departed({ packet, from, to, size, record, rule }: Frame, bytes: number): void {
    const fate = record as Fate | null;
    if (fate?.reason === NOT_RECEIVED) {
      fate.node = from;
      fate.rule = rule;
    }
    if (packet.$type !== this.lastType) this.turnTo(packet.$type);
    const tally = this.lastTally;
    tally.count++;
    tally.bytes += bytes;
    addToFingerprint(
      this.tallies.fingerprint,
      this.world.now,
      from,
      tally.hash ^ (to << 16) ^ packet.ttl,
      record ? record.id : size,
    );
  }

  private turnTo(type: string): void {
    const { transmissions } = this.tallies;
    if (!transmissions.has(type)) transmissions.set(type, { count: 0, bytes: 0, hash: hashOfName(type) });
    this.lastType = type;
    this.lastTally = transmissions.get(type)!;
  }

  fired(protocol: number, rule: number): void {
    this.tallies.firings[protocol][rule]++;
  }

  counted(counter: string, amount: number): void {
    increase(this.tallies.counters, counter, amount);
  }

  vanished(rule: string): void {
    increase(this.tallies.vanished, rule);
  }
}
