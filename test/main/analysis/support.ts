import { createEngine } from '../../../src/main/analysis/engine'
import { DEFAULT_OPTIONS } from '../../../src/shared/api/question'
import { modelOf } from '../../support/models'

export function analyse(text: string, options = {}, hooks = {}) {
  const model = modelOf(text)
  return createEngine({ ...DEFAULT_OPTIONS, maxMemoryMb: 8000, ...options }, hooks).analyse(model, model.leaks[0])
}

export const names = (prefix: string, count: number) => Array.from({ length: count }, (_, at) => `${prefix}${at}`)

export const MATRIX = `set S = { ann, bob, cy }  set O = { f, g }  map acm(S, O) -> set R
  command createFile(s: S, new o: O) { post add own to acm(s, o) }
  command createUser(s: S, new t: S) { }\n`

/** No method here can decide it: it is safe only because there are always as many keys as locks, however many. */
export const UNDECIDED = `set Key  set Lock
  command issue(new k: Key, new l: Lock) { }
  command retire(k: Key, l: Lock) { post destroy k post destroy l }
  leak lockedOut { exists l: Lock | not exists k: Key | true }`
