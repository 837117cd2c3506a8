import type { Scalar } from './host';
import type { InspectableHandlers, Probe } from './inspection';
import type { CompiledProtocol } from './manifest';
import * as support from './support';

type Factory<T> = (runtime: typeof support, params: Map<string, Scalar>, probe?: Probe) => T;

/** Compiled once for each text, so that later runs start with code that is already optimised. */
const factories = new Map<string, Factory<unknown>>();
const MOST_FACTORIES = 32;

export function instantiate<T>(code: string, params: Record<string, Scalar>, probe?: Probe): T {
  if (!factories.has(code)) {
    if (factories.size >= MOST_FACTORIES) factories.clear();
    factories.set(
      code,
      new Function('$rt', '$params', '$probe', `'use strict';\n${code}`) as Factory<unknown>,
    );
  }
  return factories.get(code)!({ ...support }, new Map(Object.entries(params)), probe) as T;
}

export function loadHandlers(
  protocol: CompiledProtocol,
  params: Record<string, Scalar>,
  probe?: Probe,
): InspectableHandlers {
  if (protocol.create) return protocol.create(params);
  return instantiate(probe ? protocol.instrumentedCode : protocol.code, params, probe);
}
