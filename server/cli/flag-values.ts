import { InvalidArgumentError } from 'commander';

export const wholeNumber =
  (least: number, most: number) =>
  (text: string): number => {
    if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`Give a whole number from ${least} to ${most}.`);
  };

export function setting(text: string, earlier: [string, string][] = []): [string, string][] {
  const match = /^([^=]+)=(.+)$/.exec(text);
  if (!match) throw new InvalidArgumentError('Write it as NAME=VALUE, such as HELLO_INTERVAL=500ms.');
  return [...earlier, [match[1].trim(), match[2].trim()]];
}

const NANOSECONDS_IN: Record<string, number> = { ns: 1, us: 1e3, ms: 1e6, s: 1e9, min: 6e10 };

/** In nanoseconds. */
export function instant(text: string): number {
  const [, number, unit = 's'] = /^(\d{1,15}(?:\.\d*)?|\.\d+)(ns|us|ms|s|min)?$/.exec(text) ?? [];
  if (number) return Math.round(Number(number) * NANOSECONDS_IN[unit]);
  throw new InvalidArgumentError('Give a time, such as 3.1s or 250ms.');
}

/** A data packet's number, as `12` or `#12`. */
export function dataNumber(text: string): number {
  if (/^#?\d{1,15}$/.test(text)) return Number(text.replace('#', ''));
  throw new InvalidArgumentError("Give a data packet's number: 12 for Data #12.");
}

/** For a flag that may be repeated, or list its values with commas. */
export function names(text: string, earlier: string[] = []): string[] {
  const given = text.split(',').map(name => name.trim());
  if (given.includes('')) throw new InvalidArgumentError('Give a name, or several with commas between them.');
  return [...earlier, ...given];
}
