// C++ has too many keywords and macros to list, so every name from a .hop file gets a `_` at its end.
// Names that the generator makes up never end in one.

import { BUILT_IN_LAYER } from '../../lowered/built-in-layer';
import type { Local } from '../../lowered/code';
import { timersOf } from '../../lowered/declarations';
import type { Protocol, Routine } from '../../lowered/declarations';
import type { Span } from '../../runtime/source';
import type { Writer } from '../writer';
import { hex } from './module-names';

/**
 * Other names are spelt in codes and end in `_X`: C++ reserves some with odd underscores, and `A_H_` may be
 * an include guard.
 */
export function identifier(name: string): string {
  if (/^[a-z][a-z\d]*(_[a-z\d]+)*$/i.test(name) && !/_[HX]$/.test(name)) return `${name}_`;
  return `x${name.replace(/[^a-z\d]/gi, character => `_${hex(character)}`)}_X`;
}

/** The name of a generated helper, such as `Probe_send`. */
export const helper = (subject: string, purpose: string): string =>
  identifier(subject).replace(/_X$/, '$&_') + purpose;

const BUILT_IN_FIELDS = new Set(
  BUILT_IN_LAYER.members
    .flatMap(member => (member.kind === 'record' ? member.fields : []))
    .map(({ name }) => name),
);

// A field may not hide a type that its record uses. The field gives way, unless the module's host.h names it.

export const typeName = (name: string): string =>
  BUILT_IN_FIELDS.has(name) ? helper(name, 'type') : identifier(name);

export function fieldName(protocol: Protocol, name: string): string {
  const kind = protocol.members.get(name)?.kind;
  const hides = (kind === 'record' || kind === 'enum') && !BUILT_IN_FIELDS.has(name);
  return hides ? helper(name, 'field') : identifier(name);
}

/** A machine's timer is `Machine.name` in the lowered form. */
export function storeName(protocol: Protocol, store: string): string {
  if (!store.includes('.')) return identifier(store);
  const spell = (name: string): string =>
    name
      .split('.')
      .map(part => helper(part, ''))
      .join('');
  const alike = timersOf(protocol).filter(timer => spell(timer.store) === spell(store));
  return `${spell(store)}timer${alike.findIndex(timer => timer.store === store) || ''}`;
}

/** An overridden routine keeps a number, so that `super` can call it. */
export function routineName(protocol: Protocol, routine: Routine): string {
  const versions = protocol.versions.get(routine.name)!;
  return routine === versions.at(-1)
    ? identifier(routine.name)
    : helper(routine.name, `was${versions.indexOf(routine) + 1}`);
}

/** A string literal of the text's UTF-8 bytes. Octal escapes end by themselves, and `??` may start a trigraph. */
export function quote(text: string): string {
  const bytes = [...new TextEncoder().encode(text)].map((byte, index, all) => {
    const character = String.fromCharCode(byte);
    if ('"\\'.includes(character) || (character === '?' && all[index - 1] === byte)) return `\\${character}`;
    return byte >= 0x20 && byte < 0x7f ? character : `\\${byte.toString(8).padStart(3, '0')}`;
  });
  return `"${bytes.join('')}"`;
}

/** A `Text`, which unlike a bare literal may contain a zero byte. */
export const textLiteral = (text: string): string => `${quote(text)}sv`;

/** Compilers warn of control characters, and of marks that change the direction of text. */
export function comment(out: Writer, doc: string): void {
  out.comment(doc.replace(/(?![\n\t])[\p{Cc}\p{Bidi_Control}]/gu, ' '));
}

export const placeText = ({ uri, range }: Span): string => `${uri.split('/').at(-1)}:${range.start.line + 1}`;

/** Gives each local of one function a name that hides nothing. */
export class LocalNames {
  private readonly names = new Map<Local, string>();
  private readonly used = new Set<string>();

  constructor(private readonly protocol: Protocol) {}

  of(local: Local): string {
    if (!this.names.has(local)) {
      // The key of a machine's instance may be called `Machine.key`.
      const base = local.name.split('.').at(-1)!;
      let name = this.protocol.members.has(base) ? helper(base, 'local') : identifier(base);
      for (let count = 2; this.used.has(name); count++) name = helper(base, `local${count}`);
      this.names.set(local, name);
      this.used.add(name);
    }
    return this.names.get(local)!;
  }
}
