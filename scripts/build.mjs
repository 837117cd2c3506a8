// Generates the parser and the MAC, bundles each entry point into dist/, and compiles the protocol library.
import { execFileSync } from 'node:child_process';
import { chmodSync, mkdirSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { build } from 'esbuild';
import ts from 'typescript';
import { buildMac } from './build-mac.mjs';
import { buildPlots } from './build-plots.mjs';
import { noticesFor } from './notices.mjs';

const root = join(import.meta.dirname, '..');
process.chdir(root);
rmSync('dist', { recursive: true, force: true });
execFileSync(process.execPath, ['node_modules/langium-cli/bin/langium.js', 'generate'], {
  stdio: ['ignore', 'ignore', 'inherit'],
});
await buildMac();

/** A dynamic import of one of these loads its own bundle, so that start-up does not pay for it. */
const LAZY = {
  compiler: 'server/compiler/index.ts',
  layout: 'server/layout/index.ts',
  print: 'server/experiments/print/index.ts',
  report: 'server/experiments/report/index.ts',
  search: 'server/search/index.ts',
};
const lazyBundles = {
  name: 'lazy-bundles',
  setup(bundler) {
    bundler.onResolve({ filter: new RegExp(`/(${Object.keys(LAZY).join('|')})$`) }, ({ path, kind }) =>
      kind === 'dynamic-import' ? { path: `./${path.split('/').at(-1)}.cjs`, external: true } : undefined,
    );
  },
};

const PAGES = ['panel', 'diagram', 'compare'];
const forNode = {
  bundle: true,
  platform: 'node',
  target: 'node20',
  outdir: 'dist',
  outExtension: { '.js': '.cjs' },
  external: ['vscode'],
  supported: { 'dynamic-import': false },
  plugins: [lazyBundles],
  metafile: true,
  logLevel: 'warning',
};
const { print, ...otherLazy } = LAZY;
const bundles = await Promise.all([
  build({
    ...forNode,
    entryPoints: { print },
    // In these forms, PDFKit and its Unicode tables read no files beside their own code.
    alias: { pdfkit: './node_modules/pdfkit/js/pdfkit.js' },
    conditions: ['browser'],
  }),
  build({ ...forNode, entryPoints: { cli: 'server/cli/launch.ts' }, banner: { js: '#!/usr/bin/env node' } }),
  build({
    ...forNode,
    entryPoints: {
      ...otherLazy,
      extension: 'client/extension.ts',
      'language-server': 'server/lsp/main.ts',
      worker: 'server/debug/worker.ts',
      'compare-worker': 'server/compare/worker.ts',
      'worker-host': 'server/runs/worker-host.ts',
      'why-worker': 'server/why/worker.ts',
      'verify-worker': 'server/verify/worker.ts',
      'verify-editor-worker': 'server/verify-editor/worker.ts',
      'verify-lane-worker': 'server/verify-editor/lane-worker.ts',
      'test-worker': 'server/runs/test-worker.ts',
      'job-worker': 'server/experiments/job-worker.ts',
      'ablation-worker': 'server/ablation/editor-worker.ts',
      'experiment-worker': 'server/experiments/editor-worker.ts',
    },
    // ELK can use this for threads, which it is not asked to.
    external: [...forNode.external, 'web-worker'],
  }),
  build({
    bundle: true,
    minify: true,
    metafile: true,
    outdir: 'dist/media',
    entryPoints: PAGES.flatMap(out => [
      { in: `media/${out}/main.tsx`, out },
      { in: `media/styles/${out}.css`, out },
    ]),
    loader: { '.ttf': 'file' },
    logLevel: 'warning',
  }),
]);
chmodSync('dist/cli.cjs', 0o755);
writeFileSync('dist/third-party-notices.txt', noticesFor(bundles, buildPlots()));

// What every exported JavaScript module carries.
await build({
  bundle: true,
  format: 'esm',
  target: 'es2022',
  entryPoints: ['language/runtime/standalone.ts'],
  outfile: 'dist/export/runtime.js',
  logLevel: 'warning',
});
const hostSource = readFileSync('language/runtime/host.ts', 'utf8');
writeFileSync('dist/export/host.d.ts', ts.transpileDeclaration(hostSource, {}).outputText);

const { compileFile } = createRequire(import.meta.url)(join(root, 'dist/compiler.cjs'));
mkdirSync('dist/library');
const names = readdirSync('language/library').map(file => {
  const { diagnostics, protocols } = compileFile(`hopstep:/${file}`);
  for (const { span, message } of diagnostics)
    console.error(`${span.uri}:${span.range.start.line + 1}: ${message}`);
  if (protocols.length === 0) process.exit(1);
  writeFileSync(`dist/library/${file.replace(/hop$/, 'json')}`, JSON.stringify(protocols.at(-1)));
  return protocols.at(-1).manifest.name;
});
writeFileSync('dist/library/index.json', JSON.stringify(names.sort()));
