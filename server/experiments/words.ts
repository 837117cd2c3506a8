// Names from a .hop file, as the words of a paper.

/** Abbreviations that the scenario's settings and most authors use. */
const WORDS = new Map([
  ...['arp', 'cts', 'id', 'ip', 'mac', 'pdr', 'rts', 'sifs', 'ttl'].map(
    word => [word, word.toUpperCase()] as const,
  ),
  ['min', 'minimum'],
  ['max', 'maximum'],
  ['poisson', 'Poisson'],
]);

/** `MAX_SPEED` and `maxSpeed` give "maximum speed". Capitals among small letters stay, as in `lowTTL`. */
export function wordsOf(name: string): string {
  const hasSmallLetters = name !== name.toUpperCase();
  const words = name
    .split(/_+|(?<=[\p{Ll}\d])(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll}{2})/u)
    .filter(Boolean)
    .map(word =>
      hasSmallLetters && /^\p{Lu}{2}/u.test(word)
        ? word
        : (WORDS.get(word.toLowerCase()) ?? word.toLowerCase()),
    );
  return words.join(' ') || name;
}

export const capitalised = (text: string): string => text.replace(/^./u, first => first.toUpperCase());

export const wordList = (items: string[], last = 'and'): string =>
  items.length < 2 ? items.join('') : `${items.slice(0, -1).join(', ')} ${last} ${items.at(-1)}`;

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

/** The symbol, its size in the unit of the CSV files, and the least value for which it is chosen, if not one. */
type Unit = [symbol: string, size: number, from?: number];

const UNITS = new Map<string, Unit[]>(
  Object.entries({
    time: [
      ['s', 1],
      ['ms', 1e-3],
      ['µs', 1e-6],
    ],
    distance: [
      ['km', 1e3, 10],
      ['m', 1],
    ],
    speed: [['m/s', 1]],
    rate: [
      ['GHz', 1e9],
      ['MHz', 1e6],
      ['1/s', 1],
    ],
    size: [
      ['MB', 1e6, 10],
      ['kB', 1e3, 10],
      ['B', 1],
    ],
    bitrate: [
      ['Mb/s', 1e6],
      ['kb/s', 1e3],
      ['b/s', 1],
    ],
    energy: [
      ['kJ', 1e3, 10],
      ['J', 1],
      ['mJ', 1e-3],
      ['µJ', 1e-6],
    ],
    power: [
      ['W', 1],
      ['mW', 1e-3],
      ['µW', 1e-6],
      ['nW', 1e-9],
      ['pW', 1e-12],
    ],
  }),
);

/** The unit named `asked` if the type has it, or else the one that suits values up to `most`. */
export function unitFor(type: string, most: number, asked?: string): Unit | undefined {
  const units = UNITS.get(type);
  return (
    units?.find(([symbol]) => symbol === asked?.replace(/^[uμ]/, 'µ')) ??
    units?.find(([, size, from = 1]) => (most === 0 ? size === 1 : most >= size * from)) ??
    units?.at(-1)
  );
}

/** `value` is in the unit of the CSV files. */
export function amountText(value: number, type: string): string {
  const [symbol, size] = unitFor(type, Math.abs(value)) ?? ['', 1];
  const number = Number.isInteger(value / size) ? value / size : Number((value / size).toPrecision(7));
  return number + (symbol === '1/s' ? '/s' : symbol && ` ${symbol}`);
}
