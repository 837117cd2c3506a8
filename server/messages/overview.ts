import type { Span } from '../../language/runtime/source';

// A whole run in numbers. Times are in seconds here, as in `--json`.

export type Unit = 'count' | 'number' | 'ratio' | 'time' | 'size' | 'bitrate' | 'energy';

export interface Amount {
  label: string;
  value: number;
  unit: Unit;
  /** Of the section's total, where its rows are the parts of a whole. */
  share?: number;
  doc?: string;
  /** Chooses the steps behind the number, in a run that keeps its steps. */
  filter?: { group: string };
}

export interface Section {
  name: string;
  title: string;
  doc?: string;
  rows: Amount[];
}

/** Each line has a value for each of some equal slices of the run; null where there is none. */
export interface Series {
  title: string;
  unit: Unit;
  lines: { label: string; values: (number | null)[] }[];
}

export interface Overview {
  /** Those without rows are left out. */
  sections: Section[];
  series: Series[];
  /** One for each expectation. `passed` is absent until the run has reached its `time`. */
  verdicts: { text: string; time: number; passed?: boolean; detail?: string; span?: Span }[];
}

const digits = (value: number): string => value.toLocaleString('en', { maximumSignificantDigits: 4 });

/** In the largest of the units in which it is at least 1. */
function scaled(value: number, ...units: [factor: number, name: string][]): string {
  const [factor, name] =
    units.find(([least]) => Math.abs(value) >= least) ??
    (value === 0 ? units.find(([least]) => least === 1)! : units.at(-1)!);
  return digits(value / factor) + name;
}

export function amountText(value: number, unit: Unit): string {
  switch (unit) {
    case 'count':
      return value.toLocaleString('en', { maximumFractionDigits: 1 });
    case 'number':
      return digits(value);
    case 'ratio':
      return `${(100 * value).toFixed(1)}%`;
    case 'time':
      return scaled(value, [1, 's'], [1e-3, 'ms'], [1e-6, 'us']);
    case 'size':
      return scaled(value, [1e6, 'MB'], [1e3, 'kB'], [1, 'B']);
    case 'bitrate':
      return scaled(value, [1e6, 'Mb/s'], [1e3, 'kb/s'], [1, 'b/s']);
    case 'energy':
      return scaled(value, [1, 'J'], [1e-3, 'mJ']);
  }
}
