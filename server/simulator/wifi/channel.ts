import { BROADCAST } from '../../../language/runtime/host';
import type { Batteries } from '../batteries';
import { Leg } from '../movement';
import type { Movement } from '../movement';
import { Propagation } from '../propagation';
import { Proximity } from '../proximity';
import type { Simulation } from '../simulation';
import type { World } from '../world';
import { Timer, plan } from './agenda';
import type { Agenda } from './agenda';
import { Kind, Radio } from './state';
import type { Station, Timing, WifiSetting, WifiState } from './state';

/** With only a receive range given, carrier sense reaches this much further, as with the default thresholds. */
const SENSE_FACTOR = 2.2;

/**
 * Who hears what, and until when each node takes the medium for busy.
 *
 * A transmission visits each node in carrier-sense range once, as it starts, and settles there and then
 * what it will do to that node's NAV and backoff. A later transmission corrects that if they collide.
 */
export class Channel {
  readonly propagation: Propagation;
  /** Squared distances. */
  readonly receiveReach: number;
  private readonly senseReach: number;
  private readonly captureRatio: number;
  private readonly proximity: Proximity;
  private readonly radios: Float64Array;
  private readonly stations: Station[];
  private readonly agenda: Agenda;
  private readonly world: World;
  private readonly movement: Movement;
  private readonly batteries: Batteries | undefined;
  private readonly overhears: boolean;
  /** The nodes that begin to send at this instant. None of them senses the others in time. */
  private readonly starting: Int32Array;
  private startingCount = 0;

  constructor(
    simulation: Simulation,
    setting: WifiSetting,
    private readonly timing: Timing,
    state: WifiState,
  ) {
    this.world = simulation.world;
    this.movement = simulation.movement;
    this.batteries = simulation.batteries;
    this.overhears = simulation.overhears;
    this.radios = state.radios;
    this.stations = state.stations;
    this.agenda = state.agenda;
    this.captureRatio = setting.captureRatio;
    this.propagation = new Propagation(setting);
    const reach = (range: number | null, threshold: number): number => (range ? range ** 2 : this.propagation.squaredDistanceAt(threshold));
    this.receiveReach = reach(setting.range, setting.receiveThreshold);
    const senseRange = setting.senseRange ?? (setting.range && setting.range * SENSE_FACTOR);
    this.senseReach = Math.max(this.receiveReach, reach(senseRange, setting.senseThreshold));
    this.proximity = new Proximity(this.movement, state.stations.length, Math.sqrt(this.senseReach));
    this.starting = new Int32Array(state.stations.length);
  }

  /** A radio that is off is locked for ever on something that nothing can disturb. */
  reset(node: number, on: boolean): void {
    const at = node * Radio.Size;
    this.radios.fill(0, at, at + Radio.Size);
    this.radios[at + Radio.LockEnd] = on ? 0 : Infinity;
    this.radios[at + Radio.LockFrom] = node;
    this.radios[at + Radio.Slots] = -1;
    this.radios[at + Radio.Planned] = Infinity;
  }

  busyUntil(node: number): number {
    const at = node * Radio.Size;
    return Math.max(this.radios[at + Radio.Nav], this.radios[at + Radio.LockBusy]);
  }

  sendEnd(node: number): number {
    return this.radios[node * Radio.Size + Radio.SendEnd];
  }

  /** The signal at which a node has just decoded the sender's frame, or 0 if it has not. */
  decoded(node: number, sender: number): number {
    const { radios } = this;
    const at = node * Radio.Size;
    const clean = radios[at + Radio.LockClean] === 1 && radios[at + Radio.LockFrom] === sender && radios[at + Radio.LockEnd] === this.world.now;
    return clean ? this.propagation.power(radios[at + Radio.LockDistance]) : 0;
  }

  isBackingOff(node: number): boolean {
    return this.radios[node * Radio.Size + Radio.Slots] >= 0;
  }

