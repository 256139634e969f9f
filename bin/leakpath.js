#!/usr/bin/env node
const { join } = require('node:path')
const { load } = require('./code-cache')

const INTERNAL_ERROR = 70
const NOT_BUILT = 'Leakpath is not built. In a clone, run `npm run ready`. From a git URL, allow its `prepare` script.'

try {
  load(join(__dirname, '../out/main/cli.js'))
} catch (error) {
  // Node's own exit code for a crash is 1, which would read as "unsafe".
  console.error(error.code === 'ENOENT' ? NOT_BUILT : error)
  process.exitCode = INTERNAL_ERROR
}
