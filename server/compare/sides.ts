import type { CompiledProtocol } from '../../language/runtime/manifest';
import type { Program, RunOptions } from '../../language/scenario/scenario';
import { otherSide, pairOf } from '../messages/compare';
import type { Pair } from '../messages/compare';
import { planRun } from '../runs/plan';
import type { Plan } from '../runs/plan';

const has = ({ params }: { params: { name: string }[] }, name: string): boolean =>
  params.some(param => param.name === name);

/** The protocols that the scenario names, with these settings. The first is that of all nodes not singled out. */
export function scenarioProtocols(program: Program, { settings }: RunOptions): CompiledProtocol[] {
  const own = settings?.filter(([name]) => has(program.scenario, name));
  return planRun(program, { settings: own }).protocols.map(({ compiled }) => compiled);
}

/** The options of both runs. A setting for a parameter that only one protocol has goes to that one. */
export function optionsOfSides(
  program: Program,
  options: RunOptions,
  protocols: Pair<CompiledProtocol>,
): Pair<RunOptions> {
  const others = scenarioProtocols(program, options).slice(1);
  const shared = [program.scenario, ...others.map(({ manifest }) => manifest)];
  return pairOf(side => ({
    ...options,
    protocol: protocols[side],
    settings: options.settings?.filter(
      ([name]) =>
        [...shared, protocols[side].manifest].some(owner => has(owner, name)) ||
        !has(protocols[otherSide(side)].manifest, name),
    ),
  }));
}

/** Two files may give their protocols one name. */
export function namesOf(plans: Pair<Plan>): Pair<string> {
  const [ours, theirs] = plans.map(({ protocols }) => protocols[0].compiled.manifest.name);
  return ours === theirs ? [`${ours} (1)`, `${theirs} (2)`] : [ours, theirs];
}
