import { isatty } from 'node:tty';
import { warn, writeErr } from './output';

/** Between lines of progress on a terminal, and where standard error is a log. */
const [TERMINAL_PAUSE_MS, LOG_PAUSE_MS] = [100, 10_000];
const CLEAR = '\r\u001B[K';

/** Tells on standard error how far some work has come. On a terminal, each line replaces the last. */
export class ProgressLine {
  private last = -Infinity;

  constructor(private readonly name: string) {}

  show(text: string, isLast = false): void {
    const line = `${this.name}: ${text}`;
    if (!isLast && performance.now() - this.last < (isatty(2) ? TERMINAL_PAUSE_MS : LOG_PAUSE_MS)) return;
    this.last = performance.now();
    if (isatty(2)) writeErr(`${CLEAR}${line}${isLast ? '\n' : ''}`);
    else warn(line);
  }

  clear(): void {
    if (isatty(2)) writeErr(CLEAR);
  }
}
