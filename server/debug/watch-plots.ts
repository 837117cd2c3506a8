import { setImmediate } from 'node:timers/promises';
import { USUAL_UNITS, timeText } from '../../language/runtime/value-text';
import { NANOSECONDS, baseUnits, quantityName } from '../../language/runtime/value-types';
import type { Type } from '../../language/runtime/value-types';
import { isNumeric } from '../../language/types/types';
import type { PlotRequest, WatchPlot, WatchPlots } from '../messages/watches';
import { setupOf } from '../runs/plan';
import { clone } from '../simulator/core/clone';
import { Simulation } from '../simulator/simulation';
import { WatchError } from './adapter/evaluator';
import type { LoadedRun } from './loaded-run';
import { attempt, compilerOf } from './node-expressions';
import type { NodeExpression } from './node-expressions';

const WORK_MS = 8;
const PROGRESS_MS = 250;
const EVENTS_BETWEEN_LOOKS = 256;

/** The unit that a type is plotted in, and how many of its run-time units make one. */
function unitOf(type: Type): [unit: string, size: number] {
  if (type.kind !== 'quantity') return ['', 1];
  const name = quantityName(type.dimension);
  if (!name) return [baseUnits(type.dimension), 1];
  return [USUAL_UNITS[name], name === 'time' ? NANOSECONDS : name === 'bitrate' ? 1e6 / 8 : 1];
}

function blankPlot(request: PlotRequest, compiled: NodeExpression | WatchError, slices: number): WatchPlot {
  if (compiled instanceof WatchError)
    return { ...request, problem: compiled.message, unit: '', values: [], levels: [] };
  return {
    ...request,
    unit: unitOf(compiled.type)[0],
    values: new Array<number | null>(slices).fill(null),
    levels: compiled.type.kind === 'bool' ? ['false', 'true'] : [],
  };
}

function sample(plot: WatchPlot, expression: NodeExpression, simulation: Simulation): number | null {
  const value = attempt(() => expression.at(simulation, plot.node));
  if (value instanceof WatchError) plot.problem ??= `At ${timeText(simulation.world.now)}: ${value.message}`;
  if (value === null || value instanceof WatchError) return null;
  if (isNumeric(expression.type))
    return Number.isFinite(value) ? (value as number) / unitOf(expression.type)[1] : null;
  const text = expression.textOf(value);
  if (!plot.levels.includes(text)) plot.levels.push(text);
  return plot.levels.indexOf(text);
}

/**
 * Samples expressions at the end of each of the timeline's slices, after all events up to that time. It uses a
 * simulation of its own, follows the recording, and gives way to other work every few milliseconds.
 */
export async function samplePlots(
  run: LoadedRun,
  requests: PlotRequest[],
  tell: (plots: WatchPlots) => void,
  isWanted: () => boolean,
): Promise<void> {
  if (requests.length === 0) return tell({ plots: [], sampled: 0, done: true });
  const compile = await compilerOf(run);
  const { recording, info } = run;
  const slices = recording.progress().drops.length;
  const compiled = requests.map(({ expression, node }) => attempt(() => compile(expression, node)));
  const plots = requests.map((request, index) => blankPlot(request, compiled[index], slices));
  const hasWork = compiled.some(each => !(each instanceof WatchError));
  const setup = setupOf(recording.plan);
  let simulation: Simulation | undefined;
  let [sampled, rested, told] = [0, performance.now(), -Infinity];

  /** Resolves to whether to go on. */
  const rest = async (): Promise<boolean> => {
    if (isWanted() && performance.now() - told > PROGRESS_MS) {
      told = performance.now();
      tell({ plots, sampled, done: false });
    }
    await setImmediate();
    rested = performance.now();
    return isWanted();
  };

  for (; hasWork && sampled < slices; sampled++) {
    const time = Math.round(info.duration * ((sampled + 1) / slices));
    const isRecorded = (): boolean => recording.simulation.world.now > time;
    while (!recording.done && !isRecorded()) if (!(await rest())) return;
    if (recording.fault && !isRecorded()) break;

    const { world } = recording.checkpoints.findLast(each => each.world.now <= time)!;
    if (!simulation || world.now > simulation.world.now) simulation = new Simulation(setup, clone(world));
    for (let more = true; more;) {
      for (let count = 0; more && count < EVENTS_BETWEEN_LOOKS; count++) more = simulation.step(time);
      if (performance.now() - rested > WORK_MS && !(await rest())) return;
    }
    for (const [index, each] of compiled.entries())
      if (!(each instanceof WatchError))
        plots[index].values[sampled] = sample(plots[index], each, simulation);
  }
  if (isWanted()) tell({ plots, sampled, done: true });
}
