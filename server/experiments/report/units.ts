import type { Axis } from '../../../language/scenario/experiment';
import { FIGURES, inCommonUnit, isFigure } from '../../../language/scenario/figures';
import type { Scalar } from '../../../language/runtime/host';
import { typeText } from '../../../language/runtime/value-types';

const UNITS = new Map(
  Object.entries({
    time: 's',
    distance: 'm',
    speed: 'm/s',
    rate: '1/s',
    size: 'B',
    bitrate: 'bit/s',
    energy: 'J',
    power: 'W',
  }),
);

const withUnit = (name: string, type: string): string =>
  UNITS.has(type) ? `${name} (${UNITS.get(type)})` : name;

export const axisLabel = ({ name, type }: Axis): string => withUnit(name, typeText(type));

export const figureLabel = (name: string): string =>
  isFigure(name) ? withUnit(name, FIGURES[name].type) : name;

/** In the unit of its label. */
export function axisValue({ type, values }: Axis, place: number): Scalar {
  const { value } = values[place];
  return typeof value === 'number' ? inCommonUnit(value, typeText(type)) : String(value);
}

export const pointText = (axes: Axis[], point: number[]): string =>
  axes.map(({ name, values }, axis) => `${name} = ${values[point[axis]].text}`).join(', ');
