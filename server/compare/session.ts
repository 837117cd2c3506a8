import { setImmediate } from 'node:timers/promises';
import { traitsOf } from '../../language/scenario/settings';
import { prepareRun } from '../debug/loaded-run';
import type { LoadedRun } from '../debug/loaded-run';
import { otherSide, pairOf } from '../messages/compare';
import type { Divergence, Pair, Side } from '../messages/compare';
import type {
  CompareCommand,
  CompareInfo,
  CompareUpdate,
  CompareView,
  CompiledComparison,
} from '../messages/compare-panel';
import { combineTracers } from '../simulator/core/tracer';
import { DifferenceSearch } from './difference-search';
import { divergenceOf } from './divergence';
import { FateTracer, lonePackets } from './fates';
import { overviewDifference } from './overview-difference';
import { sideView } from './side-view';
import { namesOf, optionsOfSides } from './sides';

const SLICE_MS = 12;
const PROGRESS_MS = 250;

/** Two recorded runs, and the one time at which both are looked at. */
export class CompareSession {
  private readonly search: DifferenceSearch;
  private readonly fates: Pair<FateTracer>;
  private readonly info: CompareInfo;
  private divergence: Divergence | undefined;
  private totals: Extract<CompareUpdate, { kind: 'totals' }> | undefined;
  private time = 0;
  private steps: Pair<number> = [-1, -1];
  private packet: number | undefined;
  private destination: number | undefined;
  /** A command that waits for the recording gives way to a later one. */
  private commands = 0;

  /** Throws what `prepareRun` throws. Nothing is recorded before `record`. */
  static async open(
    comparison: CompiledComparison,
    tell: (update: CompareUpdate) => void,
  ): Promise<CompareSession> {
    const { target, program, protocols, sources } = comparison;
    const { uri, scenario, seed } = target;
    const runs: LoadedRun[] = [];
    for (const options of optionsOfSides(program, { seed }, protocols))
      runs.push(
        await prepareRun({ target: { uri, scenario, invariants: false }, program, options, sources }, []),
      );
    return new CompareSession([runs[0], runs[1]], comparison, tell);
  }

  private constructor(
    private readonly runs: Pair<LoadedRun>,
    private readonly comparison: CompiledComparison,
    private readonly tell: (update: CompareUpdate) => void,
  ) {
    this.fates = pairOf(side => {
      const { simulation, log } = runs[side].recording;
      const fates = new FateTracer(simulation, () => log.deeds.data.step[log.deeds.length - 1]);
      simulation.tracer = combineTracers([simulation.tracer!, fates]);
      return fates;
    });
    this.search = new DifferenceSearch(pairOf(side => runs[side].recording));
    const plans = pairOf(side => runs[side].recording.plan);
    this.info = {
      run: { ...runs[0].info, hasRoutes: runs.some(({ info }) => info.hasRoutes) },
      names: namesOf(plans),
      note: comparison.note,
      chaotic: traitsOf(plans[0].spec.medium).radio,
    };
  }

  private get done(): boolean {
    return this.runs.every(({ recording }) => recording.done);
  }

  /** Records both runs to their ends, and answers commands meanwhile. */
  async record(): Promise<void> {
    const { runs, search } = this;
    this.refresh();
    for (let told = performance.now(); !this.done;) {
      await setImmediate();
      search.advance(SLICE_MS);
      if (search.done && !this.divergence) {
        const replays = pairOf(side => runs[side].replay);
        this.divergence = divergenceOf(search, replays, uri => this.comparison.sources[uri]);
        this.tell({ kind: 'divergence', divergence: this.divergence });
      }
      if (!this.done && performance.now() - told < PROGRESS_MS) continue;
      told = performance.now();
      this.tellProgress();
    }
    if (runs.some(({ recording }) => recording.fault)) return;
    const overview = overviewDifference(pairOf(side => runs[side].recording.overview()));
    this.tell((this.totals = { kind: 'totals', overview, packets: lonePackets(this.fates) }));
  }

  refresh(): void {
    const { info, divergence, totals } = this;
    this.tell({ kind: 'info', info, view: this.view() });
    this.tellProgress();
    if (divergence) this.tell({ kind: 'divergence', divergence });
    if (totals) this.tell(totals);
  }

  async obey(command: CompareCommand): Promise<void> {
    if (command.kind === 'routes') {
      this.destination = command.destination;
      return this.tell({ kind: 'view', view: this.view() });
    }
    const number = ++this.commands;
    const aim = this.aimOf(command);
    if (!aim) return;
    while (!this.done && this.search.horizon <= aim.time) await setImmediate();
    if (number !== this.commands) return;
    this.time = aim.time;
    this.steps = pairOf(side => aim.steps?.[side] ?? this.runs[side].recording.log.lastAt(aim.time));
    this.tell({ kind: 'view', view: this.view() });
  }

  /** Where a command leads. A run without a step there goes to its last step up to the time. */
  private aimOf(command: Exclude<CompareCommand, { kind: 'routes' }>): Aim | undefined {
    switch (command.kind) {
      case 'goToTime':
        return { time: Math.min(Math.max(0, command.time), this.info.run.duration) };
      case 'goTo':
        return this.aimAt(command.side, command.step);
      case 'move':
        return this.aimAt(command.side, this.steps[command.side] + command.by);
      case 'goToGroup': {
        const { total, stepAt } = this.runs[command.side].recording.log.select({ group: command.group });
        return total > 0 ? this.aimAt(command.side, stepAt(0)) : undefined;
      }
      case 'goToDifference': {
        const { first, field } = this.divergence ?? {};
        this.packet = undefined;
        if (command.of === 'fields') return field ? this.aimAt(0, field.steps[0], field.steps[1]) : undefined;
        if (!first) return undefined;
        const { time, sides } = first;
        return { time, steps: pairOf(side => (sides[side]?.time === time ? sides[side].step : undefined)) };
      }
      case 'follow': {
        const packet = this.totals?.packets[command.packet];
        if (!packet) return undefined;
        this.packet = command.packet;
        this.destination = this.info.run.nodes.indexOf(packet.destination);
        const side = otherSide(packet.deliveredBy);
        const step = packet.fates[side]?.step;
        return step === undefined ? { time: packet.sentAt } : this.aimAt(side, step);
      }
    }
  }

  /** The other run stays at its step, if that is of the same instant. */
  private aimAt(side: Side, step: number, other = this.steps[otherSide(side)]): Aim | undefined {
    const logs = this.runs.map(({ recording }) => recording.log);
    if (step < 0 || step >= logs[side].length) return undefined;
    const time = logs[side].steps.data.time[step];
    const kept = logs[otherSide(side)].steps.data.time[other] === time ? other : undefined;
    return { time, steps: side === 0 ? [step, kept] : [kept, step] };
  }

  private view(): CompareView {
    const { time, steps, packet, destination } = this;
    const fates = this.totals?.packets[packet ?? -1]?.fates;
    const sides = pairOf(side =>
      sideView(this.runs[side], time, steps[side], { destination, packet: fates?.[side]?.packet }),
    );
    return { time, sides, packet, destination };
  }

  private tellProgress(): void {
    this.tell({ kind: 'progress', progress: pairOf(side => this.runs[side].recording.progress()) });
  }
}

interface Aim {
  time: number;
  steps?: Pair<number | undefined>;
}
