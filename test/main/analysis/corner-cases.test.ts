import { describe, expect, it } from 'vitest'
import { Budget } from '../../../src/main/analysis/core/budget'
import { Task } from '../../../src/main/analysis/task/task'
import { modelOf } from '../../support/models'
import { analyse, names } from './support'

const verdictOf = (rules: string, leak: string) => analyse(`${rules} leak l { ${leak} }`).verdict

describe('destroying a subject that is also listed among the objects', () => {
  const rules = 'set S = { a } set O = { a, f } relation secret(O) = { a, f } command kill(s: S) { post destroy s }'

  it('takes it out of the objects and their rows', () => {
    expect(verdictOf(rules, 'a not in O and a not in secret')).toBe('unsafe')
    expect(verdictOf(rules, 'f not in O or f not in secret')).toBe('safe')
  })

  it('leaves a static set as it is', () => {
    expect(verdictOf(rules.replace('set O', 'static set O'), 'a not in O')).toBe('safe')
  })
})

describe('entities created without end are told apart by their creators', () => {
  it('in take-grant', () => {
    const rules = `set R = { t, g, r }  set V = { f, h }  set S within V = { p, q, w }  map e(V, V) -> set R
      command take(x: S, y: V, z: V, a: R) { pre t in e(x, y) pre a in e(y, z) post add a to e(x, z) }
      command grant(x: S, y: V, z: V, a: R) { pre g in e(x, y) pre a in e(x, z) post add a to e(y, z) }
      command create(x: S, new y: V) { post add { t, g } to e(x, y) }
      state { e(q, p) = { t }  e(q, f) = { r }  e(w, h) = { r } }`
    expect(verdictOf(rules, 'r in e(p, h)')).toBe('safe')
    expect(analyse(`${rules} leak l { r in e(p, f) }`, { shortest: true }).witness).toHaveLength(4)
  })

  it('in sessions', () => {
    const rules = `set U = { a, b, c }  set R = { buy, pay }  relation ua(U, R) = { (a, buy), (b, pay), (c, pay) }
      set Session  map user(Session) -> U  map roles(Session) -> set R
      command login(u: U, new s: Session) { post user(s) := u }
      command activate(s: Session, r: R) { pre (user(s), r) in ua post add r to roles(s) }`
    expect(verdictOf(rules, 'exists s: Session, r: R | r in roles(s) and (user(s), r) not in ua')).toBe('safe')
    expect(
      verdictOf(rules, 'exists s: Session, t: Session | user(s) != user(t) and pay in roles(s) and pay in roles(t)'),
    ).toBe('unsafe')
  })
})

it('gives up a path whose loop keeps missing, rather than creating entities for ever', () => {
  const { verdict, stats } = analyse(`set L = { lo, hi }  relation below(L, L) = { (lo, hi) }
    set S = { a, b }  set O = { f, g }  map clearance(S) -> L  map level(O) -> L  relation knows(S, O)  relation has(O, O)
    command make(s: S, new o: O) { post level(o) := clearance(s) post add (o, o) to has }
    command read(s: S, o: O) {
      pre (level(o), clearance(s)) in below* post for x: O where (o, x) in has { add (s, x) to knows }
    }
    command write(s: S, o: O) {
      pre (clearance(s), level(o)) in below* post for x: O where (s, x) in knows { add (o, x) to has }
    }
    state { clearance(a) = lo  clearance(b) = hi  level(f) = lo  level(g) = hi  has = { (f, f), (g, g) } }
    leak l { (a, g) in knows }`)
  expect(verdict).toBe('safe')
  expect(stats.paths).toBeGreaterThan(1)
})

it('handles more variables and clauses than a word has bits', () => {
  const roles = names('r', 35)
  const rules = `set U = { a, b }  set R = { ${roles}, top }  relation ua(U, R)
    ${roles.map((role) => `command give_${role}(u: U) { post add (u, ${role}) to ua }`).join('\n')}
    command crown(${roles.map((role) => `with_${role}: U`)}) {
      ${roles.map((role) => `pre (with_${role}, ${role}) in ua`).join(' ')} post add (with_r0, top) to ua
    }`
  const held = roles.map((role) => `(u, ${role}) in ua`).join(' and ')
  expect(verdictOf(rules, `exists u: U | (u, top) in ua and ${held}`)).toBe('unsafe')
})

it('keeps to the time limit while it flattens calls whose loops read each other', () => {
  const text = `set U = { a, b }  set R = { x, y }  map f(U) -> R = { a -> x, b -> y }
    internal command merge(u: U, v: U) { post for w: U where f(w) = f(v) { f(w) := f(u) } }
    command many(u: U, v: U, t: U) { ${'do merge(u, v) do merge(v, t) do merge(t, u) '.repeat(4)} }
    leak l { f(a) = y }`
  expect(analyse(text, { timeoutSeconds: 0.2 }).unknown.reason).toBe('time')
})

it('calls within calls that each rewrite a record are flattened with little work', () => {
  const model = modelOf(`set U = { ann, bob }  static set L = { low, high }
    map tag(U) -> (a: L, b: L) = { ann -> (low, low) }
    command raise(u: U) {
      pre tag(u).a = tag(u).b and tag(u).b != high
      post for l: L where tag(u).b = l { for m: L where not (tag(u).b = m) and m = l { tag(u) := tag(u) } }
      post for v: U where v != u { tag(v) := (high, high) }
    }
    command twice(u: U) { post tag(u) := tag(u)  do raise(u)  do raise(u) }
    command often(u: U) { do twice(u)  post tag(u) := tag(u)  do twice(u) }`)
  const task = new Task(model, new Budget({ timeoutSeconds: 100, maxMemoryMb: 8000 }))
  expect(task.budget.within(1_000_000, () => task.allOperators())).toHaveLength(3)
})
