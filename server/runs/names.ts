// Finds what a user names in a run, or says what is nearest.

import { closest } from '../../language/diagnostics';
import { nodeName } from '../../language/scenario/scenario';
import { UsageError } from './errors';
import { nodeCountOf } from './plan';
import type { Plan } from './plan';

const MOST_LISTED = 40;

function placeAmong(names: string[], name: string, what: string): number {
  if (names.includes(name)) return names.indexOf(name);
  const near = closest(name, names);
  const all = [...new Set(names)];
  const listed = all.length > MOST_LISTED ? [...all.slice(0, MOST_LISTED - 1), '…', all.at(-1)] : all;
  const advice = near ? `Did you mean ${near}?` : `It has ${listed.join(', ') || 'none'}.`;
  throw new UsageError(`This run has no ${what} ${name}. ${advice}`);
}

/** By its name, or by its number. */
export function nodeNamed({ spec }: Plan, name: string): number {
  const names = Array.from({ length: nodeCountOf(spec) }, (_, node) => nodeName(spec, node));
  return /^\d+$/.test(name) && Number(name) < names.length ? Number(name) : placeAmong(names, name, 'node');
}

export function checkRuleName({ protocols }: Plan, name: string): void {
  const rules = protocols.flatMap(({ compiled }) => compiled.manifest.rules);
  placeAmong(
    rules.map(rule => rule.name),
    name,
    'rule',
  );
}

export function checkPacketType({ protocols }: Plan, name: string): void {
  const records = protocols.flatMap(({ compiled }) => compiled.manifest.records);
  const types = records.filter(record => record.packet && record.name !== 'Packet');
  placeAmong(
    types.map(type => type.name),
    name,
    'packet type',
  );
}
