// Runs a variant, its base, and the variant without each part, all on the same seeds.

import { closest } from '../../language/diagnostics';
import type { CompiledProtocol } from '../../language/runtime/manifest';
import { MOST_RUNS } from '../../language/scenario/experiment';
import type { CompiledExperiment } from '../../language/scenario/experiment';
import { described } from '../../language/targets/manifest';
import type { Job } from '../experiments/jobs';
import { runJobs } from '../experiments/runner';
import type { RunSettings } from '../experiments/runner';
import type { StoredRun } from '../experiments/store';
import { SEEDS } from '../messages/ablation';
import type { AblationOrder, AblationResult } from '../messages/ablation';
import { InputError, UsageError } from '../runs/errors';
import { planRun, setupOf } from '../runs/plan';
import type { Plan } from '../runs/plan';
import { RESULT_FORMAT } from '../runs/results';
import { failureOf, rank } from './ranking';
import type { Series } from './ranking';

function checkMeasures({ ablation, measures }: AblationOrder): void {
  const known = ablation.measures.map(({ name }) => name);
  const unknown = measures.find(name => !known.includes(name));
  if (unknown === undefined) return;
  const near = closest(unknown, known);
  const advice = near ? `Did you mean ${near}?` : `Choose from: ${known.join(', ')}.`;
  throw new UsageError(`There is no figure or counter ${unknown}. ${advice}`);
}

function seedsOf({ ablation, seedCount }: AblationOrder, first: number): number[] {
  if (!Number.isInteger(seedCount) || seedCount < SEEDS.least)
    throw new UsageError(`Give at least ${SEEDS.least} seeds. Fewer cannot tell an effect from chance.`);
  if (seedCount * (ablation.parts.length + 2) > MOST_RUNS)
    throw new UsageError(`That would be more than ${MOST_RUNS} runs. Give fewer seeds.`);
  if (first + seedCount > 0x1_0000_0000)
    throw new UsageError('The last seed would be above 4294967295. Start from a lower one.');
  return Array.from({ length: seedCount }, (_, index) => first + index);
}

/** A setting of a parameter that only the whole variant has would be refused for the others. */
function settingsFor(protocol: CompiledProtocol, { ablation }: AblationOrder, plan: Plan): Job['settings'] {
  const protocols = [protocol, ...plan.protocols.slice(1).map(({ compiled }) => compiled)];
  const known = [
    ...ablation.program.scenario.params,
    ...protocols.flatMap(({ manifest }) => manifest.params),
  ];
  return ablation.settings.filter(([name]) => known.some(param => param.name === name));
}

/** Undefined if it was cancelled. Throws if the whole variant cannot be run. */
export async function runAblation(
  order: AblationOrder,
  settings: Omit<RunSettings, 'shard'> = {},
): Promise<AblationResult | undefined> {
  const { program, variant, base, parts } = order.ablation;
  checkMeasures(order);
  const plan = planRun(program, {
    protocol: variant,
    settings: order.ablation.settings,
    seed: order.firstSeed,
  });
  setupOf(plan);
  const seeds = seedsOf(order, plan.spec.seed);
  const measures = [...new Set(order.measures)];

  const protocols = [variant, base, ...parts.flatMap(part => ('without' in part ? part.without : []))];
  const series = new Map<CompiledProtocol, Series>(protocols.map(each => [each, { runs: new Map() }]));
  const jobs = protocols.flatMap((protocol, contender): Job[] => {
    const own = settingsFor(protocol, order, plan);
    try {
      setupOf(planRun(program, { protocol, settings: own }));
    } catch (error) {
      if (!(error instanceof InputError || error instanceof UsageError)) throw error;
      series.get(protocol)!.refusal = error.message;
      return [];
    }
    return seeds.map(seed => ({ id: `${contender} ${seed}`, contender, point: [], seed, settings: own }));
  });
  const experiment: CompiledExperiment = {
    ...described(program.scenario),
    program,
    axes: [],
    seeds,
    measures,
    contenders: protocols.map(protocol => ({ label: protocol.manifest.name, protocol, params: {} })),
  };
  const keep = ({ contender, seed }: Job, run: Omit<StoredRun, 'format'>): void => {
    series.get(protocols[contender])!.runs.set(seed, { format: RESULT_FORMAT, ...run });
    if (contender === 0 && run.error)
      throw new InputError([
        { message: `${variant.manifest.name} itself ${failureOf(series.get(variant)!)}` },
      ]);
  };
  await runJobs(experiment, jobs, keep, settings);
  if (settings.signal?.aborted) return undefined;
  const result = await rank(order.ablation, series, seeds, measures);
  return { ...result, notes: [...plan.warnings.map(({ message }) => message), ...result.notes] };
}
