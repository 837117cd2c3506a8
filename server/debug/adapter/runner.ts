import { setImmediate } from 'node:timers/promises';
import { firstWhere } from '../columns';
import type { LoadedRun } from '../loaded-run';
import type { StepLog } from '../step-log';
import { firingsUpTo } from '../step-view';
import type { Trap } from './breakpoints';
import { Scanner, pathOf } from './scanner';
import type { Hit } from './scanner';
import { Describer, contentsOf, variableAt } from './variables';
import { Walker, compare } from './walker';
import type { Position } from './walker';

export const EXCEPTIONS = [
  { filter: 'drop', label: 'Dropped data packets', default: false },
  { filter: 'violation', label: 'Broken invariants', default: true },
  { filter: 'unhandled', label: 'Unhandled packets', default: false },
];

export interface Halt {
  position: Position;
  reason:
    | 'breakpoint'
    | 'function breakpoint'
    | 'data breakpoint'
    | 'exception'
    | 'pause'
    | 'entry'
    | 'step'
    | 'end';
  description?: string;
  breakpointId?: number;
}

/** How far a move may go, and whom it tells. */
export interface Motion {
  inclusive?: boolean;
  goal?: Position;
  paused(): boolean;
  print(line: string): void;
}

const SLICE_MS = 15;

/** Runs forwards or backwards to the next reason to stop. */
export class Runner {
  readonly walker: Walker;
  exceptions = new Set<string>();
  private scanner: Scanner;
  private readonly log: StepLog;

  constructor(private readonly run: LoadedRun) {
    this.walker = new Walker(run);
    this.log = run.recording.log;
    this.scanner = new Scanner(run.recording, []);
  }

  setTraps(traps: Trap[]): void {
    this.scanner = new Scanner(this.run.recording, traps);
  }

  /** The steps before this one are known to have no further hits. */
  private horizon(): number {
    return this.log.firstOfEvent(Math.min(this.scanner.event, this.run.recording.recordedEvents));
  }

  private async scanOn(): Promise<void> {
    this.scanner.advance(this.run.recording.recordedEvents, SLICE_MS);
    await setImmediate();
  }

  private get finished(): boolean {
    return this.run.recording.done && this.scanner.event >= this.run.recording.recordedEvents;
  }

  /** `inclusive` also stops for a hit at the start itself. With a `goal`, it goes no further than that. */
  async forward(start: Position, { inclusive, goal, paused, print }: Motion): Promise<Halt> {
    const isOnTheWay = (position: Position): boolean =>
      (inclusive ? compare(position, start) >= 0 : compare(position, start) > 0) &&
      (!goal || compare(position, goal) <= 0);
    for (let step = Math.max(0, start.step); ; await this.scanOn()) {
      const { finished } = this;
      const horizon = Math.min(this.horizon(), (goal?.step ?? Infinity) + 1);
      for (; step < horizon; step++) {
        for (const event of this.eventsAt(step).filter(({ position }) => isOnTheWay(position))) {
          if ('output' in event) print(event.output);
          else return event;
        }
      }
      if (goal && step > goal.step) return { position: goal, reason: 'step' };
      if (finished)
        return { position: this.lastPosition(start), reason: 'end', description: 'The run has ended' };
      if (paused())
        return { position: step > start.step + 1 ? this.walker.startOf(step - 1) : start, reason: 'pause' };
    }
  }

  async backward(start: Position, { goal, paused }: Motion): Promise<Halt> {
    while (this.horizon() <= start.step && !this.finished) {
      if (paused()) return { position: start, reason: 'pause' };
      await this.scanOn();
    }
    const isOnTheWay = (position: Position): boolean =>
      compare(position, start) < 0 && (!goal || compare(position, goal) >= 0);
    for (let step = start.step; step >= (goal?.step ?? 0); step--) {
      const halt = this.eventsAt(step).findLast(event => 'reason' in event && isOnTheWay(event.position));
      if (halt && 'reason' in halt) return halt;
    }
    if (goal) return { position: goal, reason: 'step' };
    return { position: this.walker.startOf(Math.min(0, this.log.length - 1)), reason: 'entry' };
  }

  /** Going forwards never leads back to the start of the last rule. */
  private lastPosition(start: Position): Position {
    const last = this.walker.startOf(this.log.length - 1);
    return compare(last, start) > 0 ? last : start;
  }

  /** What a step has to stop for or to print, in order. */
  private eventsAt(step: number): (Halt | { position: Position; output: string })[] {
    const { hits } = this.scanner;
    const events: ReturnType<Runner['eventsAt']> = [];
    for (
      let index = firstWhere(hits.length, at => hits[at].step >= step);
      hits[index]?.step === step;
      index++
    ) {
      const hit = hits[index];
      // A logpoint prints on arrival at its statement, and a `log` between its statement and the next.
      const position = { step, stop: hit.trap ? hit.stop : hit.stop + 0.5 };
      events.push(hit.output === undefined ? this.haltFor(hit) : { position, output: hit.output });
    }
    const exception = this.exceptionAt(step);
    if (exception) events.push(exception);
    return events.sort((a, b) => compare(a.position, b.position));
  }

  private haltFor(hit: Hit): Halt {
    const { id, place } = hit.trap!.breakpoint;
    const reason =
      'variable' in place ? 'data breakpoint' : 'name' in place ? 'function breakpoint' : 'breakpoint';
    const position =
      hit.was !== undefined && hit.stop >= 0 ? this.writerOf(hit) : { step: hit.step, stop: hit.stop };
    return { position, reason, description: hit.description, breakpointId: id };
  }

  /** The statement that is about to change a watched variable. */
  private writerOf(hit: Hit): Position {
    const [node, ...names] = pathOf(hit.trap!);

    const differs = (stop: number): boolean => {
      const { state } = this.walker.detail(hit.step, stop).stops[stop].snapshot!;
      const { spec, hosts } = this.run.replay.simulation;
      const describer = new Describer(spec, hit.trap!.manifest, hosts[node]);
      return contentsOf(variableAt(describer.state(node, state, ''), names)) !== hit.was;
    };
    let stop = 0;
    while (stop < hit.stop && !differs(stop + 1)) stop++;
    return this.walker.positionOf(hit.step, stop);
  }

  private exceptionAt(step: number): Halt | undefined {
    const { log, exceptions, walker } = this;
    const kind = log.kindOf(step);
    const isPacket = log.steps.data.source[step] > 0;
    if (
      kind === 'fault' ||
      (kind === 'violation' && exceptions.has(kind)) ||
      (kind === 'unhandled' && isPacket && exceptions.has(kind))
    ) {
      const { event } = log.row(step);
      return {
        position: walker.startOf(step),
        reason: 'exception',
        description: kind === 'unhandled' ? `No rule took: ${event}` : event,
      };
    }
    if (!exceptions.has('drop') || !log.drops(step)) return undefined;
    const firings = firingsUpTo(this.run.recording, step);
    const stop = kind === 'firing' ? walker.detail(step).firings[firings - 1].dropsAt : undefined;
    return {
      position: stop === undefined ? walker.startOf(step) : { step, stop },
      reason: 'exception',
      description: log.row(step).deeds,
    };
  }
}
