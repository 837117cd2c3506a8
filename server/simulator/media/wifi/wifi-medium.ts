import { BROADCAST } from '../../../../language/runtime/host';
import type { WifiSetting } from '../../../../language/scenario/settings';
import type { Frame } from '../../core/frames';
import type { Context, Energy, LinkStatus, Medium } from '../../core/models';
import { createStreams } from '../../core/random';
import { modelState } from '../../core/world';
import type { World } from '../../core/world';
import type { Movement } from '../../movement/movement';
import { Clock, Kind, Miss } from './codes';
import { Coverage } from './coverage';
import { Geography } from './geography';
import { LinkLayer, isArp } from './link-layer';
import { createMac } from './mac-module';
import type { Mac, MacHost } from './mac-module';
import { airtimeOf, macSettings } from './mac-settings';
import { itemAt } from './ring';
import { createWifiState } from './state';
import type { WifiState } from './state';
import { Wires } from './wires';

const KIND_NAMES = [undefined, 'rts', 'cts', 'data', 'ack'] as const;
const RECEPTIONS = ['received', 'collision', 'duplicate', 'busy', 'unexpected'] as const;

/** IEEE 802.11: joins the link layer, which has the packets, to the MAC, which has the timing. */
export class WifiMedium implements Medium {
  readonly ipHeader: number;
  readonly range: number;
  readonly fades: boolean;
  private readonly coverage: Coverage;
  private readonly hasFadingBuild: boolean;
  private readonly wires: Wires | undefined;
  private readonly airtime: ReturnType<typeof airtimeOf>;
  private readonly world: World;
  private readonly batteries: Energy | undefined;
  private readonly sending: WifiState['sending'];
  private readonly queued: Int32Array;
  private readonly descending: WifiState['descending'];
  private readonly link: LinkLayer;
  private readonly mac: Mac;
  private readonly clock: Float64Array;
  private readonly geography: Geography;
  /** Nothing in the MAC is due before this. */
  private quietUntil = -Infinity;
  private reportsFrames = false;
  private reportsReceptions = false;

  constructor(
    private readonly context: Context,
    private readonly setting: WifiSetting,
    movement: Movement,
  ) {
    const state = modelState(context.world, 'medium', () => createWifiState(context.setup.nodeCount));
    const { nodeCount, spec } = context.setup;
    const coverage = (this.coverage = new Coverage(context, setting, movement));
    this.hasFadingBuild = coverage.needsFadingBuild;
    this.fades = coverage.radio.fades;
    this.ipHeader = setting.ipHeader;
    this.range = coverage.rangeOf(1);
    this.wires = spec.wires && new Wires(context, spec.wires, setting.transmitPower);
    this.airtime = airtimeOf(setting);
    this.world = context.world;
    this.batteries = context.batteries;
    this.sending = state.sending;
    this.queued = state.queued;
    this.descending = state.descending;
    this.link = new LinkLayer(context, setting, state, frame => coverage.obstacle(this.mac, frame));
    const build = this.hasFadingBuild ? 'fading' : movement.topHeight > 0 ? 'heights' : 'flat';
    this.mac = createMac(macSettings(context, setting, coverage), this.macHost(), build);
    if (this.hasFadingBuild) this.mac.nodeShares.set(coverage.powers.shares);
    this.clock = this.mac.clock;
    this.geography = new Geography(
      this.mac,
      movement,
      nodeCount,
      Math.min(coverage.reach, Math.SQRT2 * coverage.cutoff),
    );
    if (state.mac) {
      this.mac.state.set(state.mac);
    } else {
      this.mac.create();
      this.mac.streams.set(createStreams(context.spec.seed, 'medium', nodeCount));
    }
    state.mac = this.mac.state;
  }

  private macHost(): MacHost {
    const { context, world, sending, link } = this;
    return {
      move: () => this.geography.move(),
      survey: node => this.geography.survey(node),
      serveQueue: node => {
        this.readClock();
        this.serveQueue(node);
      },
      descend: () => {
        this.readClock();
        this.give(link.enqueue());
        this.writeClock();
      },
      received: (sender, count) => {
        this.readClock();
        if (this.reportsReceptions)
          for (const node of this.mac.listeners.subarray(0, count))
            context.tracer?.heard?.(node, sender, 'received');
        link.ascend(sending[sender]!, this.mac.listeners, this.mac.signals, count);
        this.writeClock();
      },
      succeeded: node => {
        this.readClock();
        context.network.finish(this.release(node));
        this.serveQueue(node);
      },
      gaveUp: node => {
        this.readClock();
        context.tracer?.exhausted?.(sending[node]!);
        link.giveUp(this.release(node), this.coverage.commonestMiss(this.mac, node));
        this.writeClock();
      },
      aired: (kind, node, to, reserves, airtime) => {
        const frame = sending[kind === Kind.Cts || kind === Kind.Ack ? to : node];
        this.readClock();
        context.tracer?.aired?.(KIND_NAMES[kind]!, node, to, reserves, frame, airtime);
      },
      heard: (node, sender, how) => {
        this.readClock();
        context.tracer?.heard?.(node, sender, RECEPTIONS[how]);
      },
      charge: (node, end, transmits) => {
        this.readClock();
        const share = transmits && this.hasFadingBuild ? this.mac.shareOnAir(node) : 1;
        context.batteries!.chargeRadio(node, world.now, end, transmits !== 0, share);
        context.tracer?.charged?.(node, end, transmits !== 0, share);
        this.writeClock();
      },
    };
  }

