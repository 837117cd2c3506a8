// The routines that generated handlers call. This file ships with every exported module.

export * from './faults';
export * from './marks';
export * from './stores';
export * from './values';
