import { BROADCAST, isData } from '../../language/runtime/host';
import type { Packet } from '../../language/runtime/host';
import { createWire } from '../../language/runtime/layouts';
import type { Wire } from '../../language/runtime/layouts';
import { traitsOf } from '../../language/scenario/settings';
import type { Frame, Segment } from '../simulator/core/frames';
import type { Tracer } from '../simulator/core/tracer';
import { isArp } from '../simulator/media/wifi/link-layer';
import { Narration } from '../simulator/narration';
import type { Simulation } from '../simulator/simulation';
import type { OutputFile } from './output-file';

const NANOSECOND_PCAP = 0xa1b23c4d;
const IEEE_802_11 = 105;
const FRAME_CONTROL = { rts: 0xb4, cts: 0xc4, ack: 0xd4, data: 0x08 };
const SNAP = [0xaa, 0xaa, 0x03, 0, 0, 0];
const [IPV4, ARP] = [0x0800, 0x0806];
/** Data goes to the discard port, and a packet without a layout to a port that no dissector claims. */
const [DATA_PORT, CONTROL_PORT] = [9, 49_152];
const [FIRST_TCP_PORT, LARGEST_TCP_PAYLOAD, SYN, ACK] = [49_153, 65_495, 0x02, 0x10];
const LARGEST_UDP_PAYLOAD = 65_507;

const word = (value: number): number[] => [(value >> 8) & 0xff, value & 0xff];

/** Node 0 is 02:00:00:00:00:01 and 10.0.0.1. */
const linkAddress = (node: number): number[] =>
  node === BROADCAST ? Array(6).fill(0xff) : [2, 0, 0, 0, ...word(node + 1)];
const ipAddress = (node: number): number[] =>
  node === BROADCAST ? Array(4).fill(0xff) : [10, 0, ...word(node + 1)];
const NETWORK_ID = [2, 0, 0, 0, 0, 0];

/** Writes every frame as it goes on the air: 802.11, IPv4 and UDP. */
export class Pcap implements Tracer {
  /** Of each TCP flow that has sent data. */
  private readonly segmentSizes = new Map<number, number>();
  private readonly narration: Narration;
  private readonly wires = new Map<object, Wire | undefined>();
  /** By the type of packet, why the first that its layout could not hold was written as text. */
  readonly refusals = new Map<string, string>();

  constructor(
    private readonly simulation: Simulation,
    private readonly file: OutputFile,
  ) {
    this.narration = new Narration(simulation.spec);
    file.write(Buffer.from(Uint32Array.of(NANOSECOND_PCAP, 0x0004_0002, 0, 0, 0x4_0000, IEEE_802_11).buffer));
  }

  departed(frame: Frame): void {
    if (!traitsOf(this.simulation.spec.medium).radio) this.aired('data', frame.from, frame.to, 0, frame);
  }

  aired(
    kind: keyof typeof FRAME_CONTROL,
    from: number,
    to: number,
    reserves: number,
    frame: Frame | null,
  ): void {
    const duration = word(Math.min(0x7fff, Math.ceil(reserves / 1000))).reverse();
    const header = [
      FRAME_CONTROL[kind],
      0,
      ...duration,
      ...linkAddress(to),
      ...(kind === 'rts' || kind === 'data' ? linkAddress(from) : []),
    ];
    const parts: Buffer[] = [Buffer.from(header)];
    if (kind === 'data' && frame)
      parts.push(
        Buffer.from([...NETWORK_ID, ...word(frame.id << 4).reverse(), ...SNAP]),
        ...this.body(frame),
      );
    const bytes = Buffer.concat(parts);
    const { now } = this.simulation.world;
    this.file.write(
      Buffer.from(Uint32Array.of(Math.floor(now / 1e9), now % 1e9, bytes.length, bytes.length).buffer),
    );
    this.file.write(bytes);
  }

