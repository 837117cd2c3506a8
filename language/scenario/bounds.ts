// The settings of `verify`: how far the search for every order of events goes.

import { option } from './option';

/** A state keeps each count in four bits. */
const few = { most: 15 };

const events = {
  packets: option('int', 'Further data packets, each between any two nodes.', 0, { most: 4 }),
  losses: option('int', 'How many receptions may be lost.', 0, few),
  repeats: option('int', 'How many receptions may happen twice.', 0, few),
  overtakes: option('int', 'How often a node may take a packet that is not the first in its queue.', 0, few),
  late: option('int', 'How often a packet may still wait when the time moves on.', 0, few),
  changes: option('int', 'How many links may break or appear.', 0, few),
  reboots: option('int', 'How many nodes may reboot.', 0, few),
};

export const BOUNDS = {
  network: { doc: "Every order of events on the scenario's own links.", options: events },
  networks: {
    doc: "Every order of events on every connected network that has the scenario's named nodes.",
    options: {
      nodes: option('int', 'The most nodes that a network has.', undefined, { positive: true, most: 6 }),
      ...events,
    },
  },
} as const;

export type EventBounds = Record<keyof typeof events, number>;
