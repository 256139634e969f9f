import { readdirSync } from 'node:fs'
import { resolve } from 'node:path'
import { save } from '../bin/code-cache.js'

for (const name of readdirSync('out/main', { recursive: true, encoding: 'utf8' })) {
  if (name.endsWith('.js')) save(resolve('out/main', name))
}
