// What the reader's own expressions give the panel: the nodes' colours, and plots over time.

/** An expression's value at every node, at one step. */
export interface Colouring {
  expression: string;
  /** Why some or all of the nodes have no value. */
  problem?: string;
  /** `shade` is from 0 to 1 on a scale, and otherwise a place in `kinds`. Without it, the node is left blank. */
  nodes: { text: string; shade?: number }[];
  /** For numbers: the least and the greatest. */
  scale?: { least: string; most: string };
  /** For other values. A value keeps its place while some node has it, so there may be unused places. */
  kinds?: (string | null)[];
}

export interface PlotRequest {
  expression: string;
  /** The node that is `self` in the expression. */
  node: number;
}

export interface WatchPlot extends PlotRequest {
  /** Why the expression does not compile, or the first sample that failed. */
  problem?: string;
  unit: string;
  /** At the end of each of the run's equal slices. Null is a gap. Empty if the expression does not compile. */
  values: (number | null)[];
  /** For values that are not numbers: what 0, 1 and so on stand for. */
  levels: string[];
}

export interface WatchPlots {
  plots: WatchPlot[];
  /** How many slices have been sampled so far. */
  sampled: number;
  done: boolean;
}
