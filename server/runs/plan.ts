import type { Code } from '../../language/diagnostics';
import { Fault } from '../../language/runtime/faults';
import type { Scalar } from '../../language/runtime/host';
import type { Probe } from '../../language/runtime/inspection';
import { loadHandlers } from '../../language/runtime/load';
import type { CompiledProtocol, Site } from '../../language/runtime/manifest';
import type { Finding } from '../../language/runtime/source';
import { fits } from '../../language/runtime/value-fit';
import { valueText } from '../../language/runtime/value-text';
import { typeText } from '../../language/runtime/value-types';
import { firstClash, retypedText, unknownLoss } from '../../language/scenario/compatibility';
import { missingOracle } from '../../language/scenario/oracles';
import { scenarioProblems } from '../../language/scenario/problems';
import { buildScenario, listsOrder } from '../../language/scenario/scenario';
import type {
  BuiltScenario,
  Located,
  Program,
  RunOptions,
  ScenarioSpec,
} from '../../language/scenario/scenario';
import type { Animation, TraceOptions } from '../formats/trace/options';
import type { Setup } from '../simulator/core/world';
import { drawRoles } from '../simulator/traffic/roles';
import { loadDataFiles } from './data-files';
import { InputError } from './errors';
import { mediumParams, mediumWith } from './medium-settings';
import { parseParamValue, unknownParam } from './param-values';
import type { Settable } from './param-values';

export interface Chosen {
  compiled: CompiledProtocol;
  params: Record<string, Scalar>;
}

/** A run with every choice made. */
export interface Plan {
  spec: ScenarioSpec;
  /** In the order of the scenario's protocol choices. */
  protocols: Chosen[];
  /** The protocols that expectations compare with, by key. */
  baselines: Map<string, Chosen>;
  conditions: BuiltScenario['conditions'];
  sites: Site[];
  warnings: Finding[];
  /** The values of the scenario's parameters. */
  params?: Record<string, Scalar>;
  /** What is counted beyond the whole run. */
  detail?: Pick<Setup, 'intervals' | 'talliesNodes'>;
  /** What a script asks of its trace. Flags go before it. */
  trace?: Partial<TraceOptions>;
  animation?: Animation;
}

function explaining<T>(sites: Site[], work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof Fault
      ? new InputError([{ message: error.message, span: sites[error.site].span }])
      : error;
  }
}

/** `written` are the values that the scenario gives its own protocol; another takes those that it has too. */
export function choose(
  compiled: CompiledProtocol,
  written: Record<string, Scalar>,
  settings: RunOptions['settings'] = [],
): Chosen {
  const { params, enums } = compiled.manifest;
  const values = params.flatMap(param => {
    const text = settings.findLast(([name]) => name === param.name)?.[1];
    if (text !== undefined) return [[param.name, parseParamValue(param, text, enums)]];
    return Object.hasOwn(written, param.name) ? [[param.name, written[param.name]]] : [];
  });
  return { compiled, params: Object.fromEntries(values) };
}

/** As a scenario would name it. */
export function choiceText({ compiled: { manifest }, params }: Chosen): string {
  const naming = { nodeName: String, fieldsOf: () => [] };
  const given = manifest.params
    .filter(({ name }) => Object.hasOwn(params, name))
    .map(({ name, type }) => `${name}: ${valueText(params[name], type, naming)}`);
  return manifest.name + (given.length > 0 ? `(${given.join(', ')})` : '');
}

/** Checks the values and reads the data files. Returns the warnings. */
function complete(spec: ScenarioSpec): Finding[] {
  const problems = scenarioProblems(spec);
  if (problems.length > 0) throw new InputError(problems);
  return loadDataFiles(spec);
}

