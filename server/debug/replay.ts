import { setupOf } from '../runs/plan';
import { clone } from '../simulator/core/clone';
import { RunFault } from '../simulator/core/run-fault';
import { Simulation } from '../simulator/simulation';
import type { Setup } from '../simulator/core/world';
import { EventCapture } from './event-capture';
import type { EventDetail } from './event-capture';
import type { Checkpoint, Recording } from './recording';

/** A step back replays at most this many events, from a checkpoint left on the way. */
const NEAR = 1500;
const MOST_NEAR_CHECKPOINTS = 4;

/** A second simulation of a recorded run, which can be taken to any event: back is a checkpoint and a replay. */
export class Replay {
  simulation: Simulation;
  /** The event that the simulation would run next. Infinity after a fault, which leaves it of no further use. */
  private next = 0;
  private near: Checkpoint[] = [];
  private detail: EventDetail | undefined;
  private readonly capture = new EventCapture();
  private readonly setup: Setup;

  constructor(private readonly recording: Recording) {
    this.setup = setupOf(recording.plan, this.capture);
    this.simulation = new Simulation(this.setup, clone(recording.checkpoints[0].world));
  }

  /** Leaves the simulation just before the event. */
  rewindTo(event: number): void {
    this.detail = undefined;
    const start = [...this.recording.checkpoints, ...this.near].reduce((best, each) =>
      each.event <= event && each.event > best.event ? each : best,
    );
    if (this.next > event || start.event > this.next + NEAR) {
      this.simulation = new Simulation(this.setup, clone(start.world));
      this.next = start.event;
    }
    if (event - start.event > NEAR) {
      this.runTo(event - NEAR / 2);
      this.near = [
        ...this.near.slice(1 - MOST_NEAR_CHECKPOINTS),
        { event: this.next, world: clone(this.simulation.world) },
      ];
    }
    this.runTo(event);
  }

  private runTo(event: number): void {
    for (; this.next < event; this.next++) this.simulation.step();
  }

  /** The stops that have snapshots now, if the simulation is at this event, and otherwise the first. */
  windowOf(event: number): number {
    return this.detail?.event === event ? Math.max(0, this.detail.window) : 0;
  }

  /** Leaves the simulation just after the event. `window` is the first stop that must have a snapshot. */
  inspect(event: number, window?: number): EventDetail {
    if (this.detail?.event === event && (window === undefined || window === this.detail.window))
      return this.detail;
    this.rewindTo(event);
    const detail = this.capture.begin(this.simulation, event, window);
    try {
      this.simulation.step();
      this.next++;
    } catch (error) {
      if (!(error instanceof RunFault)) throw error;
      this.next = Infinity;
    } finally {
      this.capture.end();
    }
    return (this.detail = detail);
  }
}
