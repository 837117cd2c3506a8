import type { Setting } from '../../../language/runtime/settings';
import type { Frame } from '../events';
import { createRing } from '../ring';
import type { Ring } from '../ring';

export type WifiSetting = Setting<'medium', 'wifi'>;

export interface Station {
  /** The frame that the MAC is trying to get through. */
  frame: Frame | null;
  queue: Ring<Frame>;
}

export interface WifiState {
  kind: 'wifi';
  /** The MAC's own state, once it has one. A medium moves it into its MAC's memory, and leaves a view of that here. */
  mac: Uint8Array | null;
  stations: Station[];
  /** Frames on their way down through the link layer. */
  descending: Ring<{ frame: Frame; due: number }>;
  /** One bit for each pair: whether the first knows the second's link address. */
  resolved: Uint8Array;
  /** By pair: the frame that waits for an address, and the requests so far. */
  resolving: Map<number, { frame: Frame | null; requests: number }>;
}

export const createStation = (): Station => ({ frame: null, queue: createRing() });

export function createWifiState(count: number): WifiState {
  return {
    kind: 'wifi',
    mac: null,
    stations: Array.from({ length: count }, createStation),
    descending: createRing(),
    resolved: new Uint8Array(Math.ceil((count * count) / 8)),
    resolving: new Map(),
  };
}
