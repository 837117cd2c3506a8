// Who hears what, and until when each node takes the medium for busy.
//
// A transmission visits each node in carrier-sense range once, as it starts, and settles there and then
// what it will do to that node's NAV and backoff. A later transmission corrects that if they collide.
// These are the simulator's innermost loops. They use `select` where a branch would be hard to predict.
import { Clock, Kind } from '../codes';
import { countFrom } from './backoff';
import * as host from './host';
import {
  Cells,
  LISTENER_WORDS,
  Overlap,
  Radio,
  SENDER_SETS,
  bits,
  chosen,
  clock,
  closeRadios,
  countingRadios,
  earliest,
  firsts,
  legs,
  listenerBits,
  origin,
  overlaps,
  nearLists,
  nearStarts,
  nearUntil,
  radioOf,
  starting,
  stationOf,
} from './memory';
import { DIFS, EIFS, NEVER, now } from './time';

export const BROADCAST = -1;

/** How many nodes begin to send at this instant. None of them senses the others in time. */
export let startingCount = 0;
/** The ends of the lists that `lockOn` makes. */
let closeEnd: usize = 0;
let overlapsEnd: usize = 0;
let countingEnd: usize = 0;

/** `Propagation.loss` for two squared distances. */
function losses(squares: v128): v128 {
  const steep = f64x2.mul(squares, f64x2.mul(squares, f64x2.splat(host.steepening)));
  return f64x2.pmax(steep, f64x2.pmax(squares, f64x2.splat(host.leastLoss)));
}

export function signalAt(radio: Radio): f64 {
  return host.reference / f64x2.extract_lane(losses(i64x2.splat(radio.lockDistance)), 0);
}

export function hasDecoded(radio: Radio, sender: i32): bool {
  return radio.lockFrom === sender && radio.lockEnd === now;
}

/** Whether a frame is wanted by others than the node that it is addressed to. */
export function isForAll(kind: Kind, to: i32): bool {
  return to === BROADCAST || (host.overhears !== 0 && kind === Kind.Data);
}

/** A lost frame is followed by EIFS, unless the node is still sending when it ends and so never notices. */
function busyAfterLoss(radio: Radio, end: i64): i64 {
  return select<i64>(end, end + EIFS, end < radio.sendEnd);
}

/** The node's station already says what is sent. The others sense it at the next `spread`. */
export function transmit(node: i32, duration: i64): void {
  const radio = radioOf(node);
  radio.sendEnd = now + duration;
  if (radio.lockEnd > now && radio.lockFrom >= 0) {
    radio.lockFrom = -1;
    radio.busy = max(radio.busyUnlessDecoded, busyAfterLoss(radio, radio.lockEnd));
  }
  if (radio.slots >= 0) countFrom(radio, NEVER);
  starting.set(startingCount++, node);
  if (host.chargesRadios) host.charge(node, f64(radio.sendEnd), true);
}

function placeOf(node: i32, time: v128): v128 {
  const leg = legs + 32 * node;
  return f64x2.add(v128.load(leg), f64x2.mul(v128.load(leg, 16), time));
}

function squaredDistance(a: v128, b: v128): f64 {
  const gap = f64x2.sub(a, b);
  const squares = f64x2.mul(gap, gap);
  return f64x2.extract_lane(squares, 0) + f64x2.extract_lane(squares, 1);
}

function near(node: i32): Cells<u16> {
  if (f64(now) >= nearUntil.get(node)) host.survey(node);
  return changetype<Cells<u16>>(changetype<usize>(nearLists) + 2 * nearStarts.get(node));
}

/** Lets everyone in range sense the transmissions that began at this instant. */
export function spread(): void {
  const count = startingCount;
  startingCount = 0;
  if (f64(now) >= clock.get(Clock.Turn)) host.move();
  if (count > 1) spreadTogether(count);
  else reach(starting.get(0), near(starting.get(0)));
}

/**
 * Senders that chose the same slot. A listener locks on the frame that light brings first, and each
 * sender's slots lag by its distance from the last frame that it heard.
 */
function spreadTogether(count: i32): void {
  const time = f64x2.splat(f64(now));
  for (let index = 0; index < count; index++) {
    const sender = starting.get(index);
    const list = near(sender);
    const here = placeOf(sender, time);
    const lag = sqrt(reinterpret<f64>(radioOf(sender).lockDistance));
    for (let place = 1; place <= i32(list.get(0)); place++) {
      const node = i32(list.get(place));
      const distance = squaredDistance(placeOf(node, time), here);
      // The sign bit makes every arrival less than the zero that stands for none.
      const arrival = bits(lag + sqrt(distance)) | i64.MIN_VALUE;
      const isFirst = i32(bits(distance) <= bits(host.senseReach)) & i32(earliest.get(node) > arrival);
      earliest.set(node, select<i64>(arrival, earliest.get(node), isFirst));
      firsts.set(node, select<i32>(sender, firsts.get(node), isFirst));
    }
  }
  // First each listener gets its earliest frame, and then the others.
  for (let round = 0; round < 2 * count; round++) {
    const sender = starting.get(round % count);
    const list = near(sender);
    let length = 0;
    for (let place = 1; place <= i32(list.get(0)); place++) {
      const node = list.get(place);
      earliest.set(node, 0);
      chosen.set(length + 1, node);
      length += i32(firsts.get(node) === sender) ^ i32(round >= count);
    }
    chosen.set(0, u16(length));
    reach(sender, chosen);
  }
}

