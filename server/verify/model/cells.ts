// A state of the search is a few numbers, most of which stand for something that is kept elsewhere.

export const enum Cell {
  Time,
  Topology,
  History,
  /** Four bits for each `Budget`: how much of it is left. */
  Budgets,
  /** How many of the scenario's timed items have happened. */
  Scripted,
  /** How many of the case's further packets have been handed over. */
  Injected,
  /** How many data packets their sources have taken, which is the next one's id. */
  Taken,
  /** From here on, each node's state and then its queue. */
  Nodes,
}

/** The first bit of each. */
export const enum Budget {
  Losses = 0,
  Repeats = 4,
  Overtakes = 8,
  Late = 12,
  Changes = 16,
  Reboots = 20,
}

export const localCell = (node: number): number => Cell.Nodes + 2 * node;
export const queueCell = (node: number): number => Cell.Nodes + 2 * node + 1;
export const leftOf = (state: Int32Array, budget: Budget): number => (state[Cell.Budgets] >> budget) & 15;
