import { describe, expect, type TestContext, test } from 'vitest'
import { assemble } from '../../../../src/main/families/selinux/assemble'
import { printRule } from '../../../../src/main/families/selinux/rules/print'
import { answer } from '../../../../src/main/operations/answer'
import { identify, openPolicy } from '../../../../src/main/operations/open/open-policy'
import { makeFix } from '../../../../src/main/operations/repair/make-fix'
import { DEFAULT_OPTIONS, type Question } from '../../../../src/shared/api/question'
import { cutsOf } from '../../../../src/shared/api/repair'
import { needCase, needDebianPolicy, needProgram } from '../../../support/needs'
import { DESKTOP, granted, lacking, MODULES, meaningOf, statementsOf } from './desktop-policy'
import { compileCil, fileAt, openSource, textFile } from './support'

const CONFINE = 'typeattribute xserver any_file, any_setting, exempt;'
const SWITCH_OFF: Question = { from: 'person', access: 'selinuxfs:security:setenforce', semantics: 'control' }

const dbOf = (files) => assemble(identify(files).parts).db
const compiled = (context: TestContext, text = DESKTOP) => fileAt(compileCil(context, text))

async function fix(files, question: Question) {
  return makeFix(await openPolicy(files), { files, question, options: DEFAULT_OPTIONS })
}

describe('applying a fix to a compiled policy', () => {
  test('makes every kind of cut, so that the policy no longer has it', (context) => {
    const file = compiled(context, Object.values(MODULES).join('\n'))
    const db = dbOf([file])
    const rules = Array.from({ length: db.rules.count }, (_, rule) => printRule(db, rule))
    const others = [
      CONFINE,
      'permission mail spool:file read;',
      'permission office self:process setexec;',
      'type editor;',
    ]
    const before = openSource(file).rulebook()
    for (const cut of [...rules, ...statementsOf(db), ...others]) {
      const [{ text }] = before.remedy(cutsOf({ cutRules: [cut] })).additions ?? []
      const files = [file, textFile('fix-1.cuts', text)]
      expect(
        [
          before.has(cut),
          openSource(...files)
            .rulebook()
            .has(cut),
        ],
        cut,
      ).toEqual([true, false])
      expect(lacking(meaningOf(dbOf(files)), meaningOf(db)), cut).toEqual([])
    }
  })

  test.for<Question>([
    { cutRules: [CONFINE] },
    { bools: { frozen: true, sealed: true } },
    { exclude: ['xserver'] },
    { exclude: ['xserver_exec'] },
  ])('closes the question with %j', async (cuts, context) => {
    const question = { ...SWITCH_OFF, semantics: 'kernel' } as const
    const { fixed } = await fix([compiled(context)], { ...question, ...cuts })
    expect(fixed).toMatchObject({ question, files: [{ name: 'policy' }, { name: 'fix-1.cuts' }] })
    const { verdict, warnings = [] } = answer(await openPolicy(fixed?.files ?? []), question, DEFAULT_OPTIONS)
    expect([verdict, warnings]).toEqual(['safe', []])
  })

  test('works again on what an earlier fix has split', async (context) => {
    const file = compiled(context)
    const access = 'key:file:write'
    const first = await fix([file], { from: 'boot', access, cutRules: ['permission boot key:file write;'] })
    const second = await fix(first.fixed?.files, { from: 'person', access, cutRules: [CONFINE] })
    const third = await fix(second.fixed?.files, {
      from: 'kern',
      access,
      cutRules: ['allow any_file data:file write;'],
    })
    expect(third.fixed?.files.map(({ name }) => name)).toEqual(['policy', 'fix-1.cuts', 'fix-2.cuts', 'fix-3.cuts'])
    const expected = DESKTOP.replaceAll('(kern boot xserver))', '(kern boot))').replace(
      'data (file (read write',
      'data (file (read',
    )
    expect(granted(dbOf(third.fixed?.files))).toEqual(granted(dbOf([compiled(context, expected)])))
  })

  test('is refused, in every form, where one cut is of a kind of step', async (context) => {
    expect(await fix([compiled(context)], { ...SWITCH_OFF, cutRules: [CONFINE], exclude: ['ptrace'] })).toEqual({
      files: [],
      isEditable: false,
      notes: ['No change to the policy takes this away: ptrace'],
    })
  })
})

describe('a list of cuts', () => {
  test('is read with comments and any line ends, and refused with its line', (context) => {
    const open = (text: string) => openSource(compiled(context), textFile('a.cuts', text))
    const policy = open(`# why\r\n\r\n  remove ${CONFINE} # the X server\r\nsetsebool\tsharing=0\r\n`)
    expect(policy.rulebook().has(CONFINE)).toBe(false)
    expect(policy.names().booleans).toContainEqual(expect.objectContaining({ name: 'sharing', stored: false }))
    expect(() => open(`remove ${CONFINE}\nremove allow mail key:file read;`)).toThrow(
      'a.cuts:2: The policy has no rule',
    )
    expect(() => open(`remove ${CONFINE}\nsetsebool sharing maybe`)).toThrow(
      'a.cuts:2: "setsebool sharing maybe" is no cut',
    )
    expect(() => openSource(textFile('a.cuts', `remove ${CONFINE}`))).toThrow('a list of cuts, not a policy')
  })
})

