// The channel between the extension host and the panel's webview.

import type { RunTarget } from './language-server';
import type { Command, Span, Update } from './views';

export type * from './views';
export type { RunTarget };

export type FromPanel =
  | Command
  /** The page has loaded, or reloaded. */
  | { kind: 'ready' }
  | { kind: 'reveal'; span: Span }
  | { kind: 'saveEdits' }
  | { kind: 'saveSvg'; name: string; svg: string }
  | { kind: 'layout'; layout: Layout }
  | { kind: 'rerun' }
  | { kind: 'debug' };

export type ToPanel = Update | { kind: 'target'; target: RunTarget } | { kind: 'layout'; layout: Layout };

/** How the reader has arranged the panes. The extension keeps it, so that it outlasts the panel. */
export interface Layout {
  /** The open tabs. */
  list?: string;
  detail?: string;
  hidden?: string[];
  /** The pane that fills the panel. */
  enlarged?: string;
  machine?: 'when it moves' | 'always' | 'never';
  /** For each border that was dragged, the share of the part before it. */
  shares?: Record<string, number | undefined>;
}

/** What the webview keeps across a reload of the window. */
export interface PanelMemory {
  target?: RunTarget;
  step?: number;
  edits?: string[];
}
