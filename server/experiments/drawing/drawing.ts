// A picture as a list of paths and texts, from which its SVG, PDF and PNG are all made.
// Lengths are in points of 1/72 inch, and y grows downward.

export type Point = [x: number, y: number];

export interface Paint {
  fill?: string;
  /** Of the fill. */
  opacity?: number;
  stroke?: string;
  width?: number;
  dash?: number[];
}

export interface Path extends Paint {
  /** In the notation of SVG. */
  path: string;
}

/** `y` is that of the baseline. */
export interface Label {
  text: string;
  x: number;
  y: number;
  anchor?: 'middle' | 'end';
  /** Clockwise, in degrees. */
  angle?: number;
  fill?: string;
}

export type Element = Path | Label;

export interface Drawing {
  width: number;
  height: number;
  elements: Element[];
}

export interface Box {
  left: number;
  top: number;
  right: number;
  bottom: number;
}

/** 85 mm, which is one column of most journals. */
export const COLUMN = 241;
export const FONT_SIZE = 8;
export const LINE_HEIGHT = 10;
/** From the middle of a digit to its baseline. */
export const TO_BASELINE = 2.8;

export const rounded = (length: number): number => Math.round(length * 100) / 100;

export const through = (points: Point[]): string =>
  points.map(([x, y], index) => `${index ? 'L' : 'M'}${rounded(x)} ${rounded(y)}`).join('');

export const line = (points: Point[], paint?: Paint): Path => ({
  path: through(points),
  stroke: 'black',
  width: 0.5,
  ...paint,
});

export const polygon = (points: Point[], paint: Paint): Path => ({ path: `${through(points)}Z`, ...paint });

export const rectangle = ({ left, top, right, bottom }: Box, paint: Paint): Path =>
  polygon(
    [
      [left, top],
      [right, top],
      [right, bottom],
      [left, bottom],
    ],
    paint,
  );

export const OUTLINE: Paint = { stroke: 'black', width: 0.5 };
