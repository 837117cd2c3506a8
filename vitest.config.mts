import { defineConfig } from 'vitest/config';

const SLOW = ['editor', 'peers'];
/** These start the built command hundreds of times. */
const COMMANDS = ['docs', 'server/{cli,experiments,export,files,verify-command}'].map(
  name => `test/${name}.test.ts`,
);

const inNode = {
  testTimeout: 120_000,
  // PDF and PNG would add a second to each report. The tests of plots ask for them.
  env: { HOPSTEP_SVG_ONLY: '1' },
  // The parser is slow to build, and no test changes a module's state.
  isolate: false,
};

export default defineConfig({
  test: {
    // One worker for each core: the main process has little to do.
    maxWorkers: '100%',
    projects: [
      {
        test: {
          name: 'unit',
          include: ['test/**/*.test.ts'],
          exclude: [...SLOW.map(name => `test/${name}/**`), ...COMMANDS],
          ...inNode,
        },
      },
      { test: { name: 'commands', include: COMMANDS, ...inNode } },
      ...SLOW.map(name => ({
        test: {
          name,
          include: [`test/${name}/**/*.test.ts`],
          testTimeout: 600_000,
          hookTimeout: 600_000,
          fileParallelism: false,
          // For the tests that wait for a compiler.
          maxConcurrency: 2,
        },
      })),
    ],
  },
});
