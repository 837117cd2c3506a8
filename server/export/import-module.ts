// A bundle of its own, since code that comes from the code cache cannot import an ES module.

/** The bundler would turn a plain `import()` into a `require`, which cannot load an ES module. */
export const importModule = new Function('uri', 'return import(uri)') as (uri: string) => Promise<unknown>;