  private readClock(): void {
    this.world.now = this.clock[Clock.Now];
  }

  /** What the MAC has just caused may be due before its own next event. */
  private writeClock(): void {
    const { clock, world, batteries } = this;
    if (world.nextAt < clock[Clock.Until]) clock[Clock.Until] = world.nextAt;
    if (batteries) clock[Clock.Until] = Math.min(clock[Clock.Until], batteries.nextCheck);
    clock[Clock.Descent] = this.link.nextDescent();
  }

  advance(limit: number): void {
    const { clock, world } = this;
    this.fillBusyQueues(limit);
    if (world.nextAt <= this.quietUntil && world.nextAt <= this.link.nextDescent()) return;
    const reportsFrames = this.context.tracer?.aired !== undefined;
    if (reportsFrames !== this.reportsFrames) this.mac.reportFrames((this.reportsFrames = reportsFrames));
    const reportsReceptions = this.context.tracer?.heard !== undefined;
    if (reportsReceptions !== this.reportsReceptions)
      this.mac.reportReceptions((this.reportsReceptions = reportsReceptions));
    clock[Clock.Now] = world.now;
    clock[Clock.Until] = Math.min(Math.floor(limit) + 1, Number.MAX_SAFE_INTEGER);
    this.writeClock();
    this.quietUntil = this.mac.run();
    this.readClock();
  }

  /** A frame that reaches a station with one in hand changes nothing in the MAC, which need not run for it. */
  private fillBusyQueues(limit: number): void {
    const { world, descending } = this;
    while (descending.count > 0 && !this.batteries) {
      const { frame, due } = itemAt(descending, 0)!;
      if (due >= this.quietUntil || due >= world.nextAt || due > limit) return;
      if (this.sending[frame.from] === null) return;
      world.now = due;
      this.link.enqueue();
    }
  }

  /** Gives the MAC the next frame from the queue, if the station is free for one. */
  private serveQueue(node: number): void {
    if (this.sending[node] === null) this.give(this.link.dequeue(node));
  }

  private give(frame: Frame | null): void {
    if (frame === null) return;
    const { setting } = this;
    this.sending[frame.from] = frame;
    this.context.tracer?.waits?.(frame, 'channel');
    const bytes = this.link.bytesOf(frame) + setting.macHeader;
    const isUnicast = frame.to !== BROADCAST;
    const time = this.airtime(bytes, isUnicast ? setting.dataRate : setting.basicRate);
    if (this.hasFadingBuild) {
      this.mac.frameShares[frame.from] = this.coverage.powers.shareOf(frame);
      this.mac.misses.fill(0, Miss.Size * frame.from, Miss.Size * (frame.from + 1));
    }
    this.mac.takeFrame(frame.from, frame.to, time, isUnicast && bytes >= setting.rtsThreshold);
  }

  private release(node: number): Frame {
    const frame = this.sending[node]!;
    this.sending[node] = null;
    return frame;
  }

  transmit(frame: Frame): void {
    if (!this.wires?.carry(frame)) this.link.send(frame);
  }

  reclaim(node: number, neighbour: number): Frame[] {
    return this.link.reclaim(node, neighbour);
  }

  startUp(node: number): void {
    this.mac.reset(node, true);
  }

  shutDown(node: number): void {
    const frames = [...(this.sending[node] ? [this.release(node)] : []), ...this.link.forget(node)];
    for (const frame of frames) this.context.network.lose(frame, 'node down');
    this.mac.reset(node, false);
  }

  queueLength(node: number): number {
    return this.queued[node];
  }

  isIdle(node: number): boolean {
    return this.mac.isIdleAt(node, this.world.now) !== 0;
  }

  /** The shadowing that a link keeps for the whole run, as a factor. */
  linkGain(from: number, to: number): number {
    return this.mac.linkGain(from, to);
  }

  linked(a: number, b: number): boolean {
    const { nodes } = this.world;
    if (a === b || !nodes[a].up || !nodes[b].up) return false;
    return this.wires?.links.status(a, b) === 'up' || this.coverage.reaches(this.mac, a, b);
  }

  rangeOf(node: number): number {
    return this.coverage.rangeOf(this.coverage.powers.shares[node]);
  }

  hears(node: number, { from }: Frame): boolean {
    if (this.hasFadingBuild) return this.mac.isDecoding(node, from) !== 0;
    return node !== from && this.world.nodes[node].up && this.coverage.reaches(this.mac, from, node);
  }

  setLink(a: number, b: number, status: LinkStatus): void {
    this.wires?.links.set(a, b, status);
  }

  namedLinks(): [number, number][] {
    return this.wires?.links.pairs() ?? [];
  }

  flightTime(from: number, to: number): number {
    return this.wires?.links.status(from, to) === 'up' ? this.wires.delay(from, to) : Infinity;
  }

  onAir(): Frame[] {
    return this.sending.flatMap((frame, node) =>
      frame && [Kind.Data, Kind.Rts].includes(this.mac.kindOnAir(node)) && !isArp(frame.packet) ? frame : [],
    );
  }
}
