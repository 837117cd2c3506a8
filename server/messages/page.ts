/** A page says this when it listens. The host says it back, and then tells the page all that it is to show. */
export const READY = { kind: 'ready' } as const;
