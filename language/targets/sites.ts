import type { Site } from '../runtime/manifest';

/** Numbers the places that generated code refers to. A place keeps its number in every build. */
export class Sites {
  readonly all: Site[] = [];
  private readonly numbers = new Map<object, number>();

  of(place: object, site: Site): number {
    if (!this.numbers.has(place)) this.numbers.set(place, this.all.push(site) - 1);
    const number = this.numbers.get(place)!;
    this.all[number] = { ...this.all[number], ...site };
    return number;
  }
}
