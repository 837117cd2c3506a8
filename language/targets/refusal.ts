import type { Span } from '../runtime/source';

/** A part of a protocol that a target cannot express. */
export class ExportRefusal extends Error {
  constructor(
    message: string,
    readonly span: Span,
  ) {
    super(message);
  }
}
