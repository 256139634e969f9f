import { describe, expect, test } from 'vitest'
import { eachName } from '../../../src/shared/language/edit/names'
import { applyEdits, replacing } from '../../../src/shared/language/edit/text-edit'
import { parse } from '../../../src/shared/language/parse/parse'
import { findTable, withStart } from '../../../src/shared/model/lookup'
import { tailor } from '../../../src/shared/tailoring/tailor'
import { fixtureText, modelOf } from '../../support/models'
import { definitionNames, tailorText, withoutModifiers } from '../../support/tailoring'

const SELX = fixtureText('selx')
const HRU = fixtureText('hru')

function table(text: string) {
  const cells = {}
  for (const { name, category, dynamics } of tailorText(text).components) {
    cells[`${category} ${dynamics}`] = [...(cells[`${category} ${dynamics}`] ?? []), name]
  }
  return cells
}

function warnings(text: string) {
  return tailorText(text).warnings.map(({ message }) => message)
}

describe("the paper's SELX", () => {
  test('gets Table 1 with nothing declared', () => {
    expect(withoutModifiers(SELX)).not.toMatch(/@|static|dynamic/)
    expect(table(withoutModifiers(SELX))).toEqual({
      'LS static': ['C', 'U', 'R', 'T'],
      'RR static': ['roleTrans', 'typeTrans'],
      'ES dynamic': ['E'],
      'LA dynamic': ['cl', 'con'],
      'AR static': ['P', 'allow'],
    })
  })

  test.for([SELX, withoutModifiers(SELX)])('has `access` as its ACF, and three definitions (%#)', (text) => {
    const { acf, definitions, outside, warnings } = tailorText(text)
    expect(acf.commands).toEqual(['access'])
    expect(acf.clauses.map(({ text, reads }) => [text, reads])).toEqual([
      ['e in E', ['E']],
      ['e2 in E', ['E']],
      ['cl(e) = process', ['cl']],
      ['p in allow(con(e).type, con(e2).type, cl(e2))', ['con.type', 'cl']],
    ])
    expect(definitions).toMatchObject([
      { name: '(e)-safety', component: 'E', relevant: true },
      { name: '(c)-safety', component: 'cl', relevant: false, counterpart: { relevant: true } },
      { name: '(t)-safety', component: 'con', field: 'type', relevant: true },
    ])
    expect(outside.map(({ field }) => field)).toEqual(['user', 'role'])
    expect(warnings).toEqual([])
  })

  test('gives the same with every name changed', () => {
    const source = { name: 'selx.acm', text: withoutModifiers(SELX) }
    const codes = new Map<string, string>()
    const edits = []
    eachName(parse(source).items, (name, role) => {
      if (role === 'builtin') return
      if (!codes.has(name.text)) codes.set(name.text, `z${900 - codes.size}`)
      edits.push(replacing(name, codes.get(name.text)))
    })
    const [plain, renamed] = [source, applyEdits(source, edits)].map(({ text }) => tailorText(text))
    expect(renamed.components.map(({ category, dynamics }) => [category, dynamics])).toEqual(
      plain.components.map(({ category, dynamics }) => [category, dynamics]),
    )
    expect(renamed.acf.commands).toEqual([codes.get('access')])
    expect(renamed.definitions.map(({ component, field, relevant }) => [component, field, relevant])).toEqual(
      plain.definitions.map(({ component, field, relevant }) => [codes.get(component), codes.get(field), relevant]),
    )
  })

  test.for([
    ['command recast(e: E, c: C) { post cl(e) := c }', true],
    ['command recast(c: C) { post for x: E { cl(x) := c } }', true],
    ['internal command inner(e: E) { post cl(e) := file } command outer(new n: E, e: E) { do inner(e) }', true],
    ['command recast(e: E, f: E) { post cl(e) := cl(f) }', true],
    ['internal command inner(e: E) { post cl(e) := file } command outer(new n: E) { do inner(n) }', false],
    ['internal command uncalled(e: E) { post cl(e) := file }', false],
    ['command same(e: E) { post cl(e) := cl(e) }', false],
    ['command torn(e: E) { pre cl(e) = file and cl(e) = process post cl(e) := file }', false],
  ])('with %s, (c)-safety is relevant: %s', ([command, relevant]) => {
    expect(definitionNames(`${SELX}\n${command}`)).toContain(relevant ? '(c)-safety' : '!(c)-safety')
  })

  test('does not list a static table that is only a view', () => {
    const model = modelOf(SELX)
    const refuse = () => expect.unreachable()
    const view = { has: refuse, match: refuse, estimate: () => Infinity }
    const viewed = withStart(
      model,
      ['allow', 'typeTrans'].map((name) => [findTable(model, name), view]),
    )
    expect(tailor(viewed)).toEqual(tailor(model))
  })
})

