import { windowAt } from '../event-capture';
import type { EventDetail, Stop } from '../event-capture';
import type { LoadedRun } from '../loaded-run';
import type { StepLog } from '../step-log';
import { firingsUpTo } from '../step-view';

/** A step, and one of its event's stops; -1 where the step has no statement. */
export interface Position {
  step: number;
  stop: number;
}

export const compare = (a: Position, b: Position): number => a.step - b.step || a.stop - b.stop;

/** The step in an event that follows `firings` firings, or that is the last of them if `fired`. */
export function stepWithin(log: StepLog, event: number, firings: number, fired: boolean): number | undefined {
  const steps: number[] = [];
  for (let step = log.firstOfEvent(event); step < log.length && log.steps.data.event[step] === event; step++)
    steps.push(step);
  return steps.filter(step => log.kindOf(step) === 'firing')[firings - (fired ? 1 : 0)] ?? steps.at(-1);
}

/** Finds the positions that stepping leads to. It steps through bodies; only a breakpoint leads into a guard. */
export class Walker {
  private readonly log: StepLog;

  constructor(private readonly run: LoadedRun) {
    this.log = run.recording.log;
  }

  /** With a stop, the detail has that stop's snapshot. */
  detail(step: number, stop = -1): EventDetail {
    const event = this.log.steps.data.event[step];
    return this.run.replay.inspect(event, stop < 0 ? this.run.replay.windowOf(event) : windowAt(stop));
  }

  /** The stops of a step's own body. */
  private stopsOf(step: number): number[] {
    if (this.log.kindOf(step) !== 'firing') return [];
    const firings = firingsUpTo(this.run.recording, step);
    return this.detail(step).stops.flatMap((stop, index) =>
      stop.fired && stop.firings === firings ? index : [],
    );
  }

  /** A firing begins at its rule's name, and a fault is at the last statement that ran. */
  startOf(step: number): Position {
    if (step < 0) return { step, stop: -1 };
    return {
      step,
      stop:
        this.log.kindOf(step) === 'fault'
          ? this.detail(step).stops.length - 1
          : (this.stopsOf(step)[0] ?? -1),
    };
  }

  /** The position of any stop in the event of `step`. */
  positionOf(step: number, stop: number): Position {
    const { event, stops } = this.detail(step);
    return { step: stepWithin(this.log, event, stops[stop].firings, stops[stop].fired)!, stop };
  }

  /** The nearest step in a direction that stepping stops at. */
  neighbour(step: number, direction: 1 | -1): number | undefined {
    for (let other = step + direction; other >= 0 && other < this.log.length; other += direction) {
      if (['firing', 'violation', 'fault'].includes(this.log.kindOf(other))) return other;
    }
    return undefined;
  }

  /** The next statement that is at most `deeper` calls deeper than this one, or else the next firing. */
  forward({ step, stop }: Position, deeper: number): Position | undefined {
    if (stop >= 0 && this.log.kindOf(step) !== 'fault') {
      const { stops } = this.detail(step);
      const here = stops[stop];
      const own = new Set(this.stopsOf(step));
      const inReach = (other: Stop, index: number): boolean =>
        own.has(index) || (!here.fired && other.rule === here.rule);
      const next = stops.findIndex(
        (other, index) => index > stop && inReach(other, index) && other.depth <= here.depth + deeper,
      );
      if (next >= 0) return { step, stop: next };
    }
    const following = this.neighbour(step, 1);
    return following === undefined ? undefined : this.startOf(following);
  }

  /** The statement before, stepping over calls. */
  backward({ step, stop }: Position): Position | undefined {
    const lastOf = (of: number, before: number, depth: number): number | undefined =>
      this.stopsOf(of).findLast(index => index < before && this.detail(of).stops[index].depth <= depth);
    const within = stop >= 0 ? lastOf(step, stop, this.detail(step).stops[stop].depth) : undefined;
    if (within !== undefined) return { step, stop: within };
    const previous = this.neighbour(step, -1);
    return previous === undefined ? undefined : { step: previous, stop: lastOf(previous, Infinity, 0) ?? -1 };
  }
}
