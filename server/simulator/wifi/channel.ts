import { BROADCAST } from '../../../language/runtime/host';
import type { Batteries } from '../batteries';
import { Leg } from '../movement';
import type { Movement } from '../movement';
import { Propagation } from '../propagation';
import { Proximity } from '../proximity';
import type { Simulation } from '../simulation';
import type { World } from '../world';
import { NODE_MASK, Timer, plan } from './agenda';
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
  private readonly contenders: WifiState['contenders'];
  private readonly world: World;
  private readonly movement: Movement;
  private readonly batteries: Batteries | undefined;
  private readonly overhears: boolean;
  /** The nodes that begin to send at this instant. None of them senses the others in time. */
  private readonly starting: Int32Array;
  private startingCount = 0;
  // Work space
  private readonly distances: Float64Array;
  private readonly arrivals: Float64Array;
  private readonly firsts: Int32Array;
  private readonly chosen: Int32Array;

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
    this.contenders = state.contenders;
    this.arrivals = new Float64Array(state.stations.length).fill(Infinity);
    this.distances = new Float64Array(state.stations.length);
    this.firsts = new Int32Array(state.stations.length);
    this.chosen = new Int32Array(state.stations.length);
    this.captureRatio = setting.captureRatio;
    this.propagation = new Propagation(setting);
    const reach = (range: number | null, threshold: number): number =>
      range ? range ** 2 : this.propagation.squaredDistanceAt(threshold);
    this.receiveReach = reach(setting.range, setting.receiveThreshold);
    const senseRange = setting.senseRange ?? (setting.range && setting.range * SENSE_FACTOR);
    this.senseReach = Math.max(this.receiveReach, reach(senseRange, setting.senseThreshold));
    this.proximity = new Proximity(this.movement, state.stations.length, Math.sqrt(this.senseReach));
    this.starting = new Int32Array(state.stations.length);
  }

  /** A radio that is off is locked for ever on something that nothing can disturb. */
  reset(node: number, on: boolean): void {
    const at = node * Radio.Size;
    if (this.isBackingOff(node)) this.stopContending(node);
    this.radios.fill(0, at, at + Radio.Size);
    this.radios[at + Radio.LockEnd] = on ? 0 : Infinity;
    this.radios[at + Radio.LockFrom] = -1;
    this.radios[at + Radio.Slots] = -1;
    this.radios[at + Radio.CountFrom] = Infinity;
  }

  busyUntil(node: number): number {
    return this.radios[node * Radio.Size + Radio.Busy];
  }

  sendEnd(node: number): number {
    return this.radios[node * Radio.Size + Radio.SendEnd];
  }

  /** The signal at which a node has just decoded the sender's frame, or 0 if it has not. */
  decoded(node: number, sender: number): number {
    const { radios } = this;
    const at = node * Radio.Size;
    const clean = radios[at + Radio.LockFrom] === sender && radios[at + Radio.LockEnd] === this.world.now;
    return clean ? this.propagation.power(radios[at + Radio.LockDistance]) : 0;
  }

  isBackingOff(node: number): boolean {
    return this.radios[node * Radio.Size + Radio.Slots] >= 0;
  }

  /** The backoff stands still until `resumeBackoff`. */
  setBackoff(node: number, slots: number): void {
    const { radios, contenders } = this;
    const at = node * Radio.Size;
    if (!this.isBackingOff(node)) {
      radios[at + Radio.Place] = contenders.count;
      contenders.nodes[contenders.count++] = node;
    }
    radios[at + Radio.Slots] = slots;
    radios[at + Radio.CountFrom] = Infinity;
    contenders.ends[radios[at + Radio.Place] | 0] = Infinity;
  }

  private stopContending(node: number): void {
    const { radios, contenders } = this;
    const place = radios[node * Radio.Size + Radio.Place] | 0;
    const last = --contenders.count;
    contenders.nodes[place] = contenders.nodes[last];
    contenders.ends[place] = contenders.ends[last];
    radios[contenders.nodes[place] * Radio.Size + Radio.Place] = place;
    radios[node * Radio.Size + Radio.Slots] = -1;
    radios[node * Radio.Size + Radio.CountFrom] = Infinity;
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
    this.contenders.ends[radios[at + Radio.Place] | 0] = end;
    if (end < this.contenders.noneBefore) this.contenders.noneBefore = end;
  }

  /** Ends a backoff that is over now and returns its node, or returns -1. Either way `noneBefore` moves on. */
  takeWinner(): number {
    const { contenders } = this;
    const { ends, count } = contenders;
    const { now } = this.world;
    let winner = -1;
    let next = Infinity;
    for (let place = 0; place < count; place++) {
      const end = ends[place];
      if (end >= next) continue;
      if (end === now && winner < 0) winner = contenders.nodes[place];
      else next = end;
    }
    contenders.noneBefore = next;
    if (winner >= 0) this.stopContending(winner);
    return winner;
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
  private busyAfterLoss(at: number, end: number): number {
    return end < this.radios[at + Radio.SendEnd] ? end : end + this.timing.eifs;
  }

  private spoil(at: number): void {
    const { radios } = this;
    if (radios[at + Radio.LockFrom] < 0) return;
    radios[at + Radio.LockFrom] = -1;
    radios[at + Radio.Busy] = Math.max(
      radios[at + Radio.BusyUnlessDecoded],
      this.busyAfterLoss(at, radios[at + Radio.LockEnd]),
    );
  }

  /** Lets everyone in range sense the transmissions that began at this instant. False if none did. */
  spread(): boolean {
    const count = this.startingCount;
    if (count === 0) return false;
    this.startingCount = 0;
    this.movement.catchUp(this.world.now);
    if (count > 1) {
      this.spreadTogether(count);
    } else {
      this.reach(this.starting[0], this.proximity.near(this.starting[0], this.world.now));
    }
    return true;
  }

  /**
   * Senders that chose the same slot. A listener locks on the frame that light brings first, and each
   * sender's slots lag by its distance from the last frame that it heard.
   */
  private spreadTogether(count: number): void {
    const { arrivals, firsts, chosen, starting, proximity, movement } = this;
    const { now } = this.world;
    for (let index = 0; index < count; index++) {
      const sender = starting[index];
      const near = proximity.near(sender, now);
      const lag = Math.sqrt(this.radios[sender * Radio.Size + Radio.LockDistance]);
      for (let place = 1; place <= near[0]; place++) {
        const node = near[place];
        const distance = movement.squaredDistance(sender, node, now);
        const arrival = lag + Math.sqrt(distance);
        if (distance > this.senseReach || arrival >= arrivals[node]) continue;
        arrivals[node] = arrival;
        firsts[node] = sender;
      }
    }
    // First each listener gets its earliest frame, and then the others.
    for (let round = 0; round < 2 * count; round++) {
      const sender = starting[round % count];
      const near = proximity.near(sender, now);
      chosen[0] = 0;
      for (let place = 1; place <= near[0]; place++) {
        const node = near[place];
        arrivals[node] = Infinity;
        if ((firsts[node] === sender) === round < count) chosen[++chosen[0]] = node;
      }
      this.reach(sender, chosen);
    }
  }

  /** The simulator's innermost loop. */
  private reach(sender: number, candidates: Int32Array): void {
    const { radios, senseReach, receiveReach, batteries, captureRatio, propagation, distances } = this;
    const { legs } = this.movement;
    const { difs } = this.timing;
    const { now } = this.world;
    const station = this.stations[sender];
    const { to, reserves, listeners } = station;
    const forAll = to === BROADCAST || (this.overhears && station.kind === Kind.Data);
    const end = radios[sender * Radio.Size + Radio.SendEnd];
    const x = legs[sender * Leg.Size + Leg.X] + legs[sender * Leg.Size + Leg.Vx] * now;
    const y = legs[sender * Leg.Size + Leg.Y] + legs[sender * Leg.Size + Leg.Vy] * now;

    // Distances first: without branches between them, the processor fetches many nodes' places at once.
    const count = candidates[0];
    for (let index = 1; index <= count; index++) {
      const leg = (candidates[index] & NODE_MASK) * Leg.Size;
      const dx = legs[leg + Leg.X] + legs[leg + Leg.Vx] * now - x;
      const dy = legs[leg + Leg.Y] + legs[leg + Leg.Vy] * now - y;
      distances[index] = dx * dx + dy * dy;
    }

    for (let index = 1; index <= count; index++) {
      const distance = distances[index];
      if (distance > senseReach) continue;
      const node = candidates[index] & NODE_MASK;
      const at = node * Radio.Size;
      const lockEnd = radios[at + Radio.LockEnd];
      let busy = this.busyAfterLoss(at, end);
      if (lockEnd <= now) {
        radios[at + Radio.LockEnd] = end;
        radios[at + Radio.LockDistance] = distance;
        if (distance > receiveReach || radios[at + Radio.SendEnd] > now) {
          radios[at + Radio.LockFrom] = -1;
        } else {
          radios[at + Radio.LockFrom] = sender;
          radios[at + Radio.BusyUnlessDecoded] = radios[at + Radio.Busy];
          busy = node === to ? end : end + reserves;
          if (forAll || node === to) listeners[station.listenerCount++] = node;
        }
      } else if (lockEnd === Infinity) {
        continue;
      } else if (
        propagation.loss(distance) >=
        captureRatio * propagation.loss(radios[at + Radio.LockDistance])
      ) {
        // The locked frame survives a much weaker one.
        if (busy > radios[at + Radio.BusyUnlessDecoded]) radios[at + Radio.BusyUnlessDecoded] = busy;
      } else {
        // Both are lost, and the receiver is deaf until the longer ends.
        this.spoil(at);
        if (end > lockEnd) {
          radios[at + Radio.LockEnd] = end;
          radios[at + Radio.LockDistance] = distance;
        }
      }
      if (busy > radios[at + Radio.Busy]) radios[at + Radio.Busy] = busy;
      if (radios[at + Radio.CountFrom] < Infinity) this.countFrom(node, radios[at + Radio.Busy] + difs);
      if (batteries !== undefined) batteries.chargeRadio(node, now, end, false);
    }
  }
}
