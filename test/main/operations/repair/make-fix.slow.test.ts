import { applyPatch } from 'diff'
import { describe, expect, test } from 'vitest'
import { answer } from '../../../../src/main/operations/answer'
import { openPolicy } from '../../../../src/main/operations/open/open-policy'
import { makeFix } from '../../../../src/main/operations/repair/make-fix'
import { findRepair } from '../../../../src/main/operations/repair/repair'
import { runnableCommands } from '../../../../src/main/operations/repair/runnable'
import { DEFAULT_OPTIONS, type Question } from '../../../../src/shared/api/question'
import type { Repair } from '../../../../src/shared/api/repair'
import { breadthFirst } from '../../../support/breadth-first'
import { needProgram } from '../../../support/needs'
import { randomModel } from '../../analysis/soundness/random-model'

const fileOf = (name: string, text: string) => ({ name, bytes: Buffer.from(text) })
const cutsIn = ({ fixes }: Repair) => fixes.map(({ cuts }) => cuts.map(({ name }) => name).sort())

async function fix(name: string, text: string, question: Question) {
  const files = [fileOf(name, text)]
  const made = await makeFix(await openPolicy(files), { files, question, options: DEFAULT_OPTIONS })
  const saved = (ending: string) => made.files.find((file) => file.name === ending)?.text
  return { ...made, saved, text: made.fixed && String(made.fixed.files[0].bytes) }
}

const LIBRARY = `
static set Person = { ann, guest }
static set Member within Person = { ann }
set Book
relation lent(Book, Person)
relation renewed(Book, Person)
command stock(new b: Book) { post add (b, ann) to lent }
command renew(b: Book, p: Person) { pre (b, p) in lent  post add (b, p) to renewed }
command passOn(b: Book, p: Person, q: Person) { pre (b, p) in renewed  post add (b, q) to lent }
leak guestHasBook { exists b: Book | (b, guest) in lent }
leak renewal { exists b: Book | (b, ann) in renewed }
leak nonsense { guest in Member }
`

describe('ranking and keeping', () => {
  const repair = async (text: string, leak: string, ...keep: string[]) =>
    findRepair(await openPolicy([fileOf('policy', text)]), { leak }, DEFAULT_OPTIONS, {
      keep: keep.map((name) => ({ name, question: { leak: name } })),
    })

  test('the cut that takes least away comes first, and the others say what they take', async () => {
    const found = await repair(LIBRARY, 'guestHasBook')
    expect(cutsIn(found)).toEqual([['passOn'], ['renew'], ['stock']])
    expect(found.fixes.map(({ loses }) => loses)).toEqual([[], ['passOn'], ['renew', 'passOn']])
  })

  test('no fix takes away what is to be kept', async () => {
    expect(cutsIn(await repair(LIBRARY, 'guestHasBook', 'renewal'))).toEqual([['passOn']])
    const hopeless = await repair(LIBRARY, 'renewal', 'guestHasBook')
    expect(hopeless.fixes).toEqual([])
    expect(hopeless.summary).toContain('keeps guestHasBook possible')
    await expect(repair(LIBRARY, 'renewal', 'nonsense')).rejects.toThrow('nonsense cannot be kept')
  })

  test('cuts that are harmless alone are not made together', async () => {
    const text = `Roles A B C Bad Good Boss ; Users u ; UA <u,Boss> ; CR ;
      CA <Boss,TRUE,A> <Boss,TRUE,B> <Boss,A,Good> <Boss,B,Good> <Boss,A,C> <Boss,B,C> <Boss,C,Bad> <Boss,C&A,Bad> <Boss,C&B,Bad> ;
      Goal Bad ; Goal Good ;`
    const policy = await openPolicy([fileOf('policy', text)])
    const { fixes } = await repair(text, 'goal', 'goal2')
    expect(fixes.length).toBeGreaterThan(0)
    for (const { question } of fixes) {
      const verdicts = ['goal', 'goal2'].map((name) => {
        const { model, leak } = policy.pose({ ...question, leak: name })
        return breadthFirst(model, leak, { maxStates: 1000, deadline: Date.now() + 20_000 }).verdict
      })
      expect(verdicts).toEqual(['safe', 'unsafe'])
    }
  })

  test('on random models, every command of a witness is among those that can run', async () => {
    let seen = 0
    for (let seed = 0; seed < 60; seed++) {
      const policy = await openPolicy([fileOf('model.acm', randomModel(seed).text)])
      const { model } = policy.pose({})
      const { witness = [] } = answer(policy, {}, { ...DEFAULT_OPTIONS, timeoutSeconds: 0.1 })
      for (const { command } of witness) expect(runnableCommands(model), `seed ${seed}`).toContain(command)
      seen += witness.length
    }
    expect(seen).toBeGreaterThan(3)
  })
})

