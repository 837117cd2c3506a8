import { nodeName } from '../../language/scenario/scenario';
import type { Overview } from '../messages/overview';
import type { Progress, RuleRef } from '../messages/views';
import { overviewOf, stepsInGroup } from '../overview/overview';
import { OverviewTracer } from '../overview/overview-tracer';
import { Judge } from '../runs/judge';
import { setupOf } from '../runs/plan';
import type { Plan } from '../runs/plan';
import { clone } from '../simulator/core/clone';
import { RunFault } from '../simulator/core/run-fault';
import { combineTracers } from '../simulator/core/tracer';
import type { World } from '../simulator/core/world';
import { Simulation } from '../simulator/simulation';
import { Recorder } from './recorder';
import { StepLog } from './step-log';

/** The world as it is before the event of this number. */
export interface Checkpoint {
  event: number;
  world: World;
}

export const MOST_STEPS = 15_000_000;
const MOST_CHECKPOINTS = 64;
const LEAST_SPACING = 20_000;
/** A busy start says little about the rest of a run. */
const FARTHEST_FORECAST = 8;
const EVENTS_BETWEEN_LOOKS = 256;

/** Runs a plan once from start to end, in slices, keeping a log of its steps and checkpoints to return to. */
export class Recording {
  readonly simulation: Simulation;
  readonly log: StepLog;
  readonly recorder: Recorder;
  /** A rule that several of the run's protocols inherit is listed once. */
  readonly rules: RuleRef[] = [];
  /** For each node, the place in `rules` of each of its protocol's rules. */
  readonly ruleNumbers: number[][];
  readonly checkpoints: Checkpoint[] = [];
  done = false;
  fault: Progress['fault'];
  private readonly judge: Judge;
  private readonly overviewTracer: OverviewTracer;

  constructor(
    readonly plan: Plan,
    checksInvariants: boolean,
  ) {
    const simulation = (this.simulation = new Simulation(setupOf(plan)));
    const numbers = new Map(
      simulation.setup.protocols.map(({ manifest }) => [
        manifest,
        manifest.rules.map(rule => this.numberOf(rule)),
      ]),
    );
    this.ruleNumbers = simulation.hosts.map(host => numbers.get(host.manifest)!);
    const names = simulation.hosts.map(host => nodeName(plan.spec, host.address));
    this.log = new StepLog(
      names,
      this.rules.map(rule => rule.name),
    );
    const recorder = (this.recorder = new Recorder(simulation, this.log, this.ruleNumbers));
    this.judge = new Judge(plan, simulation, checksInvariants, violation =>
      recorder.violated(violation.node, violation),
    );
    this.overviewTracer = new OverviewTracer(simulation, recorder);
    this.log.stepsInGroup = group => stepsInGroup(this.overviewTracer, group);
    simulation.tracer = combineTracers([...this.judge.tracers, recorder, this.overviewTracer]);
    this.checkpoints.push({ event: 0, world: clone(simulation.world) });
  }

  private numberOf({ name, origin, doc, span, extent }: RuleRef): number {
    const known = this.rules.findIndex(rule => rule.name === name && rule.origin === origin);
    return known >= 0 ? known : this.rules.push({ name, origin, doc, span, extent }) - 1;
  }

  /** The events whose steps are all in the log. A fault's event counts. */
  get recordedEvents(): number {
    return this.recorder.event + (this.fault ? 1 : 0);
  }

  /** Runs on for about this long. */
  advance(milliseconds: number): void {
    const deadline = performance.now() + milliseconds;
    try {
      while (!this.done && performance.now() < deadline) this.runSome();
    } catch (error) {
      if (!(error instanceof RunFault)) throw error;
      this.stop(error);
    }
  }

  private runSome(): void {
    const { simulation, recorder, judge } = this;
    let due = judge.nextTime;
    for (let count = 0; count < EVENTS_BETWEEN_LOOKS && !this.done; count++) {
      if (simulation.step(due)) {
        recorder.endEvent();
      } else if (due !== undefined) {
        // The event goes on in the next step, as it does in a replay, which knows no expectations.
        judge.judgeNext();
        due = judge.nextTime;
      } else {
        recorder.event++;
        this.done = true;
      }
    }
    if (this.log.length > MOST_STEPS)
      this.stop(
        new RunFault(
          `only the first ${MOST_STEPS} steps of a run can be stepped; shorten the run`,
          undefined,
        ),
      );
    this.keepCheckpoint();
  }

  /** Spreads the checkpoints evenly over the events that the whole run is likely to have. */
  private keepCheckpoint(): void {
    const { checkpoints } = this;
    const { event } = this.recorder;
    const { world, spec } = this.simulation;
    const forecast = event * Math.min(FARTHEST_FORECAST, spec.duration / Math.max(1, world.now));
    if (event - checkpoints.at(-1)!.event < Math.max(LEAST_SPACING, forecast / MOST_CHECKPOINTS)) return;
    checkpoints.push({ event, world: clone(world) });
    if (checkpoints.length <= MOST_CHECKPOINTS) return;
    const gapsWithout = checkpoints.slice(2).map((next, index) => next.event - checkpoints[index].event);
    checkpoints.splice(1 + gapsWithout.indexOf(Math.min(...gapsWithout)), 1);
  }

  private stop({ message, span }: RunFault): void {
    this.done = true;
    this.fault = { message, span };
    this.recorder.faulted(message);
  }

  /** Of the run so far. */
  overview(): Overview {
    return overviewOf(this.overviewTracer, this.judge.verdicts);
  }

  progress(): Progress {
    const { drops, changes, firings } = this.recorder;
    return {
      steps: this.log.length,
      time: this.simulation.world.now,
      done: this.done,
      fault: this.fault,
      drops,
      changes,
      firings,
    };
  }
}
