export const RELATIONS = ['>', '<', '=='] as const;

/** A statement that one contender's measure is higher than another's, lower, or nearly the same. */
export interface Claim {
  text: string;
  measure: string;
  /** Places among the contenders. */
  contender: number;
  against: number;
  relation: (typeof RELATIONS)[number];
  /** As a share of the mean of `against`: the claimed difference, or for `==` the most that counts as none. */
  size?: number;
  /** For each axis, the places of the values that the claim is about, and whether it is about their mean. */
  axes: { places: number[]; pooled: boolean }[];
}

/** Whether stored claims fit their experiment. `counts` has the number of values of each axis. */
export function areSoundClaims(claims: Claim[], contenders: number, counts: number[]): boolean {
  const isPlace = (place: number, count: number): boolean =>
    Number.isInteger(place) && place >= 0 && place < count;
  const isSoundAxis = (axis: Claim['axes'][0] | null, index: number): boolean =>
    typeof axis?.pooled === 'boolean' &&
    Array.isArray(axis.places) &&
    axis.places.length > 0 &&
    new Set(axis.places).size === axis.places.length &&
    axis.places.every(place => isPlace(place, counts[index]));
  const isSound = (claim: Claim | null): boolean =>
    typeof claim?.text === 'string' &&
    typeof claim.measure === 'string' &&
    [claim.contender, claim.against].every(place => isPlace(place, contenders)) &&
    RELATIONS.includes(claim.relation) &&
    (claim.size === undefined ? claim.relation !== '==' : Number.isFinite(claim.size) && claim.size > 0) &&
    Array.isArray(claim.axes) &&
    claim.axes.length === counts.length &&
    claim.axes.every(isSoundAxis);
  return Array.isArray(claims) && claims.every(isSound);
}
