import { setFlagsFromString } from 'node:v8';

/** Sets V8 up for short runs. It affects the whole process, so only the command line calls it. */
export function tuneEngine(): void {
  // Smaller compilation units are ready sooner, which counts for more than deep inlining in a run of a second.
  setFlagsFromString('--max-inlined-bytecode-size-cumulative=400');
  // Flags come and go with V8's versions, and it complains of one that it does not know.
  if (!process.versions.v8.startsWith('11.')) return;
  // Optimise less; small functions later, when types have settled, and large ones no later than those.
  setFlagsFromString(
    '--no-turbo-loop-peeling --interrupt-budget=150000 --bytecode-size-allowance-per-tick=5000',
  );
  // Little survives a scavenge, so waking helper threads costs more than they save.
  setFlagsFromString('--no-parallel-scavenge');
}