  /** The backoff stands still until `resumeBackoff`. */
  setBackoff(node: number, slots: number): void {
    this.radios[node * Radio.Size + Radio.Slots] = slots;
    this.radios[node * Radio.Size + Radio.CountFrom] = Infinity;
  }

  resumeBackoff(node: number): void {
    const at = node * Radio.Size;
    if (this.radios[at + Radio.Slots] < 0 || this.radios[at + Radio.CountFrom] !== Infinity) return;
    this.countFrom(node, Math.max(this.world.now, this.busyUntil(node)) + this.timing.difs);
  }

  /** Counts the whole slots that have passed, and sets when counting goes on. */
  private countFrom(node: number, time: number): void {
    const { radios } = this;
    const { slot } = this.timing;
    const at = node * Radio.Size;
    const counted = this.world.now - radios[at + Radio.CountFrom];
    if (counted >= slot) radios[at + Radio.Slots] -= Math.floor(counted / slot);
    radios[at + Radio.CountFrom] = time;
    const end = time + radios[at + Radio.Slots] * slot;
    if (end >= radios[at + Radio.Planned]) return;
    radios[at + Radio.Planned] = end;
    plan(this.agenda, end, Timer.Backoff, node);
  }

  /** For a backoff timer that rings: whether the backoff is really over. If not, the timer is set again. */
  endsBackoff(node: number): boolean {
    const { radios } = this;
    const { now } = this.world;
    const at = node * Radio.Size;
    if (radios[at + Radio.Planned] !== now) return false;
    const slots = radios[at + Radio.Slots];
    const end = slots < 0 ? Infinity : radios[at + Radio.CountFrom] + slots * this.timing.slot;
    if (end > now) {
      radios[at + Radio.Planned] = end;
      if (end < Infinity) plan(this.agenda, end, Timer.Backoff, node);
      return false;
    }
    radios[at + Radio.Planned] = Infinity;
    radios[at + Radio.Slots] = -1;
    return true;
  }

  /** The node's station already says what is sent. The others sense it at the next `spread`. */
  transmit(node: number, duration: number): void {
    const { radios } = this;
    const { now } = this.world;
    const at = node * Radio.Size;
    radios[at + Radio.SendEnd] = now + duration;
    if (radios[at + Radio.LockEnd] > now) this.spoil(at);
    if (radios[at + Radio.Slots] >= 0) this.countFrom(node, Infinity);
    this.stations[node].listenerCount = 0;
    this.starting[this.startingCount++] = node;
    this.batteries?.chargeRadio(node, now, now + duration, true);
    plan(this.agenda, now + duration, Timer.FrameEnd, node);
  }

  /** A lost frame is followed by EIFS, unless the node is still sending when it ends and so never notices. */
  private spoil(at: number): void {
    const { radios } = this;
    const end = radios[at + Radio.LockEnd];
    radios[at + Radio.LockClean] = 0;
    radios[at + Radio.LockBusy] = end < radios[at + Radio.SendEnd] ? end : end + this.timing.eifs;
  }

  /** Lets everyone in range sense the transmissions that began at this instant. */
  spread(): void {
    const count = this.startingCount;
    if (count === 0) return;
    this.startingCount = 0;
    this.movement.catchUp(this.world.now);
    if (count === 1) {
      const sender = this.starting[0];
      this.reach(sender, this.proximity.near(sender, this.world.now));
    } else {
      this.spreadTogether([...this.starting.subarray(0, count)]);
    }
  }

