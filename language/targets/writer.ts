import type { Span } from '../runtime/source';

export interface Line {
  text: string;
  /** The .hop source that this line comes from. */
  span?: Span;
}

/** Indented lines of a language with braces. */
export class Writer {
  readonly lines: Line[] = [];
  private depth = 0;

  line(text = '', span?: Span): void {
    this.lines.push({ text: text && '  '.repeat(this.depth) + text, span });
  }

  indented(work: () => void): void {
    this.depth++;
    work();
    this.depth--;
  }

  block(heading: string, work: () => void, span?: Span, ending = '}'): void {
    this.line(heading ? `${heading} {` : '{', span);
    this.indented(work);
    this.line(ending);
  }

  /** Nothing in the text can end the comment, open another, or join two lines. */
  comment(doc: string): void {
    if (!doc) return;
    const lines = doc
      .split(/[\r\n\u2028\u2029]/)
      .map(line => line.replace(/\*(?=\/)|\/(?=\*)|\?(?=\?)/g, '$& ').replace(/\\\s*$/, '\\.'));
    if (lines.length === 1) return this.line(`/** ${lines[0]} */`);
    this.line('/**');
    for (const line of lines) this.line(` * ${line}`.trimEnd());
    this.line(' */');
  }

  toString(): string {
    return this.lines.map(line => line.text).join('\n');
  }
}
