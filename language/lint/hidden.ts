import type { Report } from '../diagnostics';
import type { Protocol } from '../lowered/declarations';
import { hiddenName, hidingsIn } from '../lowered/later-members';

/** The file works as it is, but its author may have meant `override`. */
export function nothingIsHidden({ layers }: Protocol, report: Report): void {
  for (const { layer, own, hidden } of hidingsIn(layers)) {
    if (layer !== layers.at(-1)) continue;
    report(
      'hidden-member',
      own.span,
      `${hidden.origin} now has a '${own.name}' too. Yours does not replace it, and here that one is called '${hiddenName(hidden)}'. Rename yours, or write 'override' if you mean to replace it.`,
    );
  }
}
