import { setFlagsFromString } from 'node:v8';

/** Smaller compilation units are ready sooner, which counts for more than deep inlining in a run of a second. */
const INLINE_LESS = '--max-inlined-bytecode-size-cumulative=400';
/** Optimise less; small functions later, when types have settled, and large ones no later than those. */
const OPTIMISE_LATER =
  '--no-turbo-loop-peeling --interrupt-budget=150000 --bytecode-size-allowance-per-tick=5000';

/** By V8's version, for Node 20, 22 and 24. Flags come and go, and V8 complains of one that it does not know. */
const FLAGS: Record<string, string | undefined> = {
  '11.3': `${INLINE_LESS} ${OPTIMISE_LATER}`,
  '12.4': INLINE_LESS,
  '13.6': INLINE_LESS,
};

/** Sets V8 up for short runs. It affects the whole process, so only the command line calls it. */
export function tuneEngine(): void {
  const flags = FLAGS[process.versions.v8.split('.', 2).join('.')];
  if (flags) setFlagsFromString(flags);
}
