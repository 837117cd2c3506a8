import type { Setting } from '../../../language/runtime/settings';
import { NANOSECONDS } from '../../../language/runtime/value-types';
import type { Frame } from '../events';
import { createStreams } from '../random';
import type { Streams } from '../random';
import { createAgenda } from './agenda';
import type { Agenda } from './agenda';

export type WifiSetting = Setting<'medium', 'wifi'>;

export const enum Kind {
  None,
  Rts,
  Cts,
  Data,
  Ack,
}

/** What every transmission touches in each node that senses it, side by side in one array. */
export const enum Radio {
  /** The end of the frame that the receiver is locked on, and the squared distance to its sender. */
  LockEnd,
  LockDistance,
  /** That sender while the frame can still be decoded, and otherwise -1. */
  LockFrom,
  /** Until when the medium counts as busy: by a signal, by EIFS or by the NAV. */
  Busy,
  /** The same without what the locked frame announces, which counts only if it is decoded. */
  BusyUnlessDecoded,
  SendEnd,
  /** The backoff slots that are left, or -1. */
  Slots,
  /** When they start, or started, to count down. Infinity without a backoff, and during an exchange. */
  CountFrom,
  /** Its place among the contenders. */
  Place,
  Size,
}

export interface Station {
  /** What it is sending or has sent, until the answer or the timeout. */
  exchange: Kind;
  timeoutAt: number;
  /** The CTS or ACK that it owes, to whom, and the time that a CTS reserves. */
  answer: Kind;
  answerTo: number;
  answerReserves: number;
  sifsAt: number;

  /** The frame that it is trying to get through. */
  frame: Frame | null;
  frameTime: number;
  usesRts: boolean;
  /** Whether the receiver has had the frame, so that a repeat is a duplicate. */
  received: boolean;
  window: number;
  shortTries: number;
  longTries: number;
  queue: Frame[];

  /** Of its transmission on the air: */
  kind: Kind;
  to: number;
  reserves: number;
  /** The nodes that began to decode it and want it. Only the first `listenerCount` count. */
  listeners: number[];
  listenerCount: number;
}

export interface WifiState {
  kind: 'wifi';
  radios: Float64Array;
  stations: Station[];
  agenda: Agenda;
  /**
   * The nodes with a backoff, and when each would end. Nearly every frame moves most of these times,
   * which costs a list one write and a heap far more.
   */
  contenders: { nodes: Int32Array; ends: Float64Array; count: number; noneBefore: number };
  /** Frames on their way down through the link layer, oldest first. */
  descending: Frame[];
  /** One bit for each pair: whether the first knows the second's link address. */
  resolved: Uint8Array;
  /** By pair: the frame that waits for an address, and the requests so far. */
  resolving: Map<number, { frame: Frame | null; requests: number }>;
  streams: Streams;
}

export function createStation(setting: WifiSetting): Station {
  return {
    exchange: Kind.None,
    timeoutAt: Infinity,
    answer: Kind.None,
    answerTo: 0,
    answerReserves: 0,
    sifsAt: Infinity,
    frame: null,
    frameTime: 0,
    usesRts: false,
    received: false,
    window: setting.minWindow,
    shortTries: 0,
    longTries: 0,
    queue: [],
    kind: Kind.None,
    to: 0,
    reserves: 0,
    listeners: [],
    listenerCount: 0,
  };
}

export function createWifiState(setting: WifiSetting, count: number, seed: number): WifiState {
  return {
    kind: 'wifi',
    radios: Float64Array.from({ length: count * Radio.Size }, (_, at) =>
      at % Radio.Size === Radio.Slots ? -1 : 0,
    ),
    stations: Array.from({ length: count }, () => createStation(setting)),
    agenda: createAgenda(),
    contenders: {
      nodes: new Int32Array(count),
      ends: new Float64Array(count),
      count: 0,
      noneBefore: Infinity,
    },
    descending: [],
    resolved: new Uint8Array(Math.ceil((count * count) / 8)),
    resolving: new Map(),
    streams: createStreams(seed, 'medium', count),
  };
}

export const RTS_BYTES = 20;
export const CTS_BYTES = 14;
export const ACK_BYTES = 14;

/** In nanoseconds. */
export class Timing {
  readonly slot: number;
  readonly sifs: number;
  readonly difs: number;
  readonly eifs: number;
  readonly rts: number;
  readonly cts: number;
  readonly ack: number;
  /** Added to a timeout for the way there and back. */
  readonly slack = 4000;

  constructor(private readonly setting: WifiSetting) {
    this.slot = setting.slot;
    this.sifs = setting.sifs;
    this.difs = setting.sifs + 2 * setting.slot;
    this.rts = this.onAir(RTS_BYTES, setting.basicRate);
    this.cts = this.onAir(CTS_BYTES, setting.basicRate);
    this.ack = this.onAir(ACK_BYTES, setting.basicRate);
    this.eifs = this.sifs + this.ack + this.difs;
  }

  onAir(bytes: number, bytesPerSecond: number): number {
    return this.setting.preamble + Math.ceil((bytes * NANOSECONDS) / bytesPerSecond);
  }
}
