import type { Frame } from './events';

/** What carries frames. It ends each one with the courier's `finish`, `lose` or `giveUp`. */
export interface Medium {
  /** Bytes that every packet gains on its way down. */
  readonly ipHeader: number;
  /** How far a node is heard, where distance decides. */
  readonly range: number | undefined;
  transmit(frame: Frame): void;
  /** Takes from a node's queue the frames for a neighbour, which are then the caller's to end. */
  reclaim(node: number, neighbour: number): Frame[];
  startUp(node: number): void;
  /** The node has stopped: lose all that it holds. */
  shutDown(node: number): void;
  queueLength(node: number): number;
  isIdle(node: number): boolean;
  linked(a: number, b: number): boolean;
  /** Runs the medium's own events up to the simulation's next one, but not past `limit`. */
  advance(limit: number): void;
  /** The frames that are being sent at this moment. */
  onAir(): Frame[];
}
