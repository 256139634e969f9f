import { existsSync } from 'node:fs'
import react from '@vitejs/plugin-react'
import { defineConfig } from 'electron-vite'

const mainEntries = Object.entries({
  cli: 'src/main/hosts/cli/main.ts',
  electron: 'src/main/hosts/electron/main.ts',
  worker: 'src/main/workbench/worker/main.ts',
}).filter(([, path]) => existsSync(path))
const preload = 'src/main/hosts/electron/preload.ts'

export default defineConfig({
  main: {
    build: {
      // The command line runs these same files under plain Node.
      target: 'node20',
      rollupOptions: { input: Object.fromEntries(mainEntries), output: { format: 'cjs' } },
    },
  },
  ...(existsSync(preload) && {
    preload: { build: { rollupOptions: { input: { preload }, output: { format: 'cjs' } } } },
  }),
  ...(existsSync('src/renderer/index.html') && { renderer: { plugins: [react()], build: { minify: true } } }),
})
