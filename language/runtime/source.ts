/** Zero-based, as in the Language Server Protocol. */
export interface Position {
  line: number;
  character: number;
}

export interface Range {
  start: Position;
  end: Position;
}

export interface Span {
  uri: string;
  range: Range;
}

/** An error or a warning, with its place if it has one. */
export interface Finding {
  message: string;
  span?: Span;
}

export const TOP: Range = { start: { line: 0, character: 0 }, end: { line: 0, character: 0 } };
