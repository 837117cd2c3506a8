import { square } from '../../language/runtime/elementary';
import type { Setting } from '../../language/runtime/settings';

const LIGHT_SPEED = 3e8;

type Radio = Pick<Setting<'medium', 'wifi'>, 'transmitPower' | 'frequency' | 'antennaHeight' | 'freeSpace'>;

/** Friis' free-space loss up to the crossover distance, and two-ray ground beyond. Distances come squared. */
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

  /** How many times weaker a signal is than at one metre. */
  loss(squaredDistance: number): number {
    const beyond = squaredDistance * this.steepening;
    return beyond > 1 ? squaredDistance * beyond : Math.max(squaredDistance, this.leastLoss);
  }

  power(squaredDistance: number): number {
    return this.reference / this.loss(squaredDistance);
  }

  squaredDistanceAt(power: number): number {
    const loss = this.reference / power;
    return loss * this.steepening > 1 ? Math.sqrt(loss / this.steepening) : loss;
  }
}
