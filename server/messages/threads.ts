// What every thread that holds a run is given, and what is said when one dies.

/** Below 2048, V8 collects garbage sooner. */
const MEMORY_LIMIT_MB = 2000;

export const RUN_LIMITS = { maxOldGenerationSizeMb: MEMORY_LIMIT_MB };

export function crashReason(error: unknown): string {
  const { code, message } = error as Error & { code?: string };
  return code === 'ERR_WORKER_OUT_OF_MEMORY' ? `it needed more than ${MEMORY_LIMIT_MB} MB` : message;
}
