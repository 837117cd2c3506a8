// A run's flows, with the very times at which their sources hand data over.

import { nodeName } from '../../../language/scenario/scenario';
import type { Flow, Located } from '../../../language/scenario/scenario';
import { tcpWith } from '../../../language/scenario/transport';
import type { Tcp } from '../../../language/scenario/transport';
import type { Context, TrafficFlow } from '../../simulator/core/models';
import { createStreams, draw } from '../../simulator/core/random';
import { trafficFlow } from '../../simulator/traffic/flow';
import { commandsOf } from '../../simulator/traffic/tcp';
import { Code, table } from './cpp';
import type { Value } from './cpp';
import type { Remarks } from './remarks';

/** What ns-3's Wi-Fi device carries in one frame, after IP's header. The exported protocol does not fragment. */
const LARGEST_DATAGRAM = 2296 - 20;
const [UDP_HEADER, TCP_HEADER] = [8, 20];
/** Each connection has a port of its own, from 10,000 up to those that ns-3 hands out. */
const MOST_FLOWS = 39_000;
/** Well within what TCP's window scaling allows. */
const LARGEST_WINDOW = 1 << 29;
/** More packets than ns-3 could get through in days. */
const MOST_SENDS = 50_000_000;

/** `count` payloads of one size, with even gaps. */
export interface Sends {
  flow: number;
  time: number;
  gap: number;
  count: number;
  size: number;
}

export class Traffic {
  readonly sends: Sends[] = [];
  private readonly flows: Value[] = [];
  private readonly commands: Value[] = [];
  private sent = 0;

  constructor(
    private readonly run: Pick<Context, 'spec' | 'flows'>,
    private readonly remarks: Remarks,
  ) {
    const { spec, flows } = run;
    if (flows.length > MOST_FLOWS)
      remarks.stop(`The program for ns-3 takes at most ${MOST_FLOWS} flows.`, spec);
    const streams = createStreams(spec.seed, 'traffic', flows.length);
    flows.forEach((flow, index) => {
      const random = (): number => draw(streams, index);
      const { source, destination, declared } = flow;
      if (!declared) this.addSingles(flow, index);
      else if (!declared.tcp) this.addSource(declared, index, random);
      this.flows.push([source, destination, declared?.tcp ? this.addTcp(declared, index, random) : []]);
    });
    this.noteSourcesInStep();
  }

  /** Two series with one gap and one phase, from two nodes, that overlap in time. */
  private noteSourcesInStep(): void {
    const { spec, flows } = this.run;
    const latest = new Map<string, { source: number; until: number }>();
    for (const { flow, time, gap, count } of this.sends.toSorted((a, b) => a.time - b.time)) {
      if (count < 3 || gap === 0) continue;
      const { source, declared } = flows[flow];
      const [key, until] = [`${gap} ${time % gap}`, time + (count - 1) * gap];
      const other = latest.get(key);
      if (!other || other.until < until) latest.set(key, { source, until });
      if (other && other.source !== source && other.until >= time)
        return this.remarks.note(
          `${nodeName(spec, other.source)} and ${nodeName(spec, source)} send at the very same instants. In ns-3 their frames then collide every time, which can cost many packets. Start the flows some milliseconds apart.`,
          declared && this.placeOf(declared),
        );
    }
  }

  lines(): string[] {
    const sends = this.sends.map(({ flow, time, gap, count, size }) => [flow, time, gap, count, size]);
    return [
      ...table('scenario.flows', 'Flow', "source, destination, TCP's options", this.flows),
      ...table('scenario.sends', 'Sends', 'flow, time, gap, count, size', sends),
      ...table('scenario.commands', 'Command', 'flow, time, kind, segments', this.commands),
    ];
  }

  /** A drawn flow has no place of its own. */
  private placeOf(flow: Located): Located {
    const { spec } = this.run;
    return flow.where ? flow : (spec.traffic[0] ?? spec);
  }

  private checkSize(size: number, header: number, item: Located): void {
    if (size + header > LARGEST_DATAGRAM)
      this.remarks.refuse(
        `A payload of ${size}B does not fit one of ns-3's frames. The most is ${LARGEST_DATAGRAM - header}B.`,
        item,
        'size',
      );
  }

  private addDatagram(flow: number, time: number, size: number, item: Located): void {
    this.checkSize(size, UDP_HEADER, item);
    this.add(flow, time, size, item);
  }

