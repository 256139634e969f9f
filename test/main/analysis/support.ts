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

/** No method here can decide it: it is safe only because no chain of links, however long, joins the two islands. */
export const UNDECIDED = `set N = { west, east }  relation link(N, N)
  command grow(a: N, new b: N) { post add (a, b) to link post add (b, a) to link }
  command shortcut(a: N, b: N, c: N) { pre (a, b) in link pre (b, c) in link post add (a, c) to link }
  leak joined { (west, east) in link }`
