import type { Vector } from '../../../language/runtime/host';
import { NANOSECONDS } from '../../../language/runtime/value-types';
import type { Happening } from '../../../language/scenario/scenario';
import type { Context, Mobility } from '../core/models';
import { createStreams, draw } from '../core/random';
import type { Streams } from '../core/random';
import { modelState } from '../core/world';
import type { Setup } from '../core/world';
import { movementModel } from './models';
import type { MovementModel } from './models';

type Move = Extract<Happening, { kind: 'move' }>;

/** Each node's present leg, side by side in one array. */
export const enum Leg {
  /** Where the node would have been at time zero, had it always moved like this. */
  X,
  Y,
  /** Metres a nanosecond. */
  Vx,
  Vy,
  /** The earliest of the arrival, the end of the pause, and the next scripted move. */
  Change,
  Arrival,
  Resume,
  Since,
  Size,
}

/** Keeps a walk in a tiny area from taking more legs than there are nanoseconds. */
const SHORTEST_LEG = 1e6;

interface MovementState {
  legs: Float64Array;
  /** How many of its scripted moves each node has begun. */
  begun: Int32Array;
  streams: Streams;
}

function createState({ spec, nodeCount: count }: Setup, { start, walk }: MovementModel): MovementState {
  const legs = new Float64Array(Leg.Size * count);
  const streams = createStreams(spec.seed, 'movement', count);
  for (let node = 0, at = 0; node < count; node++, at += Leg.Size) {
    if (start)
      legs.set(
        start(node, () => draw(streams, node)),
        at,
      );
    legs[at + Leg.Arrival] = Infinity;
    legs[at + Leg.Resume] = walk?.pause ?? Infinity;
  }
  for (const { node, x, y } of spec.placements)
    if (x !== null && y !== null) legs.set([x, y], Leg.Size * node);
  return { legs, begun: new Int32Array(count), streams };
}

/** Positions, worked out when asked for. Asking changes no result, but time must not go back. */
export class Movement implements Mobility {
  readonly walk: MovementModel['walk'];
  private readonly state: MovementState;
  /** The result of the last `locate`. */
  readonly place = new Float64Array(2);
  /** Metres a nanosecond. */
  readonly topSpeed: number;
  /** The times at which some node jumps, in order. */
  readonly jumps: number[];
  private readonly scripts: Move[][];
  readonly legs: Float64Array;
  private nextChange = -Infinity;

  constructor({ setup, spec, world }: Context) {
    const model = movementModel(spec.movement);
    const state = modelState(world, 'movement', () => createState(setup, model));
    this.state = state;
    this.walk = model.walk;
    this.legs = state.legs;
    const moves = spec.happenings
      .filter(happening => happening.kind === 'move')
      .sort((a, b) => a.time - b.time);
    this.scripts = Array.from(state.begun, () => []);
    for (const move of moves) this.scripts[move.node].push(move);

    this.topSpeed =
      moves.reduce((top, move) => Math.max(top, move.speed ?? 0), this.walk?.topSpeed ?? 0) / NANOSECONDS;
    this.jumps = moves.filter(move => move.speed === null).map(move => move.time);
  }

  /** Brings every node's leg up to date, for a caller that reads `legs` itself. Returns until when they hold. */
  catchUp(now: number): number {
    if (now < this.nextChange) return this.nextChange;
    this.nextChange = Infinity;
    for (let node = 0; node < this.scripts.length; node++) {
      this.locate(node, now);
      this.nextChange = Math.min(this.nextChange, this.legs[Leg.Size * node + Leg.Change]);
    }
    return this.nextChange;
  }

  locate(node: number, now: number): void {
    const { legs } = this;
    const at = Leg.Size * node;
    while (legs[at + Leg.Change] <= now) this.change(node, legs[at + Leg.Change]);
    this.place[0] = legs[at + Leg.X] + legs[at + Leg.Vx] * now;
    this.place[1] = legs[at + Leg.Y] + legs[at + Leg.Vy] * now;
  }

  position(node: number, now: number): Vector {
    this.locate(node, now);
    return { x: this.place[0], y: this.place[1] };
  }

  velocity(node: number, now: number): Vector {
    this.locate(node, now);
    return {
      x: this.legs[Leg.Size * node + Leg.Vx] * NANOSECONDS,
      y: this.legs[Leg.Size * node + Leg.Vy] * NANOSECONDS,
    };
  }

  squaredDistance(a: number, b: number, now: number): number {
    const { legs } = this;
    const from = Leg.Size * a;
    const to = Leg.Size * b;
    this.catchUp(now);
    const dx = legs[to + Leg.X] + legs[to + Leg.Vx] * now - (legs[from + Leg.X] + legs[from + Leg.Vx] * now);
    const dy = legs[to + Leg.Y] + legs[to + Leg.Vy] * now - (legs[from + Leg.Y] + legs[from + Leg.Vy] * now);
    return dx * dx + dy * dy;
  }

  /** Carries out what is due at `time`: a scripted move, an arrival, or the end of a pause. */
  private change(node: number, time: number): void {
    const { legs } = this;
    const { begun, streams } = this.state;
    const at = Leg.Size * node;
    const move = this.scripts[node][begun[node]] as Move | undefined;
    if (move && move.time <= time) {
      begun[node]++;
      this.head(at, time, move.x, move.y, move.speed);
    } else if (legs[at + Leg.Arrival] <= time) {
      this.head(at, time, null, null, 0);
    } else if (legs[at + Leg.Resume] <= time && this.walk) {
      const { x, y, speed } = this.walk.nextLeg(() => draw(streams, node));
      this.head(at, time, x, y, speed);
    }
    legs[at + Leg.Change] = Math.min(
      legs[at + Leg.Arrival],
      legs[at + Leg.Resume],
      this.scripts[node][begun[node]]?.time ?? Infinity,
    );
  }

  /** Starts a leg. A null speed jumps, and a zero speed stops. */
  private head(at: number, time: number, toX: number | null, toY: number | null, speed: number | null): void {
    const { legs, walk } = this;
    const [x, y] = [legs[at + Leg.X] + legs[at + Leg.Vx] * time, legs[at + Leg.Y] + legs[at + Leg.Vy] * time];
    const [dx, dy] = [(toX ?? x) - x, (toY ?? y) - y];
    const length = Math.sqrt(dx * dx + dy * dy);
    if (!speed || length === 0) {
      const resume = walk ? Math.max(time + walk.pause, legs[at + Leg.Since] + SHORTEST_LEG) : Infinity;
      legs.set(speed === null ? [toX ?? x, toY ?? y] : [x, y], at);
      legs.set([0, 0, 0, Infinity, resume, time], at + Leg.Vx);
      return;
    }
    const pace = speed / NANOSECONDS / length;
    legs.set(
      [x - dx * pace * time, y - dy * pace * time, dx * pace, dy * pace, 0, time + 1 / pace, Infinity, time],
      at,
    );
  }
}
