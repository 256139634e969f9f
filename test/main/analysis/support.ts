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

/** No method here can decide it: it is safe only because as many `a`s as `b`s are ever made. */
export const UNDECIDED = `set N = { root }  relation pair(N, N)  set A within N  set B within N
  command both(new a: A, new b: B) { post add (a, b) to pair }
  leak lonely { exists a: A | not exists b: B | (a, b) in pair }
  command link(a: N, b: N) { pre exists c: N | (b, c) in pair post add (a, b) to pair }
  command drop(a: A, b: B) { pre (a, b) in pair pre exists c: B | c != b and (a, c) in pair post remove (a, b) from pair }`
