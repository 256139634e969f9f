#!/usr/bin/env node
const INTERNAL_ERROR = 70

// From Node 22 on, this saves compiling the bundle at every start.
require('node:module').enableCompileCache?.()

try {
  require('../out/main/cli.js')
} catch (error) {
  // Node's own exit code for a crash is 1, which would read as "unsafe".
  console.error(error.code === 'MODULE_NOT_FOUND' ? 'Leakpath is not built. Run: npm run ready' : error)
  process.exitCode = INTERNAL_ERROR
}
