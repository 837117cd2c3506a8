// Numbers as a reader should see them.

/** The power of ten of the first digit. */
export const magnitudeOf = (value: number): number => Number(value.toExponential(9).split('e')[1]);

export const powerOfTen = (exponent: number): number => Number(`1e${exponent}`);

/** Without zeros at the end. A whole number keeps all its digits. */
export const shortText = (value: number, digits = 4): string =>
  String(magnitudeOf(value) >= digits ? Math.round(value) : Number(value.toPrecision(digits))).replace(
    /^-/,
    '−',
  );

/** With -2 decimals, it is rounded to hundreds. */
export function fixedText(value: number, decimals: number): string {
  if (decimals > 12 || Math.abs(value) >= 1e15) return shortText(value, 12);
  const unit = powerOfTen(-decimals);
  const text = decimals < 0 ? (Math.round(value / unit) * unit).toFixed(0) : value.toFixed(decimals);
  return text.replace(/^-/, Number(text) === 0 ? '' : '−');
}

/** The margin has two digits, and the mean ends at the same place: 99.90 ± 0.11. */
export function withMargin(mean: number, margin: number): string {
  if (margin <= 1e-9 * Math.abs(mean)) return `${shortText(mean, 6)} ± 0`;
  const decimals = 1 - magnitudeOf(Number(margin.toPrecision(2)));
  return `${fixedText(mean, decimals)} ± ${fixedText(margin, decimals)}`;
}
