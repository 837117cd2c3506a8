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
  | { kind: 'rerun' }
  | { kind: 'debug' };

export type ToPanel = Update | { kind: 'target'; target: RunTarget };

/** What the webview keeps across a reload of the window. */
export interface PanelMemory {
  target?: RunTarget;
  step?: number;
  edits?: string[];
}
