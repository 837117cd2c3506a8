import type * as vscode from 'vscode';

/** How long after a step the debugger may take the keyboard on a busy machine, and how long it goes on taking it. */
const TAKEN_WITHIN_MS = 4000;
const SETTLES_MS = 700;

/** The debugger takes the keyboard to the editor at every stop, even one that the panel made. This takes it back. */
export class FocusKeeper {
  private until = 0;
  private timer: NodeJS.Timeout | undefined;

  constructor(private readonly panel: vscode.WebviewPanel) {
    panel.onDidChangeViewState(() => this.takeBack());
    panel.onDidDispose(() => clearTimeout(this.timer));
  }

  expectTheft(): void {
    this.until = Date.now() + TAKEN_WITHIN_MS;
  }

  private takeBack(): void {
    const { panel } = this;
    if (panel.active || Date.now() > this.until) return;
    this.until = Math.min(this.until, Date.now() + SETTLES_MS);
    panel.reveal();
    // While a file is still opening, the panel can become active without getting the keyboard.
    clearTimeout(this.timer);
    this.timer = setTimeout(() => panel.active && panel.reveal(), SETTLES_MS);
  }
}
