// A counterexample as the text of a .hop file.

import { dirname, relative, sep } from 'node:path';
import { libraryFileIn, libraryImport } from '../../language/library';
import type { Scalar } from '../../language/runtime/host';
import { typeText } from '../../language/runtime/value-types';
import type { Type } from '../../language/runtime/value-types';
import { DEFAULT_PAYLOAD } from '../../language/scenario/scenario';
import type { Happening, ScenarioSpec } from '../../language/scenario/scenario';
import { exactText } from '../../language/types/exact-text';
import { BUILT_IN_TYPES } from '../../language/types/types';
import { pathOf } from '../files';
import { valueText } from '../../language/runtime/value-text';
import type { Problem } from './problem';
import type { Property } from './properties';

/** Undefined for a quantity that has no unit of its own. */
function literalOf(value: Scalar, type: Type): string | undefined {
  if (type.kind === 'enum') return String(value);
  return BUILT_IN_TYPES.has(typeText(type)) ? exactText(value, typeText(type)) : undefined;
}

export const timeOf = (nanoseconds: number): string =>
  nanoseconds === 0 ? '0s' : exactText(nanoseconds, 'time');

export function happeningText(happening: Happening, names: string[]): string {
  switch (happening.kind) {
    case 'send': {
      const { source, destination, size } = happening;
      return `send ${names[source]} -> ${names[destination]}${size === DEFAULT_PAYLOAD ? '' : ` size ${size}B`}`;
    }
    case 'break':
    case 'heal':
      return `${happening.kind} ${names[happening.a]} - ${names[happening.b]}${'silently' in happening && happening.silently ? ' silently' : ''}`;
    case 'lose': {
      const { packet, node, listener, until } = happening;
      const ends = `${node === null ? '' : ` from ${names[node]}`}${listener === null ? '' : ` to ${names[listener]}`}`;
      return `lose ${packet}${ends}${until === null ? '' : ` until ${timeOf(until)}`}`;
    }
    case 'move': {
      const { node, x, y, speed } = happening;
      const point = [x, y].map(value => exactText(value ?? 0, 'distance')).join(', ');
      return `move ${names[node]} to (${point})${speed === null ? '' : ` at ${exactText(speed, 'speed')}`}`;
    }
    case 'turn': {
      const { act, node, packet, peer, skipping } = happening;
      if (packet === undefined) return `${act} ${names[node]}`;
      return `${act} ${packet} ${act === 'failure' ? 'to' : 'from'} ${names[peer!]} at ${names[node]}${skipping ? ` skipping ${skipping}` : ''}`;
    }
    default:
      return `${happening.kind} ${names[happening.node]}`;
  }
}

/** A node's address is the place of its first mention. */
export function linksText({ links, nodeNames: names }: ScenarioSpec): string {
  const mentioned = [...new Set(links!.flatMap(([a, b]) => [a, b]))];
  const isInOrder = mentioned.length === names.length && mentioned.every((node, place) => node === place);
  const chains = links!.map(([a, b, options]) => `${names[a]} ${options?.oneWay ? '->' : '-'} ${names[b]}`);
  return `links { ${[...(isInOrder ? [] : names), ...chains].join(', ')} }`;
}

function expectationsOf({ kind, name, expectations }: Property): string[] {
  if (kind === 'invariant') return [`expect not violated ${name}`];
  // A fault fails any test, but a scenario is tested only if it expects something.
  if (kind === 'fault' || kind === 'vanished') return ['expect drops("vanished") == 0'];
  return expectations.map(({ text, always }) => `${always ? 'always ' : ''}expect ${text}`);
}

export function itemsOf(spec: ScenarioSpec, property: Property, { plan, scenario }: Problem): string[] {
  const names = spec.nodeNames;
  const listOf = (nodes: number[]): string => nodes.map(node => names[node]).join(', ');
  const params = property.expectations.length === 0 ? [] : scenario.params;
  const protocols = spec.protocols.flatMap(({ nodes }, index) => {
    const { compiled, params: values } = plan.protocols[index];
    const given = compiled.manifest.params.flatMap(({ name, type }) =>
      Object.hasOwn(values, name)
        ? `${name}: ${literalOf(values[name], type) ?? valueText(values[name], type, PLAIN)}`
        : [],
    );
    const choice = `protocol ${compiled.manifest.name}${given.length > 0 ? `(${given.join(', ')})` : ''}`;
    return index === 0 ? choice : nodes.length > 0 ? `${choice} at ${listOf(nodes)}` : [];
  });
  const metres = (value: number | null): string => exactText(value ?? 0, 'distance');
  return [
    ...params.map(({ name, type, text }) => {
      const literal = literalOf(plan.params![name], type);
      return `param ${name}${literal ? `: ${typeText(type)}` : ''} = ${literal ?? text}`;
    }),
    ...protocols,
    ...(spec.oracles ?? []).map(name => `oracle ${name}`),
    linksText(spec),
    ...spec.placements.map(
      ({ node, x, y, z }) => `node ${names[node]} at (${[x, y, ...(z ? [z] : [])].map(metres).join(', ')})`,
    ),
    ...spec.roles.map(
      ({ name, listed }) => `role ${name} ${listed.length > 0 ? `at ${listOf(listed)}` : 'of 0 nodes'}`,
    ),
    ...(spec.draws ?? []).map(({ node, values }) => `draws ${values.join(', ')} at ${names[node]}`),
    ...spec.happenings.map(each => `at ${timeOf(each.time)} ${happeningText(each, names)}`),
    `run ${timeOf(spec.duration)}`,
    ...expectationsOf(property),
  ];
}

const PLAIN = { nodeName: String, fieldsOf: (): never[] => [] };

/** The file that is to be saved at `target`. `uris` are those of the protocols that it names. */
export function fileOf(name: string, doc: string, items: string[], uris: string[], target: string): string {
  const imports = [...new Set(uris)].map(uri => {
    const library = libraryFileIn(uri);
    const way = library ? '' : relative(dirname(target), pathOf(uri)!).replaceAll(sep, '/');
    const path = library ? libraryImport(library) : /^(\.\.\/|\w:)/.test(way) ? way : `./${way}`;
    return `import ${JSON.stringify(path)}\n`;
  });
  const lines = items.map(item => `    ${item}\n`).join('');
  return `${imports.join('')}\n/// Found by search: ${doc.replace(/\s+/g, ' ')}\nscenario ${name} {\n${lines}}\n`;
}
