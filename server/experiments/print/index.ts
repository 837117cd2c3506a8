// Drawings as PDF and PNG. It is bundled apart, because its libraries are large.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { crc32 } from 'node:zlib';
import { Resvg, initWasm } from '@resvg/resvg-wasm';
import { create } from 'fontkit';
import PDFDocument from 'pdfkit';
import { PACKAGE_ROOT } from '../../files';
import { FONT_SIZE } from '../drawing/drawing';
import type { Drawing, Label, Path } from '../drawing/drawing';
import { svgOf } from '../drawing/svg';
import { plain } from '../drawing/text';

const DOTS_PER_INCH = 300;
/** The signature and the header chunk. */
const PNG_HEAD = 33;

const fontFile = readFileSync(join(PACKAGE_ROOT, 'dist', 'plot-font.ttf'));
/** PDFKit takes a font that is read already, though its types do not say so. */
const font = create(fontFile) as unknown as string;
let renderer: Promise<void> | undefined;

function paint(pdf: PDFKit.PDFDocument, { path, fill, opacity, stroke, width = 1, dash }: Path): void {
  if (fill) pdf.fillColor(fill, opacity);
  if (stroke) pdf.strokeColor(stroke).lineWidth(width);
  if (dash) pdf.addContent(`[${dash.join(' ')}] 0 d`);
  pdf.path(path);
  if (fill && stroke) pdf.fillAndStroke();
  else if (fill) pdf.fill();
  else pdf.stroke();
}

function write(pdf: PDFKit.PDFDocument, { text, x, y, anchor, angle, fill = 'black' }: Label): void {
  if (angle) pdf.rotate(angle, { origin: [x, y] });
  const before = anchor ? pdf.widthOfString(plain(text)) / (anchor === 'middle' ? 2 : 1) : 0;
  pdf.fillColor(fill).text(plain(text), x - before, y, { baseline: 'alphabetic', lineBreak: false });
}

/** Vectors, with the font embedded. The date is fixed, so that the same drawing gives the same bytes. */
export function pdfOf({ width, height, elements }: Drawing, creator = 'Hopstep'): Promise<Buffer> {
  const info = { Creator: creator, CreationDate: new Date(0) };
  const pdf = new PDFDocument({ size: [width, height], margin: 0, pdfVersion: '1.4', font, info });
  pdf.fontSize(FONT_SIZE).lineJoin('round');
  for (const element of elements) {
    pdf.save();
    if ('path' in element) paint(pdf, element);
    else write(pdf, element);
    pdf.restore();
  }
  pdf.end();
  return buffer(pdf);
}

function chunk(type: string, data: Buffer): Buffer {
  const bytes = Buffer.concat([Buffer.alloc(4), Buffer.from(type), data, Buffer.alloc(4)]);
  bytes.writeUInt32BE(data.length);
  bytes.writeUInt32BE(crc32(bytes.subarray(4, -4)), bytes.length - 4);
  return bytes;
}

/** From this, a word processor learns the picture's size on paper. */
function resolutionChunk(): Buffer {
  const data = Buffer.alloc(9, 1);
  for (const offset of [0, 4]) data.writeUInt32BE(Math.round(DOTS_PER_INCH / 0.0254), offset);
  return chunk('pHYs', data);
}

export async function pngOf(drawing: Drawing, creator = 'Hopstep'): Promise<Buffer> {
  await (renderer ??= initWasm(readFileSync(join(PACKAGE_ROOT, 'dist', 'resvg.wasm'))));
  const picture = new Resvg(svgOf(drawing), {
    fitTo: { mode: 'width', value: Math.round((drawing.width * DOTS_PER_INCH) / 72) },
    background: 'white',
    font: { fontBuffers: [fontFile] },
  });
  const image = picture.render();
  const png = image.asPng();
  image.free();
  picture.free();
  return Buffer.concat([
    png.subarray(0, PNG_HEAD),
    resolutionChunk(),
    chunk('tEXt', Buffer.from(`Software\0${creator}`)),
    png.subarray(PNG_HEAD),
  ]);
}
