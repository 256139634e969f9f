// Compiling the bundle is a large part of a short run, so the build saves V8's bytecode beside each file.
// It is named for the Node that wrote it: V8's own check passes bytecode from other builds of the same V8.
const { existsSync, readFileSync, writeFileSync } = require('node:fs')
const { createRequire } = require('node:module')
const { dirname, resolve } = require('node:path')
const { Script } = require('node:vm')

/** @type {Map<string, { exports: object }>} */
const modules = new Map()

/** @param {string} filename */
function cacheOf(filename) {
  return `${filename}.${process.version}-${process.platform}-${process.arch}.cache`
}

/** @param {string} filename @param {Buffer} [cachedData] */
function compile(filename, cachedData) {
  const source = `(function (exports, require, module, __filename, __dirname) {${readFileSync(filename, 'utf8')}\n})`
  return new Script(source, { filename, cachedData })
}

/** Like `require`, for a file of the bundle and those that it imports. @param {string} filename */
function load(filename) {
  const known = modules.get(filename)
  if (known) return known.exports
  const module = { exports: {} }
  modules.set(filename, module)
  const folder = dirname(filename)
  const requireOutside = createRequire(filename)
  /** @param {string} id */
  const requireHere = (id) => (id.startsWith('.') ? load(resolve(folder, id)) : requireOutside(id))
  const cache = cacheOf(filename)
  const run = compile(filename, existsSync(cache) ? readFileSync(cache) : undefined).runInThisContext()
  run(module.exports, Object.assign(requireHere, requireOutside), module, filename, folder)
  return module.exports
}

/** @param {string} filename */
function save(filename) {
  const { setFlagsFromString } = require('node:v8')
  // Every function is compiled now. The flag must be back before saving, or V8 would reject the result.
  setFlagsFromString('--no-lazy')
  const script = compile(filename)
  setFlagsFromString('--lazy')
  writeFileSync(cacheOf(filename), script.createCachedData())
}

module.exports = { load, save }
