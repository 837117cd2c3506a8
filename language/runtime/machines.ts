import { checkRoom } from './faults';
import type { Scalar } from './host';

/** A machine's instance, which also has the machine's variables. */
export interface Instance {
  $keys: readonly Scalar[];
  $state: string;
}

export function adopt(
  machine: Map<Scalar, Instance>,
  key: Scalar,
  instance: Instance,
  site: number,
): Instance {
  if (!machine.has(key)) {
    checkRoom(machine.size, site);
    machine.set(key, instance);
  }
  return instance;
}
