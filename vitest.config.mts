import { defineConfig } from 'vitest/config'

export default defineConfig(({ mode }) => ({
  test:
    mode === 'release'
      ? // These install from the registry and compile SQLite.
        { include: ['test/release/*.test.ts'], fileParallelism: false, testTimeout: 1_200_000, hookTimeout: 1_200_000 }
      : {
          include: ['test/**/*.test.ts'],
          env: { LEAKPATH_CACHE: 'off' },
          exclude: ['test/release/**', ...(mode === 'all' ? [] : ['**/*.slow.test.ts'])],
          // Vitest leaves one core free, which halves a machine of two. The slow tests need it for what they start.
          ...(mode === 'all' ? {} : { maxWorkers: '100%' }),
          // Generous, so that a busy machine fails nothing: speed is the benchmark's business.
          testTimeout: 120_000,
          hookTimeout: 120_000,
        },
}))
