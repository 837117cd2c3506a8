import type { Site } from '../../language/runtime/manifest';
import { valueText } from '../../language/runtime/value-text';
import type { Naming } from '../../language/runtime/value-text';

/** A tested condition with its values put in, such as `4 < 4`, if it reported any. */
export function comparisonText(
  { types, operator }: Site,
  operands: readonly unknown[],
  naming: Naming,
): string | undefined {
  return types?.map((type, index) => valueText(operands[index], type, naming)).join(` ${operator} `);
}
