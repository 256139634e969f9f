import react from '@vitejs/plugin-react'
import { defineConfig } from 'electron-vite'

const mainEntries = {
  cli: 'src/main/hosts/cli/main.ts',
  electron: 'src/main/hosts/electron/main.ts',
  watchdog: 'src/main/hosts/cli/memory/watchdog.ts',
  worker: 'src/main/workbench/worker/main.ts',
}

// Libraries and fonts are bundled, so their licences must travel with the build.
const license = { fileName: 'THIRD-PARTY-LICENSES.md' }

export default defineConfig({
  main: {
    assetsInclude: ['**/*.wasm'],
    // The PNG library would fetch its WebAssembly if given an address. It is given the bytes, and nothing here may fetch.
    define: { fetch: 'undefined' },
    build: {
      // The command line runs these same files under plain Node.
      target: 'node20',
      license,
      rollupOptions: { input: mainEntries, output: { format: 'cjs' } },
    },
  },
  preload: {
    build: { rollupOptions: { input: { preload: 'src/main/hosts/electron/preload.ts' }, output: { format: 'cjs' } } },
  },
  renderer: {
    plugins: [react()],
    build: {
      minify: true,
      license,
      // The content security policy admits no font as a data URL.
      assetsInlineLimit: 0,
      // It is loaded from the same machine, where one large file is quickest.
      chunkSizeWarningLimit: 4000,
      // React's own directives, such as "use client", mean nothing in a bundle.
      rollupOptions: { onwarn: (warning, warn) => warning.code === 'MODULE_LEVEL_DIRECTIVE' || warn(warning) },
    },
  },
})
