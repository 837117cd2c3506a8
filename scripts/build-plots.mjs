// Puts the plots' font, its widths and the renderer of PNG files into dist/.
import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { create } from 'fontkit';

const FONT = 'node_modules/@expo-google-fonts/arimo/400Regular/Arimo_400Regular.ttf';
const RENDERER = 'node_modules/@resvg/resvg-wasm/index_bg.wasm';

/** Returns the files that it took from packages. */
export function buildPlots() {
  copyFileSync(FONT, 'dist/plot-font.ttf');
  copyFileSync(RENDERER, 'dist/resvg.wasm');
  const font = create(readFileSync(FONT));
  const widths = font.characterSet
    .map(code => [String.fromCodePoint(code), font.glyphForCodePoint(code)])
    // The font has Hebrew, but PDFKit would put its words in the wrong order.
    .filter(([character, glyph]) => glyph.id !== 0 && !/\p{Script=Hebrew}/u.test(character))
    .map(([character, glyph]) => [character, Number((glyph.advanceWidth / font.unitsPerEm).toFixed(3))]);
  writeFileSync('dist/plot-font.json', JSON.stringify(Object.fromEntries(widths)));
  return [FONT, RENDERER];
}
