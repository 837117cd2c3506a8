import type { Fault } from '../../../language/runtime/faults';
import type { Manifest } from '../../../language/runtime/manifest';
import { nodeName } from '../../../language/scenario/scenario';
import type { ScenarioSpec } from '../../../language/scenario/scenario';
import type { Span } from '../../../language/runtime/source';
import { timeText, valueText } from '../../../language/runtime/value-text';
import type { Naming } from '../../../language/runtime/value-text';

/** Why a run cannot go on, in the protocol's own terms. */
export class RunFault extends Error {
  constructor(
    message: string,
    readonly span: Span | undefined,
  ) {
    super(message);
  }
}

/** Shows a record's own fields, and of data also those that say which packet it is. */
export function namingOf(spec: ScenarioSpec, manifest: Manifest): Naming {
  const shown = (field: { name: string; builtIn: boolean }): boolean =>
    !field.builtIn || ['id', 'source', 'destination'].includes(field.name);
  return {
    nodeName: address => nodeName(spec, address),
    fieldsOf: name => manifest.records.find(record => record.name === name)?.fields.filter(shown) ?? [],
  };
}

/** The parts of a log line or of an assertion's message. */
export function partsText(
  values: readonly unknown[],
  site: number,
  spec: ScenarioSpec,
  manifest: Manifest,
): string {
  const { types = [] } = manifest.sites[site];
  return values.map((value, index) => valueText(value, types[index], namingOf(spec, manifest))).join(' ');
}

export function reasonOf(fault: Fault, spec: ScenarioSpec, manifest: Manifest): string {
  return partsText(fault.values, fault.site, spec, manifest) || fault.message;
}

export function circumstances(
  spec: ScenarioSpec,
  manifest: Manifest,
  rule: number,
  node: number,
  time: number,
): string {
  const where = `at node ${nodeName(spec, node)} at ${timeText(time)}`;
  return rule < 0 ? where : `in rule ${manifest.rules[rule].name}, ${where}`;
}