describe('making a fix', () => {
  test('a patch applies to the file as it was saved, with its mark and line ends', async () => {
    const text = `\ufeff${LIBRARY.replaceAll('\n', '\r\n')}`
    const made = await fix('library.acm', text, { leak: 'guestHasBook', exclude: ['passOn'] })
    expect(made.text).toBe(text.replace(/command passOn.*\r\n/, ''))
    expect(applyPatch(text, made.saved('.patch') as string, { autoConvertLineEndings: false })).toBe(made.text)
    expect(made.fixed?.question).toEqual({ leak: 'guestHasBook' })
  })

  test('several facts go from one line', async () => {
    const text =
      'static set U = { a, b, c }\nrelation r(U, U) = { (a, b), (b, c), (a, c) }\nleak l { exists u: U | (u, c) in r }\n'
    const made = await fix('m.acm', text, { cutRules: ['(b, c) in r', '(a, c) in r'] })
    expect(made.text).toContain('= { (a, b) }\n')
  })

  test('an ARBAC entry goes from each place where it is written', async () => {
    const text = (rules: string) => `Roles A B Boss ;\nUsers u ;\nUA <u,Boss> ;\nCR ;\nCA ${rules};\nGoal B ;\n`
    const made = await fix('p.arbac', text('<Boss,A&Boss,B> <Boss,TRUE,A> < Boss, Boss&A, B >'), {
      cutRules: ['CA <Boss,A&Boss,B>'],
    })
    expect(made.text).toBe(text('<Boss,TRUE,A> '))
  })

  test('edits that leave the leak open are not offered', async () => {
    const made = await fix('library.acm', LIBRARY, { leak: 'renewal', exclude: ['passOn'] })
    expect(made).toMatchObject({
      isEditable: false,
      files: [],
      notes: [expect.stringContaining('the answer is unsafe')],
    })
  })

  const CIL = `(class process (transition sigchld setexec)) (class file (execute entrypoint)) (classorder (process file))
(sid kernel) (sidorder (kernel)) (sensitivity s0) (sensitivityorder (s0)) (user u) (role r) (userrole u r)
(userlevel u (s0)) (userrange u ((s0) (s0))) (sidcontext kernel (u r a ((s0) (s0))))
(type a) (type b) (type c) (type d) (type x) (roletype r a) (roletype r b) (roletype r c) (roletype r d)
(allow a self (process (setexec))) (allow a x (file (execute)))
(allow b x (file (entrypoint))) (allow c x (file (entrypoint))) (allow d x (file (entrypoint)))
(allow a b (process (transition sigchld))) ; for the helper
(boolean lax true)
(booleanif lax (true (allow a c (process (transition)))))
(macro enter ((type to)) (allow a to (process (transition))))
(call enter (d))
`
  const ask = (reach: string, cuts: Question) => fix('p.cil', CIL, { from: 'a', reach, semantics: 'kernel', ...cuts })

  test('SELinux source is edited where the rule is written out, and there are commands and CIL', async (context) => {
    needProgram(context, 'secilc')
    const rule = await ask('b', { cutRules: ['allow a b:process transition;'] })
    expect(rule.text).toBe(CIL.replace('(transition sigchld))) ;', '(sigchld))) ;'))
    expect(rule.saved('.cil')).toMatch(/^\(deny a b \(process \(transition\)\)\)$/m)
    const boolean = await ask('c', { bools: { lax: false } })
    expect(boolean.text).toBe(CIL.replace('lax true', 'lax false'))
    expect(boolean.saved('.sh')).toMatch(/^setsebool -P lax off$/m)
    const inMacro = await ask('d', { cutRules: ['allow a d:process transition;'] })
    expect([inMacro.text, inMacro.fixed?.files[1].name]).toEqual([CIL, 'fix-1.cuts'])
  })
})
