import { BROADCAST } from '../../../language/runtime/host';
import type { Frame } from '../events';
import { drawWord } from '../random';
import type { Simulation } from '../simulation';
import type { World } from '../world';
import { Timer, plan } from './agenda';
import type { Agenda } from './agenda';
import type { Channel } from './channel';
import type { LinkLayer } from './link-layer';
import { Kind } from './state';
import type { Station, Timing, WifiSetting, WifiState } from './state';

const KIND_NAMES = [undefined, 'rts', 'cts', 'data', 'ack'] as const;

/** The distributed coordination function: backoff, RTS and CTS, data and ACK, and retries. */
export class Dcf {
  private readonly stations: Station[];
  private readonly agenda: Agenda;
  private readonly world: World;

  constructor(
    private readonly simulation: Simulation,
    private readonly setting: WifiSetting,
    private readonly timing: Timing,
    private readonly state: WifiState,
    private readonly channel: Channel,
    private readonly link: LinkLayer,
  ) {
    this.stations = state.stations;
    this.agenda = state.agenda;
    this.world = simulation.world;
  }

  isIdle(node: number): boolean {
    return this.stations[node].exchange === Kind.None && this.channel.busyUntil(node) <= this.world.now;
  }

  /** Takes the next frame from the queue, if the station is free for one. */
  serveQueue(node: number): void {
    const { setting } = this;
    const station = this.stations[node];
    if (station.frame !== null || station.queue.length === 0) return;
    const frame = (station.frame = station.queue.shift()!);
    const bytes = this.link.bytesOf(frame) + setting.macHeader;
    station.frameTime = this.timing.onAir(
      bytes,
      frame.to === BROADCAST ? setting.basicRate : setting.dataRate,
    );
    station.usesRts = frame.to !== BROADCAST && bytes >= setting.rtsThreshold;
    station.received = false;
    if (!this.channel.isBackingOff(node)) this.backOff(node, station);
  }

  private backOff(node: number, station: Station): void {
    this.channel.setBackoff(node, (drawWord(this.state.streams, node) >>> 1) % station.window);
    if (station.exchange === Kind.None) this.channel.resumeBackoff(node);
  }

  private retry(node: number, station: Station): void {
    station.window = Math.min(2 * station.window + 1, this.setting.maxWindow);
    this.backOff(node, station);
  }

  /** `wait` is how long the exchange lasts after the frame if nothing comes back. */
  private send(
    node: number,
    station: Station,
    kind: Kind,
    to: number,
    duration: number,
    reserves: number,
    wait: number,
  ): void {
    station.exchange = kind;
    station.kind = kind;
    station.to = to;
    station.reserves = reserves;
    station.timeoutAt = this.world.now + duration + wait;
    this.channel.transmit(node, duration);
    this.simulation.tracer?.aired?.(KIND_NAMES[kind]!, node, to, reserves, station.frame);
  }

  private sendData(node: number, station: Station): void {
    const { sifs, ack, slack } = this.timing;
    const { to } = station.frame!;
    const reserves = to === BROADCAST ? 0 : sifs + ack;
    this.send(node, station, Kind.Data, to, station.frameTime, reserves, reserves && reserves + slack);
  }

  private afterSifs(node: number, station: Station): void {
    station.sifsAt = this.world.now + this.timing.sifs;
    plan(this.agenda, station.sifsAt, Timer.Sifs, node);
  }

  private endExchange(node: number, station: Station): void {
    station.exchange = Kind.None;
    station.timeoutAt = Infinity;
    this.channel.resumeBackoff(node);
    if (station.answer !== Kind.None) this.afterSifs(node, station);
  }

  backoffEnded(node: number): void {
    const station = this.stations[node];
    const { frame } = station;
    if (frame === null) return;
    if (!station.usesRts) return this.sendData(node, station);
    const { sifs, rts, cts, ack, slack } = this.timing;
    this.send(
      node,
      station,
      Kind.Rts,
      frame.to,
      rts,
      3 * sifs + cts + station.frameTime + ack,
      sifs + cts + slack,
    );
  }

