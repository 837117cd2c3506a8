import type { Type } from '../runtime/value-types';

/** An int must stay exact. A time need not, so that `now + 1000000h` can stand for never. */
export const checkOfSum = (type: Type): 'whole' | 'finite' => (type.kind === 'int' ? 'whole' : 'finite');