function reach(sender: i32, candidates: Cells<u16>): void {
  const end = radioOf(sender).sendEnd;
  const time = f64x2.splat(f64(now));
  if (host.chargesRadios) chargeListeners(sender, candidates, end);
  // Through memory, or the engine works these out again for each candidate.
  v128.store(origin, time);
  v128.store(origin + 16, placeOf(sender, time));
  lockOn(candidates, end);
  decode(sender, end);
  collide(end);
  for (let at = countingRadios, last = countingEnd; at < last; at += 4) {
    const radio = load<Radio>(at);
    countFrom(radio, radio.busy + DIFS);
  }
}

function chargeListeners(sender: i32, candidates: Cells<u16>, end: i64): void {
  const time = f64x2.splat(f64(now));
  for (let index = 1; index <= i32(candidates.get(0)); index++) {
    const node = i32(candidates.get(index));
    const distance = squaredDistance(placeOf(node, time), placeOf(sender, time));
    if (distance <= host.senseReach && radioOf(node).lockEnd !== NEVER) host.charge(node, f64(end), false);
  }
}

/**
 * Locks each free radio in carrier-sense range on the frame. Lists those that begin to decode it,
 * those that are locked on another, and those with a backoff.
 */
function lockOn(candidates: Cells<u16>, end: i64): void {
  const start = now;
  const senseReach = host.senseReach;
  const receiveReach = host.receiveReach;
  const endOfEifs = end + EIFS;
  let close = closeRadios;
  let overlap = overlaps;
  let counting = countingRadios;
  const first = changetype<usize>(candidates) + 2;
  for (let at = first, last = first + 2 * i32(candidates.get(0)); at < last; at += 2) {
    const node = i32(load<u16>(at));
    const distance = squaredDistance(placeOf(node, v128.load(origin)), v128.load(origin + 16));
    if (distance > senseReach) continue;
    const radio = radioOf(node);
    store<Radio>(counting, radio);
    counting += usize(radio.countFrom < NEVER) << 2;
    if (radio.lockEnd > start) {
      changetype<Overlap>(overlap).distance = bits(distance);
      changetype<Overlap>(overlap).radio = radio;
      if (radio.lockEnd < NEVER) overlap += 16;
      continue;
    }
    radio.lockEnd = end;
    radio.lockDistance = bits(distance);
    if (distance > receiveReach || radio.sendEnd > start) {
      radio.lockFrom = -1;
      radio.busy = max(radio.busy, select<i64>(end, endOfEifs, end < radio.sendEnd));
    } else {
      store<Radio>(close, radio);
      close += 4;
    }
  }
  closeEnd = close;
  overlapsEnd = overlap;
  countingEnd = counting;
}

/** Those that begin to decode the frame take its duration field for true. */
function decode(sender: i32, end: i64): void {
  const station = stationOf(sender);
  const to = station.to;
  const reserved = end + station.reserves;
  const forAll = isForAll(station.kind, to);
  for (let at = closeRadios, last = closeEnd; at < last; at += 4) {
    const radio = load<Radio>(at);
    const node = radio.address;
    const busy = radio.busy;
    radio.lockFrom = sender;
    radio.busyUnlessDecoded = busy;
    radio.busy = max(busy, select<i64>(end, reserved, node === to));
    if (forAll) {
      const word = (sender & (SENDER_SETS - 1)) * LISTENER_WORDS + (node >> 6);
      listenerBits.set(word, listenerBits.get(word) | (u64(1) << node));
    }
  }
}

/** A locked frame survives a much weaker one. Otherwise both are lost, and the radio is deaf until the longer ends. */
function collide(end: i64): void {
  for (let at = overlaps, last = overlapsEnd; at < last; at += 16) {
    const radio = changetype<Overlap>(at).radio;
    const distance = changetype<Overlap>(at).distance;
    const both = losses(i64x2.replace_lane(i64x2.splat(distance), 1, radio.lockDistance));
    const lost = i32(i64x2.extract_lane(both, 0) < bits(host.captureRatio * f64x2.extract_lane(both, 1)));
    const outlasts = lost & i32(end > radio.lockEnd);
    const busy = busyAfterLoss(radio, end);
    const spoiled = max(radio.busyUnlessDecoded, busyAfterLoss(radio, radio.lockEnd));
    radio.busy = max(busy, select<i64>(spoiled, radio.busy, lost & i32(radio.lockFrom >= 0)));
    radio.busyUnlessDecoded = max(radio.busyUnlessDecoded, busy);
    radio.lockFrom |= -lost;
    radio.lockEnd = select<i64>(end, radio.lockEnd, outlasts);
    radio.lockDistance = select<i64>(distance, radio.lockDistance, outlasts);
  }
}
