import type { JSX } from 'preact';
import { renderToString } from 'preact-render-to-string';
import { FONT_SIZE, rounded } from './drawing';
import type { Drawing, Element } from './drawing';
import { plain } from './text';

function svgElement(element: Element): JSX.Element {
  if ('path' in element) {
    const { path, fill = 'none', opacity, stroke, width, dash } = element;
    return (
      <path
        d={path}
        fill={fill}
        fill-opacity={opacity}
        stroke={stroke}
        stroke-width={width}
        stroke-dasharray={dash?.join(' ')}
      />
    );
  }
  const { text, anchor, angle, fill } = element;
  const [x, y] = [element.x, element.y].map(rounded);
  return (
    <text
      x={x}
      y={y}
      text-anchor={anchor}
      fill={fill}
      transform={angle ? `rotate(${angle} ${x} ${y})` : undefined}
    >
      {plain(text)}
    </text>
  );
}

/** The fonts that it names all have the same widths. */
export function svgOf(drawing: Drawing, id?: string): string {
  const [width, height] = [drawing.width, drawing.height].map(rounded);
  return renderToString(
    <svg
      xmlns="http://www.w3.org/2000/svg"
      id={id}
      width={`${width}pt`}
      height={`${height}pt`}
      viewBox={`0 0 ${width} ${height}`}
      font-family="Arial, Helvetica, Arimo, Liberation Sans, sans-serif"
      font-size={FONT_SIZE}
      stroke-linejoin="round"
    >
      <rect width={width} height={height} fill="white" />
      {drawing.elements.map(svgElement)}
    </svg>,
  );
}