test("HRU's matrix is an access rule, and yields (r)-simple-safety", () => {
  expect(table(withoutModifiers(HRU))).toEqual({
    'AR static': ['R'],
    'ES static': ['S'],
    'ES dynamic': ['O'],
    'AR dynamic': ['acm'],
  })
  expect(definitionNames(HRU)).toEqual(['!(s)-safety', '(o)-safety', '(r)-simple-safety'])
})

test('RBAC with sessions has users as entities, although they own the sessions', () => {
  expect(
    table(`set User = { ann }  set Role = { boss }  set Permission  set Session
      relation ua(User, Role)  relation pa(Role, Permission)  relation canAssign(Role, Role)
      map owner(Session) -> User  map active(Session) -> set Role
      command login(u: User, new s: Session) { post owner(s) := u }
      command activate(s: Session, r: Role) { pre (owner(s), r) in ua  post add r to active(s) }
      command assign(a: Role, u: User, r: Role) { pre (a, r) in canAssign  post add (u, r) to ua }
      command use(s: Session, p: Permission) { pre exists r: Role | r in active(s) and (r, p) in pa }`),
  ).toEqual({
    'ES static': ['User'],
    'ES dynamic': ['Session'],
    'LS static': ['Role'],
    'LA dynamic': ['ua', 'owner', 'active'],
    'RR static': ['canAssign'],
    'AR static': ['Permission', 'pa'],
  })
})

const DOOR = `
  @ES set U = { ann }  @LS set L = { low, high }  @AR set Open within L = { high }
  @LA map level(U) -> L = { ann -> low }  set Banned within U`

test('the ACF is found through `define` and `do`', () => {
  const { acf, definitions } = tailorText(`${DOOR}
    define fits(l: L) = l in Open
    internal command check(l: L) { pre fits(l) }
    command enter(u: U) { pre u not in Banned  do check(level(u)) }
    command promote(u: U) { post level(u) := high }
    command ban(u: U) { post add u to Banned }`)
  expect(acf.commands).toEqual(['check', 'enter'])
  expect(acf.clauses).toContainEqual({
    text: 'fits(level(u))',
    meaning: 'level(u) in Open',
    dynamic: true,
    reads: ['level'],
    rules: ['Open'],
  })
  expect(definitions.map(({ name, relevant }) => [name, relevant])).toEqual([
    ['(l)-safety', true],
    ['(b)-safety', true],
    ['(b)-loss-safety', false],
  ])
})

test('a clause about the start state is not dynamic', () => {
  const { acf, definitions } = tailorText(`${DOOR}
    command enter(u: U) { pre initially(level(u) in Open) }
    command promote(u: U) { post level(u) := high }`)
  expect(acf.clauses).toMatchObject([{ dynamic: false }])
  expect(definitions).toEqual([])
})

describe('warnings', () => {
  test('a model with no access rule falls back on all its commands', () => {
    const text = `set U = { ann } set Role = { a, b } relation ua(U, Role) = { (ann, a) }
      command give(u: U) { pre (u, a) in ua  post add (u, b) to ua }`
    expect(tailorText(text)).toMatchObject({ acf: { commands: [] }, warnings: [{ kind: 'no-access-rule' }] })
    expect(definitionNames(text)).toEqual(['(r)-safety'])
  })

  test.for([
    ['@RR static  relation roleTrans', '@LS static relation roleTrans', 'it is a relation, not a set'],
    ['@ES dynamic set E', '@LS dynamic set E', '`create` creates members of it'],
    ['@AR static  map allow', '@RR static map allow', 'no command that changes a label consults it'],
    ['@AR static  map allow', '@LA static map allow', 'not about an entity set'],
    ['@LS static  set U', '@LS dynamic set U', 'no command changes it'],
    ['model Selx', '@LA static map home(E) -> T', 'it loses whatever `remove` destroys'],
    ['model Selx', '@AR static relation unused(T, C)', 'no condition of a command consults it'],
  ])('%s written as %s', ([from, to, objection]) => {
    expect(warnings(SELX.replace(from, to)).join('\n')).toContain(objection)
  })

  test('commands that can never run, also through one another', () => {
    const found = warnings(`${HRU}
      state { R = { a, b, c } }  set Nobody
      command first(s: S, o: O) { pre a in acm(s, o)  post add b to acm(s, o) }
      command second(s: S, o: O) { pre b in acm(s, o)  post add a to acm(s, o) }
      command idle(n: Nobody) { }
      command torn(s: S, o: O) { pre own in acm(s, o)  pre own not in acm(s, o) }
      internal command needsC(s: S, o: O) { pre c in acm(s, o) }
      command helpsItself(s: S, o: O) { post add c to acm(s, o)  do needsC(s, o) }`)
    const names = found.flatMap((message) => /^`(\w+)` can never run/.exec(message)?.[1] ?? [])
    expect(names.sort()).toEqual(['first', 'idle', 'second', 'torn'])
  })
})
