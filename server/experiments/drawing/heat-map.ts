import { fixedText, magnitudeOf } from './digits';
import { LINE_HEIGHT, OUTLINE, TO_BASELINE, line, rectangle } from './drawing';
import type { Box, Drawing, Element } from './drawing';
import { AREA_HEIGHT, framed, upright } from './frame';
import type { Scale } from './scales';
import { shadeOf } from './style';
import { widest, wrapped } from './text';

const [GAP, BAR, STRIPES] = [6, 7, 63];

function colourBar(shades: Scale, { right, top, bottom }: Box): Element[] {
  const box = { left: right + GAP, right: right + GAP + BAR, top, bottom };
  const up = (share: number): number => bottom - share * (bottom - top);
  return [
    // Each stripe reaches the top, so that no viewer shows seams between them.
    ...Array.from({ length: STRIPES }, (_, index) =>
      rectangle({ ...box, bottom: up(index / STRIPES) }, { fill: shadeOf((index + 0.5) / STRIPES) }),
    ),
    rectangle(box, OUTLINE),
    ...shades.ticks.flatMap(({ value, text }): Element[] => {
      const y = up(shades.at(value));
      return [
        line([
          [box.right, y],
          [box.right + 2, y],
        ]),
        { text, x: box.right + 3.5, y: y + TO_BASELINE },
      ];
    }),
    ...upright(shades.title, box.right + GAP + widest(shades.ticks.map(({ text }) => text)), box),
  ];
}

/** `means[column][row]`. A cell shows its mean if all have room for that. */
export function heatMap(
  heading: string,
  x: Scale,
  y: Scale,
  shades: Scale,
  means: (number | undefined)[][],
): Drawing {
  const decimals = Math.max(0, 1 - magnitudeOf(shades.ticks[1].value - shades.ticks[0].value));
  const textOf = (mean: number | undefined): string => (mean === undefined ? '×' : fixedText(mean, decimals));
  const aside =
    2 * GAP +
    BAR +
    widest(shades.ticks.map(({ text }) => text)) +
    LINE_HEIGHT * wrapped(shades.title, AREA_HEIGHT + 6).length;
  return framed({ heading, x, y, aside }, area => {
    const [width, height] = [(area.right - area.left) / x.ticks.length, AREA_HEIGHT / y.ticks.length];
    const hasRoom = height >= LINE_HEIGHT - 1 && width >= 2 + widest(means.flat().map(textOf));
    const cells = means.flatMap((column, place) =>
      column.flatMap((mean, row): Element[] => {
        const [[left, bottom], [right, top]] = [
          area.at(place - 0.5, row - 0.5),
          area.at(place + 0.5, row + 0.5),
        ];
        const share = mean === undefined ? 0 : shades.at(mean);
        const cell = rectangle(
          { left, top, right, bottom },
          { fill: mean === undefined ? 'white' : shadeOf(share), stroke: 'white', width: 0.3 },
        );
        const fill = share > 0.62 ? 'white' : 'black';
        return hasRoom || mean === undefined
          ? [
              cell,
              {
                text: textOf(mean),
                x: (left + right) / 2,
                y: (top + bottom) / 2 + TO_BASELINE,
                anchor: 'middle',
                fill,
              },
            ]
          : [cell];
      }),
    );
    return [...cells, rectangle(area, OUTLINE), ...colourBar(shades, area)];
  });
}
