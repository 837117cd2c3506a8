import { square } from '../../../language/runtime/elementary';
import type { Setting } from '../../../language/scenario/settings';
import { meanPower } from './path-loss';

const LIGHT_SPEED = 3e8;

type Radio = Pick<Setting<'medium', 'wifi'>, 'transmitPower' | 'frequency' | 'antennaHeight' | 'freeSpace'>;

/** The constants of `meanPower` for one kind of radio.  */
export class Propagation {
  /** The power at one metre in free space. */
  readonly reference: number;
  /** One over the squared crossover distance. */
  readonly steepening: number;
  /** Nothing is nearer than the distance at which all the power would arrive. */
  readonly leastLoss: number;

  constructor({ transmitPower, frequency, antennaHeight, freeSpace }: Radio) {
    this.leastLoss = square(LIGHT_SPEED / frequency / (4 * Math.PI));
    this.reference = transmitPower * this.leastLoss;
    this.steepening = freeSpace ? 0 : this.leastLoss / square(square(antennaHeight));
  }

  power(squaredDistance: number): number {
    return meanPower(squaredDistance, this.reference, this.steepening, this.leastLoss);
  }

  distanceAt(power: number): number {
    const loss = this.reference / power;
    return Math.sqrt(loss * this.steepening > 1 ? Math.sqrt(loss / this.steepening) : loss);
  }
}
