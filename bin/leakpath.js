#!/usr/bin/env node
const { join } = require('node:path')
const { load } = require('./code-cache')

const INTERNAL_ERROR = 70

try {
  load(join(__dirname, '../out/main/cli.js'))
} catch (error) {
  // Node's own exit code for a crash is 1, which would read as "unsafe".
  console.error(error.code === 'ENOENT' ? 'Leakpath is not built. Run: npm run ready' : error)
  process.exitCode = INTERNAL_ERROR
}
