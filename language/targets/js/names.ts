import type { Local } from '../../lowered/code';
import { propertyName } from '../../runtime/value-text';

// Names that generated code makes up contain a `$`, which no name in a .hop file can.

const TAKEN = new Set(
  `arguments await break case catch class const continue debugger default delete do else enum eval export
   extends false finally for function if implements import in instanceof interface let new null package
   private protected public return static super switch this throw true try typeof var void while with yield
   undefined Infinity NaN Map Math Object __proto__`.split(/\s+/),
);

export function identifier(name: string): string {
  const legal = name.replace(/^\P{ID_Start}|\P{ID_Continue}/gu, character =>
    character === '_' ? character : `$${character.charCodeAt(0).toString(16)}`,
  );
  return TAKEN.has(legal) ? `${legal}$` : legal;
}

/** Line separators are escaped too, so that generated lines stay lines. */
export const quote = (text: string): string =>
  JSON.stringify(text).replace(/[\u2028\u2029]/g, character => `\\u${character.charCodeAt(0).toString(16)}`);

const isPlain = (name: string): boolean => /^[a-zA-Z_$][\w$]*$/.test(name);

/** A field's name in an object literal. */
export function propertyKey(name: string): string {
  return isPlain(name) ? propertyName(name) : quote(name);
}

export function member(object: string, name: string): string {
  return isPlain(name) ? `${object}.${propertyName(name)}` : `${object}[${quote(name)}]`;
}

/** The name of a generated helper, such as `$send_Data`. */
export const helper = (purpose: string, subject: string): string => `$${purpose}_${identifier(subject)}`;

/** Gives each local of one function a name that hides nothing. */
export class LocalNames {
  private readonly names = new Map<Local, string>();
  private readonly used = new Set<string>();

  constructor(private readonly isGlobal: (name: string) => boolean) {}

  of(local: Local): string {
    let name = this.names.get(local);
    if (name === undefined) {
      name = identifier(local.name);
      for (let count = 2; this.used.has(name) || (count === 2 && this.isGlobal(local.name)); count++) {
        name = `${identifier(local.name)}$${count}`;
      }
      this.names.set(local, name);
      this.used.add(name);
    }
    return name;
  }
}
