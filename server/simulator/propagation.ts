import type { Setting } from '../../language/runtime/settings';

export const LIGHT_SPEED = 3e8;

type Radio = Pick<Setting<'medium', 'wifi'>, 'transmitPower' | 'frequency' | 'antennaHeight' | 'freeSpace'>;

/** Friis' free-space loss up to the crossover distance, and two-ray ground beyond. Distances come squared. */
export class Propagation {
  private readonly near: number;
  private readonly far: number;
  private readonly crossover: number;
  private readonly transmitPower: number;

  constructor({ transmitPower, frequency, antennaHeight, freeSpace }: Radio) {
    this.transmitPower = transmitPower;
    this.near = transmitPower * (LIGHT_SPEED / frequency / (4 * Math.PI)) ** 2;
    this.far = transmitPower * antennaHeight ** 4;
    this.crossover = freeSpace ? Infinity : this.far / this.near;
  }

  power(squaredDistance: number): number {
    if (squaredDistance > this.crossover) return this.far / (squaredDistance * squaredDistance);
    return Math.min(this.transmitPower, this.near / squaredDistance);
  }

  squaredDistanceAt(power: number): number {
    return this.near / power > this.crossover ? Math.sqrt(this.far / power) : this.near / power;
  }
}
