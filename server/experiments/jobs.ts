import { createHash } from 'node:crypto';
import { pointsOf } from '../../language/scenario/experiment';
import type { CompiledExperiment } from '../../language/scenario/experiment';
import { intervalProblem } from '../../language/scenario/problems';
import type { RunOptions } from '../../language/scenario/scenario';
import { InputError } from '../runs/errors';
import { planRun } from '../runs/plan';
import type { Plan } from '../runs/plan';
import { detailFor } from './measuring';

/** One run of an experiment. */
export interface Job {
  /** Changes whenever anything that could change the result does. */
  id: string;
  contender: number;
  /** A place in each axis. */
  point: number[];
  seed: number;
  /** Parameters that no axis sets. */
  settings?: RunOptions['settings'];
}

export function optionsOf(
  { axes, contenders, program }: CompiledExperiment,
  job: Omit<Job, 'id'>,
): RunOptions {
  const { protocol, params } = contenders[job.contender];
  // What `compare` gives a protocol stays as it is given.
  const open = protocol.manifest.params.filter(({ name }) => !Object.hasOwn(params, name));
  const known = [...program.scenario.params, ...open];
  const settings = axes.map(({ name, values }, axis): [string, string] => [
    name,
    values[job.point[axis]].text,
  ]);
  return {
    protocol,
    params,
    seed: job.seed,
    settings: [
      ...settings.filter(([name]) => known.some(param => param.name === name)),
      ...(job.settings ?? []),
    ],
  };
}

/** Expectations are about the scenario's own protocol, and have no say here. */
export function planOf(experiment: CompiledExperiment, job: Omit<Job, 'id'>): Plan {
  const plan = planRun(experiment.program, optionsOf(experiment, job));
  const { expressions } = experiment;
  const spec = { ...plan.spec, expectations: [] };
  if (!expressions) return { ...plan, spec, baselines: new Map() };
  const problems = expressions.measures.flatMap(({ step }) => (step && intervalProblem(spec, step)) || []);
  if (problems.length > 0) throw new InputError(problems);
  return { ...plan, spec, detail: detailFor(expressions) };
}

export const hash = (text: string): string => createHash('sha256').update(text).digest('hex').slice(0, 24);

/** Where files lie and what comments say is left out, so that shards on other machines agree. */
function digestOf({ spec, protocols, baselines, params }: Plan, { expressions }: CompiledExperiment): string {
  const code = [...protocols, ...baselines.values()].map(({ compiled, params }) => [
    compiled.code.replace(/^ *(\/\*\*| \*).*\n/gm, ''),
    // As a list, so that a parameter named `key` or `path` is not left out below.
    Object.entries(params),
  ]);
  return hash(
    JSON.stringify(
      [spec, code, ...(expressions ? [expressions, Object.entries(params!)] : [])],
      (key, value) => (['where', 'path', 'key'].includes(key) ? undefined : value),
    ),
  );
}

/** The bundler's comments and its names for packages say where each part lay. */
export const engineOf = (simulatorCode: string): string =>
  hash(simulatorCode.replaceAll('\r', '').replace(/^\s*\/\/.*$|(?<=")[^"\n]*node_modules\//gm, ''));

/** In the order of the table of results. */
export function jobsOf(
  experiment: CompiledExperiment,
  engine: string,
  seedsAt: (point: number[]) => number[] = () => experiment.seeds,
): Job[] {
  return pointsOf(experiment.axes).flatMap(point =>
    experiment.contenders.flatMap(({ label }, contender) => {
      const digest = digestOf(planOf(experiment, { contender, point, seed: 0 }), experiment);
      const values = experiment.axes.map(({ values }, axis) => values[point[axis]].value);
      return seedsAt(point).map(seed => ({
        id: hash(JSON.stringify([engine, digest, label, values, seed])),
        contender,
        point,
        seed,
      }));
    }),
  );
}

export interface Shard {
  /** From 1. */
  index: number;
  count: number;
}

export function jobsOfShard(jobs: Job[], { index, count }: Shard): Job[] {
  return jobs.filter((_, place) => place % count === index - 1);
}