  private add(flow: number, time: number, size: number, item: Located): void {
    if (++this.sent > MOST_SENDS)
      this.remarks.stop(`The program for ns-3 sends at most ${MOST_SENDS / 1e6} million packets.`, item);
    const last = this.sends.at(-1);
    if (last?.flow === flow && last.size === size && time >= last.time) {
      if (last.count === 1) last.gap = time - last.time;
      if (time === last.time + last.count * last.gap) return void last.count++;
    }
    this.remarks.countRows(1, "the flows' sends", item);
    this.sends.push({ flow, time, gap: 0, count: 1, size });
  }

  private noteUdp(item: Located): void {
    this.remarks.note(
      `In ns-3 data has a UDP header, so each packet is ${UDP_HEADER}B longer on the air and in 'data.size'.`,
      item,
    );
  }

  private addSingles({ source, destination }: TrafficFlow, index: number): void {
    const { happenings, duration } = this.run.spec;
    for (const send of happenings) {
      if (send.kind !== 'send' || send.source !== source || send.destination !== destination) continue;
      this.noteUdp(send);
      if (send.time <= duration) this.addDatagram(index, send.time, send.size, send);
    }
  }

  /** Runs the flow's source alone. Returns the time of its last send, or Infinity if it outlasts the run. */
  private addSource(flow: Flow, index: number, random: () => number): number {
    const item = this.placeOf(flow);
    if (!flow.tcp) this.noteUdp(item);
    let now = 0;
    const source = trafficFlow({ ...flow, tcp: undefined }).application!({
      now: () => now,
      random,
      send: size => (flow.tcp ? this.add(index, now, size, item) : this.addDatagram(index, now, size, item)),
      report: () => {},
      state: create => create(),
    });
    let next = source.start();
    for (; next < this.run.spec.duration; next = source.wake()) now = next;
    return next < Infinity ? Infinity : now;
  }

  private addTcp(flow: Flow, index: number, random: () => number): Value {
    const tcp = flow.tcp!;
    const item = tcp.where ? tcp : this.placeOf(flow);
    const segment = tcp.segment ?? flow.size;
    this.checkSize(segment, TCP_HEADER, item);
    this.noteTcp(tcp, item);
    // In a run, the flow's first draw is the phase of the sender's clock.
    random();
    const lastWrite = flow.rate > 0 ? this.addSource(flow, index, random) : 0;
    for (const command of commandsOf(flow, tcp, segment)) {
      if (command.time >= this.run.spec.duration) continue;
      const kind = { start: 'Start', add: 'Add', reach: 'Reach', stop: 'Reach' }[command.kind];
      const segments = 'segments' in command ? Math.min(command.segments, Number.MAX_SAFE_INTEGER) : 0;
      this.commands.push([index, command.time, new Code(`Command::${kind}`), segments]);
    }
    const fitting = (segments: number): number => Math.min(segments, Math.floor(LARGEST_WINDOW / segment));
    return [
      segment,
      fitting(Math.min(tcp.window, tcp.largestWindow ?? Infinity)),
      fitting(tcp.initialWindow),
      fitting(tcp.threshold ?? tcp.window),
      tcp.duplicateAcks,
      tcp.delayedAck,
      tcp.ackDelay,
      tcp.firstTimeout,
      tcp.minTimeout,
      tcp.tick,
      lastWrite,
    ];
  }

  private noteTcp(tcp: Tcp, item: Located): void {
    const { remarks } = this;
    remarks.note(
      "TCP is ns-3's NewReno without SACK or timestamps, where Hopstep's follows ns-2. Its timeouts and its recovery differ in detail, and it keeps its window while idle.",
      item,
    );
    const { battery, happenings } = this.run.spec;
    if (battery || happenings.some(({ kind }) => kind === 'fail'))
      remarks.note(
        "In ns-3 the segments that TCP tries to send while its node is down are not in 'sent'.",
        item,
      );
    if (tcp.variant !== 'NewReno')
      remarks.note(`ns-3 has no TCP ${tcp.variant}, so NewReno runs.`, item, 'variant');
    if (tcp.largestWindow !== null)
      remarks.note(
        "In ns-3 'largestWindow' limits only the segments under way, as 'window' does.",
        item,
        'largestWindow',
      );
    const usual = tcpWith();
    for (const name of ['largestBurst', 'maxTimeout', 'header', 'ackPayload'] as const)
      if (tcp[name] !== usual[name])
        remarks.note(`TCP's '${name}' has no match in ns-3, and is as by default.`, item, name);
  }
}
