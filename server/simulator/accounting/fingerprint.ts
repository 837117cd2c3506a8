import { scramble } from '../core/random';

// A run's fingerprint is a hash of all that was sent, delivered and dropped, in two words.

export const hashOfName = (name: string): number =>
  [...name].reduce((word, character) => scramble(word ^ character.charCodeAt(0)), 1);

export function addToFingerprint(
  words: Int32Array,
  time: number,
  node: number,
  what: number,
  detail: number,
): void {
  const first = (scramble(words[0] ^ (time | 0)) + Math.imul(node + 1, 0x9e3779b1) + what) | 0;
  const second = scramble(words[1] ^ first) + Math.imul(detail, 0x85ebca6b) + ((time / 0x1_0000_0000) | 0);
  words[0] = first ^ second;
  words[1] = second;
}

export function fingerprintText(words: Int32Array): string {
  return [...words].map(word => (scramble(word) >>> 0).toString(16).padStart(8, '0')).join('');
}