export function planRun({ scenario, protocols }: Program, options: RunOptions = {}): Plan {
  const { settings = [] } = options;
  const all = [...Object.values(protocols), ...(options.protocol ? [options.protocol] : [])];
  const enums = all.flatMap(({ manifest }) => manifest.enums);
  const own = settings.flatMap(([name, text]) =>
    scenario.params
      .filter(param => param.name === name)
      .map(param => [name, parseParamValue(param, text, enums)]),
  );
  const {
    spec,
    conditions,
    params: values,
  } = explaining(scenario.sites, () => buildScenario(scenario, Object.fromEntries(own)));
  spec.seed = options.seed ?? spec.seed;
  if (options.oracles) spec.oracles = [...new Set([...(spec.oracles ?? []), ...options.oracles])];

  // A name that the scenario declares is the scenario's, even if a protocol has it too. The medium comes last.
  const forProtocols = settings.filter(([name]) => !scenario.params.some(param => param.name === name));
  const isTaken = (name: string): boolean =>
    all.some(({ manifest }) => manifest.params.some(param => param.name === name));
  spec.medium = mediumWith(
    spec,
    forProtocols.filter(([name]) => !isTaken(name)),
  );
  const warnings = complete(spec);

  const chosen = spec.protocols.map(({ key, params }, index) =>
    index === 0
      ? choose(options.protocol ?? protocols[key], { ...params, ...options.params }, forProtocols)
      : choose(protocols[key], params, forProtocols),
  );
  checkSettingNames(forProtocols, chosen, [
    ...scenario.params,
    ...mediumParams(spec).filter(({ name }) => !isTaken(name)),
  ]);
  if (options.protocol) warnings.push(...checkSubstitute(chosen, protocols[spec.protocols[0].key], spec));
  const baselines = scenario.baselines.map((key): [string, Chosen] => [
    key,
    choose(protocols[key], spec.protocols[0].params, forProtocols),
  ]);
  checkOracles([...chosen, ...baselines.map(([, baseline]) => baseline)], spec);
  return {
    spec,
    protocols: chosen,
    baselines: new Map(baselines),
    conditions,
    sites: scenario.sites,
    warnings,
    params: values,
  };
}

/**
 * The checker has asked the same of the protocols that the file names. The loss of a packet that only the
 * scenario's own protocol has is a mere warning, so that a variant's scenario still runs on its base.
 */
function checkSubstitute(chosen: Chosen[], own: CompiledProtocol, spec: ScenarioSpec): Finding[] {
  const refuse = (message: string, code: Code, item: Located): never => {
    throw new InputError([{ message: `${message} [${code}]`, span: item.where?.item }]);
  };
  const manifests = chosen.map(({ compiled }) => compiled.manifest);
  const clash = firstClash(manifests);
  if (clash) refuse(clash.message, 'unrelated-protocols', spec.protocols[clash.choice]);

  for (const [name, value] of Object.entries(spec.protocols[0].params)) {
    const [written, taken] = [own.manifest, manifests[0]].map(({ params }) =>
      params.find(param => param.name === name),
    );
    if (
      taken &&
      (typeText(written!.type) !== typeText(taken.type) ||
        (taken.type.kind === 'enum' && !fits(value, taken.type, manifests[0].enums)))
    )
      refuse(retypedText(name, own.manifest.name, manifests[0].name), 'type-mismatch', spec.protocols[0]);
  }
  const loss = unknownLoss(manifests, spec);
  return loss ? [{ message: loss.message, span: spec.happenings[loss.happening].where?.item }] : [];
}

function checkOracles(chosen: Chosen[], spec: ScenarioSpec): void {
  for (const { manifest } of chosen.map(({ compiled }) => compiled)) {
    const message = missingOracle(manifest.name, manifest.oracles, spec.oracles);
    if (message) throw new InputError([{ message: `${message} [missing-oracle]`, span: spec.where?.item }]);
  }
}

function checkSettingNames(settings: [string, string][], chosen: Chosen[], others: Settable[]): void {
  const known = [...others, ...chosen.flatMap(({ compiled }) => compiled.manifest.params)];
  const unknown = settings.find(([name]) => !known.some(param => param.name === name));
  if (unknown) throw unknownParam(unknown[0], known);
}

export const nodeCountOf = (spec: ScenarioSpec): number => spec.nodeCount ?? spec.nodeNames.length;

/** With a probe, the instrumented handlers are loaded. */
export function setupOf(
  { spec, protocols, detail }: Pick<Plan, 'spec' | 'protocols' | 'detail'>,
  probe?: Probe,
): Setup {
  return {
    spec,
    nodeCount: nodeCountOf(spec),
    roles: drawRoles(spec, nodeCountOf(spec)),
    ...detail,
    protocols: protocols.map(({ compiled, params }) => ({
      manifest: compiled.manifest,
      handlers: explaining(compiled.manifest.sites, () => loadHandlers(compiled, params, probe)),
    })),
    listsEveryExpiry: listsOrder(spec),
    keepsTrails: spec.expectations.some(({ kind }) => kind === 'path'),
  };
}
