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