  private laidOut(
    packet: Packet,
    from: number,
  ): { bytes: Uint8Array; ttl: number; port: number } | undefined {
    const { handlers, manifest } = this.simulation.hosts[from];
    if (!this.wires.has(handlers))
      this.wires.set(handlers, manifest.wire && createWire(manifest, manifest.wire, handlers.wireValues!()));
    const wire = this.wires.get(handlers);
    if (!wire || isData(packet)) return undefined;
    const result = wire.encode(packet, from);
    if ('bytes' in result && result.bytes.length <= LARGEST_UDP_PAYLOAD)
      return { ...result, port: wire.port };
    if (!this.refusals.has(packet.$type))
      this.refusals.set(
        packet.$type,
        'error' in result ? result.error : `A ${packet.$type} is too large for UDP.`,
      );
    return undefined;
  }

  /** Without a layout, a payload has the declared size: zeros for data, or as much of the packet's text as fits. */
  private body({ packet, from, to, size, record }: Frame): Buffer[] {
    if (isArp(packet)) {
      const sought = to === BROADCAST ? Array(6).fill(0) : linkAddress(to);
      const kinds = [...word(1), ...word(IPV4), 6, 4, ...word(to === BROADCAST ? 1 : 2)];
      return [
        Buffer.from([
          ...word(ARP),
          ...kinds,
          ...linkAddress(from),
          ...ipAddress(from),
          ...sought,
          ...ipAddress(packet.target),
        ]),
      ];
    }
    const laidOut = this.laidOut(packet, from);
    const length = record?.segment
      ? Math.min(record.segment.payload, LARGEST_TCP_PAYLOAD)
      : Math.min(size, LARGEST_UDP_PAYLOAD);
    const payload = laidOut ? Buffer.from(laidOut.bytes) : Buffer.alloc(length);
    if (!isData(packet) && !laidOut)
      payload.write(this.narration.contents(packet, this.simulation.hosts[from].manifest));
    const [source, destination, id, port] = isData(packet)
      ? [packet.source, packet.destination, packet.id, DATA_PORT]
      : [from, to, 0, laidOut?.port ?? CONTROL_PORT];
    const transport = record?.segment
      ? this.tcpHeader(record.flow, record.segment)
      : Buffer.from([...word(port), ...word(port), ...word(8 + payload.length), 0, 0]);
    const lengths = [0x45, 0, ...word(20 + transport.length + payload.length), ...word(id), 0, 0];
    const ip = Buffer.from([
      ...lengths,
      laidOut?.ttl ?? Math.min(255, packet.ttl),
      record?.segment ? 6 : 17,
      0,
      0,
      ...ipAddress(source),
      ...ipAddress(destination),
    ]);
    let sum = 0;
    for (let offset = 0; offset < ip.length; offset += 2) sum += ip.readUInt16BE(offset);
    ip.writeUInt16BE(0xffff - (sum % 0xffff || 0xffff), 10);
    return [Buffer.from(word(IPV4)), ip, transport, payload];
  }

  /** Segments' numbers become bytes, and the SYN counts as one. The checksum stays zero. */
  private tcpHeader(flow: number, { isAck, number, payload }: Segment): Buffer {
    if (!isAck && number > 0) this.segmentSizes.set(flow, payload);
    const size = this.segmentSizes.get(flow);
    const isSyn = isAck ? size === undefined : number === 0;
    const after = (segments: number): number => (1 + segments * (size ?? 0)) >>> 0;
    const ports = [FIRST_TCP_PORT + (flow % 16_000), DATA_PORT];
    const header = Buffer.from([...(isAck ? ports.reverse() : ports).flatMap(word), ...Array(16).fill(0)]);
    header.writeUInt32BE(isSyn ? 0 : isAck ? 1 : after(number - 1), 4);
    header.writeUInt32BE(isAck ? after(number) : isSyn ? 0 : 1, 8);
    header.set([0x50, (isSyn ? SYN : 0) | (isAck || !isSyn ? ACK : 0), 0xff, 0xff], 12);
    return header;
  }
}