  /**
   * Senders that chose the same slot. A listener locks on the frame that light brings first, and each
   * sender's slots lag by its distance from the last frame that it heard.
   */
  private spreadTogether(senders: number[]): void {
    const { now } = this.world;
    const lags = senders.map(sender => Math.sqrt(this.radios[sender * Radio.Size + Radio.LockDistance]));
    const lists = senders.map(sender => this.proximity.near(sender, now));
    const rounds = senders.map(() => senders.map((): number[] => []));
    lists.forEach((listeners, own) => {
      for (const listener of listeners) {
        const way = (index: number): number => lags[index] + Math.sqrt(this.movement.squaredDistance(senders[index], listener, now));
        const mine = way(own);
        let ahead = 0;
        for (let other = 0; other < senders.length; other++) {
          if (other !== own && (way(other) < mine || (other < own && way(other) === mine))) ahead++;
        }
        rounds[ahead][own].push(listener);
      }
    });
    for (const round of rounds) round.forEach((listeners, index) => listeners.length > 0 && this.reach(senders[index], Int32Array.from(listeners)));
  }

  private reach(sender: number, candidates: Int32Array): void {
    const { radios, senseReach, receiveReach, batteries } = this;
    const { legs } = this.movement;
    const { eifs, difs } = this.timing;
    const { now } = this.world;
    const station = this.stations[sender];
    const { to, reserves, listeners } = station;
    const forAll = to === BROADCAST || (this.overhears && station.kind === Kind.Data);
    const end = radios[sender * Radio.Size + Radio.SendEnd];
    let leg = sender * Leg.Size;
    const x = legs[leg + Leg.X] + legs[leg + Leg.Vx] * (now - legs[leg + Leg.Since]);
    const y = legs[leg + Leg.Y] + legs[leg + Leg.Vy] * (now - legs[leg + Leg.Since]);

    for (let index = 0; index < candidates.length; index++) {
      const node = candidates[index];
      leg = node * Leg.Size;
      const elapsed = now - legs[leg + Leg.Since];
      const dx = legs[leg + Leg.X] + legs[leg + Leg.Vx] * elapsed - x;
      const dy = legs[leg + Leg.Y] + legs[leg + Leg.Vy] * elapsed - y;
      const distance = dx * dx + dy * dy;
      if (distance > senseReach) continue;

      const at = node * Radio.Size;
      if (radios[at + Radio.LockEnd] > now) {
        if (radios[at + Radio.LockEnd] === Infinity) continue;
        this.overlap(at, sender, distance, end);
      } else {
        if (radios[at + Radio.LockBusy] > radios[at + Radio.Nav]) radios[at + Radio.Nav] = radios[at + Radio.LockBusy];
        radios[at + Radio.LockEnd] = end;
        radios[at + Radio.LockFrom] = sender;
        radios[at + Radio.LockDistance] = distance;
        if (radios[at + Radio.SendEnd] > now) {
          this.spoil(at);
        } else if (distance > receiveReach) {
          radios[at + Radio.LockClean] = 0;
          radios[at + Radio.LockBusy] = end + eifs;
        } else {
          radios[at + Radio.LockClean] = 1;
          radios[at + Radio.LockBusy] = node === to ? end : end + reserves;
          if (forAll || node === to) listeners[station.listenerCount++] = node;
        }
      }
      if (radios[at + Radio.Slots] >= 0 && radios[at + Radio.CountFrom] !== Infinity) this.countFrom(node, this.busyUntil(node) + difs);
      if (batteries !== undefined) batteries.chargeRadio(node, now, end, false);
    }
  }

  /** The locked frame survives a much weaker one. Otherwise both are lost, and the lock lasts as long as either. */
  private overlap(at: number, sender: number, distance: number, end: number): void {
    const { radios, propagation } = this;
    if (propagation.power(radios[at + Radio.LockDistance]) >= this.captureRatio * propagation.power(distance)) {
      radios[at + Radio.Nav] = Math.max(radios[at + Radio.Nav], end + this.timing.eifs);
      return;
    }
    if (end > radios[at + Radio.LockEnd]) {
      radios[at + Radio.LockEnd] = end;
      radios[at + Radio.LockFrom] = sender;
      radios[at + Radio.LockDistance] = distance;
    }
    this.spoil(at);
  }
}
