// A protocol's part of an exported scenario, as plain data.

import type { Declaration } from './language-server';

export interface Ns3SourcesOrder extends Declaration {
  /** What its files, namespace and helper are named after. */
  rename: string;
}

export interface Ns3Sources {
  /** Those of the library alone. */
  files: [path: string, text: string][];
  /** By their numbers on the air. */
  packets: string[];
  /** Equal in two protocols that declare the same packets. */
  signature: string;
  overhears: boolean;
}