  sifsEnded(node: number): void {
    const station = this.stations[node];
    if (station.sifsAt !== this.world.now) return;
    const { sifs, cts, ack, slack } = this.timing;
    const { answer, answerTo, answerReserves } = station;
    station.answer = Kind.None;
    station.sifsAt = Infinity;
    if (answer === Kind.Ack) {
      this.send(node, station, Kind.Ack, answerTo, ack, 0, 0);
    } else if (answer === Kind.Cts) {
      if (this.isIdle(node))
        this.send(
          node,
          station,
          Kind.Cts,
          answerTo,
          cts,
          answerReserves,
          answerReserves - sifs - ack + slack,
        );
    } else if (this.isIdle(node)) {
      this.sendData(node, station);
    } else {
      this.retry(node, station);
    }
  }

  frameEnded(sender: number): void {
    const station = this.stations[sender];
    const { now } = this.world;
    // A node that stopped in mid-frame has a new station.
    if (station.kind === Kind.None || this.channel.sendEnd(sender) !== now) return;
    if (station.kind === Kind.Data) {
      this.receiveData(sender, station);
    } else if (station.listenerCount > 0 && this.channel.decoded(station.to, sender) > 0) {
      this.receiveControl(station.to, sender, station);
    }
    station.kind = Kind.None;
    if (station.timeoutAt === now) this.timedOut(sender);
    else plan(this.agenda, station.timeoutAt, Timer.Timeout, sender);
  }

  private receiveControl(node: number, sender: number, { kind, reserves }: Station): void {
    const station = this.stations[node];
    if (kind === Kind.Rts && station.exchange === Kind.None && station.answer === Kind.None) {
      station.answer = Kind.Cts;
      station.answerTo = sender;
      station.answerReserves = reserves - this.timing.sifs - this.timing.cts;
      this.afterSifs(node, station);
    } else if (kind === Kind.Cts && station.exchange === Kind.Rts) {
      station.shortTries = 0;
      this.endExchange(node, station);
      this.afterSifs(node, station);
    } else if (kind === Kind.Ack && station.exchange === Kind.Data) {
      this.succeed(node, station);
    }
  }

  private receiveData(sender: number, sending: Station): void {
    const frame = sending.frame!;
    const listeners: number[] = [];
    const signals: number[] = [];
    for (let index = 0; index < sending.listenerCount; index++) {
      const node = sending.listeners[index];
      const signal = this.channel.decoded(node, sender);
      if (signal === 0 || (node === frame.to && !this.accept(node, sender, sending))) continue;
      // In order of address, whatever order the channel found them in.
      let place = listeners.length;
      for (; place > 0 && listeners[place - 1] > node; place--) {
        listeners[place] = listeners[place - 1];
        signals[place] = signals[place - 1];
      }
      listeners[place] = node;
      signals[place] = signal;
    }
    if (listeners.length > 0) this.link.ascend(frame, listeners, signals);
  }

  /** Acknowledges a unicast if the receiver is ready for it. True if the frame is news to it. */
  private accept(node: number, sender: number, sending: Station): boolean {
    const station = this.stations[node];
    if (sending.usesRts ? station.exchange !== Kind.Cts : station.answer !== Kind.None) return false;
    station.answer = Kind.Ack;
    station.answerTo = sender;
    if (sending.usesRts || station.exchange === Kind.None) this.endExchange(node, station);
    const fresh = !sending.received;
    sending.received = true;
    return fresh;
  }

  private release(station: Station): Frame {
    const frame = station.frame!;
    station.frame = null;
    station.window = this.setting.minWindow;
    station.shortTries = 0;
    station.longTries = 0;
    return frame;
  }

  /** A backoff follows every finished frame, whether or not another waits. */
  private succeed(node: number, station: Station): void {
    this.simulation.finish(this.release(station));
    this.backOff(node, station);
    this.endExchange(node, station);
    this.serveQueue(node);
  }

  timedOut(node: number): void {
    const station = this.stations[node];
    if (station.timeoutAt !== this.world.now) return;
    const { exchange } = station;
    if (exchange === Kind.Data && station.to === BROADCAST) return this.succeed(node, station);
    if (exchange === Kind.Rts || exchange === Kind.Data) {
      const long = exchange === Kind.Data && station.usesRts;
      const exhausted = long
        ? ++station.longTries >= this.setting.longRetries
        : ++station.shortTries >= this.setting.shortRetries;
      if (exhausted) {
        this.link.giveUp(this.release(station));
        // The rules hear of it first, and may take back what else is queued for that neighbour.
        plan(this.agenda, this.world.now, Timer.NextFrame, node);
      } else {
        this.retry(node, station);
      }
    }
    this.endExchange(node, station);
  }
}