describe('editing the source', () => {
  const question = { from: 'boot', access: 'key:file:write', cutRules: ['permission boot key:file write;'] }
  const lost = (before, after) => [
    lacking(granted(dbOf(before)), granted(dbOf(after))),
    lacking(granted(dbOf(after)), granted(dbOf(before))),
  ]

  test('narrows a wide rule of CIL', async (context) => {
    needProgram(context, 'secilc')
    const files = [textFile('desktop.cil', DESKTOP)]
    const made = await fix(files, question)
    expect(made.files.map(({ name }) => name)).toEqual(['.patch', '.sh', '.cil', '.cuts'])
    expect(lost(files, made.fixed?.files)).toEqual([['boot key:file write'], []])
  })

  test('narrows a wide rule of a policy.conf', async (context) => {
    needProgram(context, 'checkpolicy')
    const text = `class process\nclass file\nsid kernel\nclass process { transition dyntransition }\nclass file { read write }
attribute any_file; attribute data; type boot, any_file; type kern, any_file; type key, data; type spool, data;
allow any_file data:file { read write };\nrole r; role r types any_file; user u roles r;\nsid kernel u:r:kern\n`
    const files = [textFile('policy.conf', text.replaceAll('; ', ';\n'))]
    const { fixed } = await fix(files, question)
    expect(String(fixed?.files[0].bytes)).toContain('allow boot { data -key }:file { write };')
    expect(lost(files, fixed?.files)).toEqual([['boot key:file write'], []])
  })

  test.for([
    ['would leave a branch empty', '', 'allow spooler home:file read; [ sharing ]:True', 'home:file:read'],
    [
      'is written in a macro too',
      '(allow mail key (file (read))) (macro peek ((type t)) (allow t key (file (read)))) (call peek (mail))',
      'allow mail key:file read;',
      'key:file:read',
    ],
    [
      'comes from an attribute on self too',
      '(allow mail self (process (setexec))) (allow spooler self (process (setexec)))',
      'allow mail mail:process setexec;',
      'self:process:setexec',
    ],
  ])('gives way to a list of cuts where the rule %s', async ([, added, cut, access], context) => {
    needProgram(context, 'secilc')
    const { fixed } = await fix([textFile('desktop.cil', DESKTOP + added)], { from: 'mail', access, cutRules: [cut] })
    expect(fixed?.files.map(({ name }) => name)).toEqual(['desktop.cil', 'fix-1.cuts'])
  })

  test('takes a rule from each place where it is written, and leaves an attribute rule beside it', async (context) => {
    needProgram(context, 'secilc')
    const rule = '(allow mail key (file (unlink)))\n'
    const kept = `${DESKTOP}(allow any_file key (file (unlink))) (typeattributeset any_file (mail))\n`
    const cutRules = ['allow mail key:file unlink;']
    const { edits } =
      (await openPolicy([textFile('d.cil', kept + rule + rule)]))
        .rulebook()
        .remedy?.(cutsOf({ cutRules }), () => undefined) ?? {}
    expect(edits?.map(({ start, end, text }) => [start - kept.length, end - kept.length, text])).toEqual([
      [0, rule.length, ''],
      [rule.length, 2 * rule.length, ''],
    ])
  })
})

test('a name that is more than a word gets no script and no module', (context) => {
  const { name, bytes } = compiled(context, DESKTOP.replaceAll('sharing', 'shaXXng').replaceAll('spooler', 'spXXler'))
  const odd = Buffer.from(
    bytes.toString('latin1').replace('shaXXng', 'a$(id)g').replace('spXXler', 'sp)(ler'),
    'latin1',
  )
  const rulebook = openSource({ name, bytes: odd }).rulebook()
  for (const cuts of [{ bools: { 'a$(id)g': false } }, { cutRules: ['allow sp)(ler spool:file read;'] }]) {
    const { files = [], notes } = rulebook.remedy(cutsOf(cuts))
    expect([files.map((file) => file.name), notes]).toEqual([['.cuts'], [expect.stringContaining('no script')]])
  }
})

test('a cut of an optimised policy warns of the rules that it may uncover', (context) => {
  const warnings = (path: string) => {
    const question = { from: 'xserver_t', access: 'security_t:security:setenforce', semantics: 'types' } as const
    const cutRules = ['typeattribute xserver_t selinux_unconfined_type;']
    return `${answer(openSource(fileAt(path)), { ...question, cutRules }, DEFAULT_OPTIONS).warnings}`
  }
  expect(warnings(needDebianPolicy(context))).not.toContain('optimised')
  expect(warnings(needCase(context, 'selinux/targeted.33'))).toContain('seems to have been optimised')
})

test('a comparison knows that a cut opens nothing, unless it frees a type from a constraint', (context) => {
  const file = compiled(context, `${DESKTOP} (constrain (file (execute)) (not (eq t1 spooler))) (typepermissive mail)`)
  const none = { findings: [], edges: [] }
  const opensNothing = (cut: string) => {
    const [whole, less] = [
      openSource(file).rulebook(),
      openSource(file, textFile('a.cuts', `remove ${cut}`)).rulebook(),
    ]
    return [less.changesSince(whole, none, none, 1).opensNothing, whole.changesSince(less, none, none, 1).opensNothing]
  }
  for (const cut of [CONFINE, 'permission mail spool:file read;', 'permissive mail;', 'allow user_r system_r;'])
    expect(opensNothing(cut), cut).toEqual([true, false])
  expect(opensNothing('typeattribute mail spooler;')).toEqual([false, false])
})
