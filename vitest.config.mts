import { defineConfig } from 'vitest/config'

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    // Generous, so that a busy machine fails nothing: speed is the benchmark's business.
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
})
