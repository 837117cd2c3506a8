import { defineConfig } from 'vitest/config';

const SLOW = ['editor', 'peers'];

export default defineConfig({
  test: {
    // One worker for each core: the main process has little to do.
    maxWorkers: '100%',
    projects: [
      {
        test: {
          name: 'unit',
          include: ['test/**/*.test.ts'],
          exclude: SLOW.map(name => `test/${name}/**`),
          testTimeout: 120_000,
          // PDF and PNG would add a second to each report. The tests of plots ask for them.
          env: { HOPSTEP_SVG_ONLY: '1' },
          // The parser is slow to build, and no test changes a module's state.
          isolate: false,
        },
      },
      ...SLOW.map(name => ({
        test: {
          name,
          include: [`test/${name}/**/*.test.ts`],
          testTimeout: 600_000,
          hookTimeout: 600_000,
          fileParallelism: false,
        },
      })),
    ],
  },
});
