import type { Protocol } from './lowered/declarations';
import type { Experiment } from './lowered/experiment';
import type { Scenario } from './lowered/scenario';
import type { CompiledProtocol } from './runtime/manifest';
import type { CompiledExperiment } from './scenario/experiment';
import type { Program } from './scenario/scenario';
import { generateProtocol } from './targets/js/protocol';
import { compileMeasures, compileScenario } from './targets/js/scenario';
import { described } from './targets/manifest';

const compiled = new WeakMap<Protocol, CompiledProtocol>();

/** The protocol must come from a file without errors. */
export function compileProtocol(protocol: Protocol): CompiledProtocol {
  if (!compiled.has(protocol)) compiled.set(protocol, generateProtocol(protocol).compiled);
  return compiled.get(protocol)!;
}

export function compileProgram(scenario: Scenario): Program {
  const protocols = [...scenario.protocols].map(([key, protocol]) => [key, compileProtocol(protocol)]);
  return { scenario: compileScenario(scenario), protocols: Object.fromEntries(protocols) };
}

export function compileExperiment(experiment: Experiment): CompiledExperiment {
  const { axes, seeds, measures, definitions, precision } = experiment;
  const contenders = experiment.contenders.map(each => ({
    ...each,
    protocol: compileProtocol(each.protocol),
  }));
  return {
    ...described(experiment),
    axes,
    seeds,
    measures,
    definitions,
    precision,
    expressions: compileMeasures(experiment),
    contenders,
    claims: experiment.claims,
    program: compileProgram(experiment.scenario!),
  };
}
