import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { loadModel } from '../../src/shared/language/compile'
import { ROOT } from './needs'

export function modelOf(text: string) {
  return loadModel([{ name: 'test.acm', text }])
}

export function fixtureText(name: string) {
  return readFileSync(join(ROOT, 'test/fixtures/models', `${name}.acm`), 'utf8')
}
