// The library grows, and a variant may already use a name that it gains. The variant keeps the name, and the
// library's member goes by another one in that variant.
import { libraryFileIn } from '../library';
import { FIRST_NAMES } from '../library-names';
import type { Described } from '../runtime/manifest';
import type { Layer } from './declarations';
import { renamed } from './renaming';
import type { Renames } from './renaming';

/** What a layer introduces: members by name, and their parts as `Owner.part`. */
export function introducedBy({ members }: Layer): [key: string, declared: Described][] {
  return members.flatMap(member => {
    const parts: Described[] =
      member.kind === 'record'
        ? member.fields.filter(field => !field.builtIn)
        : member.kind === 'machine'
          ? [...member.states, ...member.variables, ...member.timers]
          : [];
    const isNew = !('override' in member && member.override) && !('extend' in member && member.extend);
    const own: [string, Described][] = isNew ? [[member.name, member]] : [];
    return own.concat(parts.map(part => [`${member.name}.${part.name}`, part]));
  });
}

const isBundled = (layer: Layer): boolean => libraryFileIn(layer.uri) !== undefined;

const later = new WeakMap<Layer, Map<string, Described>>();

function laterMembersOf(layer: Layer): Map<string, Described> {
  if (!later.has(layer)) {
    const first = FIRST_NAMES[layer.name]?.split(/\s+/);
    later.set(layer, new Map(introducedBy(layer).filter(([key]) => first && !first.includes(key))));
  }
  return later.get(layer)!;
}

/** Whether the library gained this member after its protocol was first released. */
export function isLaterMember({ name, origin, span }: Described): boolean {
  const first = FIRST_NAMES[origin]?.split(/\s+/);
  return libraryFileIn(span.uri) !== undefined && first !== undefined && !first.includes(name);
}

/** A declaration of a user's, and the library's later one of that name. */
export interface Hiding {
  key: string;
  layer: Layer;
  own: Described;
  hidden: Described;
}

export function hidingsIn(layers: Layer[]): Hiding[] {
  const users = layers.filter(layer => layer.uri && !isBundled(layer));
  const gained = new Map(
    users.length === 0 ? [] : layers.filter(isBundled).flatMap(layer => [...laterMembersOf(layer)]),
  );
  return users.flatMap(layer =>
    introducedBy(layer).flatMap(([key, own]) =>
      gained.has(key) ? { key, layer, own, hidden: gained.get(key)! } : [],
    ),
  );
}

export const hiddenName = ({ name, origin }: Described): string => `${name}_${origin}`;

/** The layers as flattening applies them. Code that knows the user's declaration keeps the name. */
export function withoutClashes(layers: Layer[], hidings: Hiding[]): Layer[] {
  const renamesIn = (layer: Layer): Renames => {
    const knows = (key: string): boolean =>
      hidings.some(
        other => other.key === key && (other.layer === layer || layer.bases.includes(other.layer)),
      );
    return new Map(
      hidings.filter(({ key }) => !knows(key)).map(({ key, hidden }) => [key, hiddenName(hidden)]),
    );
  };
  return layers.map(layer => {
    const renames = renamesIn(layer);
    return renames.size > 0 && layer.uri ? renamed(layer, renames) : layer;
  });
}
