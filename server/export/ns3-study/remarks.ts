import type { Finding } from '../../../language/runtime/source';
import type { Located } from '../../../language/scenario/scenario';
import { InputError } from '../../runs/errors';

/** Legs, sends and links' gains together. A C++ compiler needs about a gigabyte for that many. */
export const MOST_ROWS = 500_000;

const findingAt = (message: string, item?: Located, field = 'item'): Finding => ({
  message,
  span: item?.where?.[field] ?? item?.where?.item,
});

/** What an export has to say: notes on what differs in ns-3, and refusals of what would make the figures wrong. */
export class Remarks {
  readonly notes: Finding[] = [];
  private readonly refusals: Finding[] = [];
  private rows = 0;

  note(message: string, item?: Located, field?: string): void {
    if (!this.notes.some(note => note.message === message)) this.notes.push(findingAt(message, item, field));
  }

  refuse(message: string, item?: Located, field?: string): void {
    if (!this.refusals.some(refusal => refusal.message === message))
      this.refusals.push(findingAt(message, item, field));
  }

  /** Refuses, where the export cannot even go on to look for more. */
  stop(message: string, item?: Located, field?: string): never {
    this.refuse(message, item, field);
    throw new InputError(this.refusals);
  }

  countRows(count: number, what: string, item?: Located): void {
    if ((this.rows += count) <= MOST_ROWS) return;
    const most = MOST_ROWS.toLocaleString('en');
    this.stop(`With ${what}, the program's tables would have over ${most} rows. Export a smaller run.`, item);
  }

  throwRefusals(): void {
    if (this.refusals.length > 0) throw new InputError(this.refusals);
  }
}
