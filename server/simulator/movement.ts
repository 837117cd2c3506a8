import type { Vector } from '../../language/runtime/host';
import type { Happening, ScenarioSpec } from '../../language/runtime/scenario';
import { NANOSECONDS } from '../../language/runtime/value-types';
import { createStreams, draw } from './random';
import type { Streams } from './random';

type Move = Extract<Happening, { kind: 'move' }>;

// Each node's leg: where and when it began, the velocity in metres a nanosecond, and when the next change is due.
const [X, Y, SINCE, VX, VY, CHANGE, ARRIVAL, RESUME, LEG] = [0, 1, 2, 3, 4, 5, 6, 7, 8];

/** Keeps a walk in a tiny area from taking more legs than there are nanoseconds. */
const SHORTEST_LEG = 1e6;

export interface MovementState {
  legs: Float64Array;
  /** How many of its scripted moves each node has begun. */
  begun: Int32Array;
  streams: Streams;
}

export function createMovement(spec: ScenarioSpec, count: number): MovementState {
  const { movement } = spec;
  const legs = new Float64Array(LEG * count);
  const streams = createStreams(spec.seed, 'movement', count);
  for (let node = 0, at = 0; node < count; node++, at += LEG) {
    if (movement?.kind === 'grid') {
      legs.set(
        [
          (node % movement.columns) * movement.spacing,
          Math.floor(node / movement.columns) * movement.spacing,
        ],
        at,
      );
    } else if (movement?.kind === 'scatter' || movement?.kind === 'waypoint') {
      legs.set([draw(streams, node) * movement.width, draw(streams, node) * movement.height], at);
    }
    legs[at + ARRIVAL] = Infinity;
    legs[at + RESUME] = movement?.kind === 'waypoint' ? movement.pause : Infinity;
  }
  for (const { node, x, y } of spec.placements) if (x !== null && y !== null) legs.set([x, y], LEG * node);
  return { legs, begun: new Int32Array(count), streams };
}

/** Positions, worked out when asked for. Asking changes no result, but time must not go back. */
export class Movement {
  /** The result of the last `locate`. */
  readonly place = new Float64Array(2);
  /** Metres a nanosecond. */
  readonly topSpeed: number;
  /** The times at which some node jumps, in order. */
  readonly jumps: number[];
  private readonly scripts: Move[][];
  private readonly legs: Float64Array;

  constructor(
    private readonly spec: ScenarioSpec,
    private readonly state: MovementState,
  ) {
    this.legs = state.legs;
    const moves = spec.happenings
      .filter(happening => happening.kind === 'move')
      .sort((a, b) => a.time - b.time);
    this.scripts = Array.from(state.begun, () => []);
    for (const move of moves) this.scripts[move.node].push(move);
    const wandering = spec.movement?.kind === 'waypoint' ? spec.movement.maxSpeed : 0;
    this.topSpeed = moves.reduce((top, move) => Math.max(top, move.speed ?? 0), wandering) / NANOSECONDS;
    this.jumps = moves.filter(move => move.speed === null).map(move => move.time);
  }

  locate(node: number, now: number): void {
    const { legs } = this;
    const at = LEG * node;
    while (legs[at + CHANGE] <= now) this.change(node, legs[at + CHANGE]);
    const elapsed = now - legs[at + SINCE];
    this.place[0] = legs[at + X] + legs[at + VX] * elapsed;
    this.place[1] = legs[at + Y] + legs[at + VY] * elapsed;
  }

  position(node: number, now: number): Vector {
    this.locate(node, now);
    return { x: this.place[0], y: this.place[1] };
  }

  velocity(node: number, now: number): Vector {
    this.locate(node, now);
    return { x: this.legs[LEG * node + VX] * NANOSECONDS, y: this.legs[LEG * node + VY] * NANOSECONDS };
  }

  squaredDistance(a: number, b: number, now: number): number {
    const { place } = this;
    this.locate(a, now);
    const x = place[0];
    const y = place[1];
    this.locate(b, now);
    return (place[0] - x) ** 2 + (place[1] - y) ** 2;
  }

  /** Carries out what is due at `time`: a scripted move, an arrival, or the end of a pause. */
  private change(node: number, time: number): void {
    const { legs } = this;
    const { begun, streams } = this.state;
    const { movement } = this.spec;
    const at = LEG * node;
    const move = this.scripts[node][begun[node]] as Move | undefined;
    if (move && move.time <= time) {
      begun[node]++;
      this.head(at, time, move.x, move.y, move.speed);
    } else if (legs[at + ARRIVAL] <= time) {
      this.head(at, time, null, null, 0);
    } else if (legs[at + RESUME] <= time && movement?.kind === 'waypoint') {
      const [x, y] = [draw(streams, node) * movement.width, draw(streams, node) * movement.height];
      this.head(
        at,
        time,
        x,
        y,
        movement.maxSpeed - draw(streams, node) * (movement.maxSpeed - movement.minSpeed),
      );
    }
    legs[at + CHANGE] = Math.min(
      legs[at + ARRIVAL],
      legs[at + RESUME],
      this.scripts[node][begun[node]]?.time ?? Infinity,
    );
  }

  /** Starts a leg. A null speed jumps, and a zero speed stops. */
  private head(at: number, time: number, toX: number | null, toY: number | null, speed: number | null): void {
    const { legs } = this;
    const { movement } = this.spec;
    const elapsed = time - legs[at + SINCE];
    const [x, y] = [legs[at + X] + legs[at + VX] * elapsed, legs[at + Y] + legs[at + VY] * elapsed];
    const [dx, dy] = [(toX ?? x) - x, (toY ?? y) - y];
    const length = Math.sqrt(dx * dx + dy * dy);
    if (!speed || length === 0) {
      const resume =
        movement?.kind === 'waypoint'
          ? Math.max(time + movement.pause, legs[at + SINCE] + SHORTEST_LEG)
          : Infinity;
      legs.set(speed === null ? [toX ?? x, toY ?? y] : [x, y], at);
      legs.set([time, 0, 0, 0, Infinity, resume], at + SINCE);
      return;
    }
    const pace = speed / NANOSECONDS / length;
    legs.set([x, y, time, dx * pace, dy * pace, 0, time + 1 / pace, Infinity], at);
  }
}
