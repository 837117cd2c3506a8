import type { Results } from './results';

/** Explains losses that come from the model and would be taken for the protocol's. */
export function notesOn(runs: (Results | undefined)[]): string[] {
  const lost = runs.reduce((sum, results) => sum + (results?.drops['no link address'] ?? 0), 0);
  if (lost === 0) return [];
  return [
    `ARP dropped ${lost} data packet${lost === 1 ? '' : 's'} ("no link address"): as in ns-2, only the newest packet waits for a ` +
      "neighbour's address, and after 3 requests the link counts as broken. A scenario turns ARP off with medium wifi(arp: false).",
  ];
}
