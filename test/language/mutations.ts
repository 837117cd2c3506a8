import fc from 'fast-check';
import { libraryUri } from '../../language/library';
import { libraryFiles, readText } from '../../server/files';

export const FUZZ = {
  seed: Number(process.env.FUZZ_SEED ?? 6),
  numRuns: Number(process.env.FUZZ_RUNS ?? 60),
};

export const libraryText = (name: string) => readText(libraryUri(name))!;

const TOKEN = /\s+|\/\/.*|"[^"\n]*"|\d[\w./]*|\w+|[-=]>|[<>=!+-]=|&&|\|\||\?[.?]|./g;
const SWAPS = [
  ['<', '<=', '>', '>=', '==', '!='],
  ['+', '-', '*', '/', '%'],
  ['&&', '||'],
  ['=', '+=', '-='],
  ['true', 'false'],
  ['min', 'max'],
  ['any', 'all'],
  ['.', '?.'],
];

const edits = fc.array(fc.noBias(fc.tuple(fc.nat(), fc.nat())), { minLength: 1, maxLength: 3 });
const isCode = (token: string) => !/^\s|^\/\//.test(token);

function mutate(
  text: string,
  changes: [number, number][],
  change: (token: string, all: string[], choice: number, at: number) => string,
) {
  const tokens = text.match(TOKEN)!;
  const places = [...tokens.keys()].filter(index => isCode(tokens[index]));
  const code = places.map(index => tokens[index]);
  for (const [place, choice] of changes)
    tokens[places[place % places.length]] = change(
      code[place % places.length],
      code,
      choice,
      place % places.length,
    );
  return tokens.join('');
}

const files = (names: string[]) => fc.constantFrom(...names).map(libraryText);

/** Cut short, or with tokens left out, doubled or replaced by any other. */
export const broken = (texts = files(libraryFiles())) =>
  fc.oneof(
    fc.tuple(texts, fc.noBias(fc.nat())).map(([text, length]) => text.slice(0, length % text.length)),
    fc
      .tuple(texts, edits)
      .map(([text, changes]) =>
        mutate(
          text,
          changes,
          (token, all, choice) => ['', `${token} ${token}`, all[choice % all.length]][choice % 3],
        ),
      ),
  );

/** Changed in ways that often still check: another operator, number, or name from nearby. */
export const plausible = (name: string) =>
  fc.noBias(fc.tuple(fc.nat(), fc.nat())).map(([place, choice]) => {
    const text = libraryText(name);
    for (let skip = 0; ; skip++) {
      const changed = mutate(text, [[place + skip, choice]], (token, all, _, at) => {
        const nearby =
          /^[a-z]\w*$/.test(token) && /^[.(,:]$/.test(all[at - 1])
            ? all.slice(Math.max(0, at - 30), at + 30).filter(other => /^[a-z]\w*$/.test(other))
            : [];
        const options =
          SWAPS.find(group => group.includes(token)) ??
          (/^\d/.test(token) ? ['0', '-1', '99999'].map(digits => token.replace(/^[\d.]+/, digits)) : nearby);
        return options[choice % options.length] ?? token;
      });
      if (changed !== text) return changed;
    }
  });
