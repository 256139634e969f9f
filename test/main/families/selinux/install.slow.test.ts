import { execFileSync } from 'node:child_process'
import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import type { PolicyDb } from '../../../../src/main/families/selinux/binary/policy-db'
import { withoutRules } from '../../../../src/main/families/selinux/rulebook/cut-rules'
import { printRule } from '../../../../src/main/families/selinux/rules/print'
import { RuleIndex } from '../../../../src/main/families/selinux/rules/rule-index'
import { SelinuxPolicy } from '../../../../src/main/families/selinux/selinux-policy'
import { answer } from '../../../../src/main/operations/answer'
import { openPolicy } from '../../../../src/main/operations/open/open-policy'
import { makeFix } from '../../../../src/main/operations/repair/make-fix'
import { DEFAULT_OPTIONS, type Question } from '../../../../src/shared/api/question'
import { type Cut, cutsOf } from '../../../../src/shared/api/repair'
import { needProgram } from '../../../support/needs'
import { openPaths } from '../../../support/small-selinux'
import { DESKTOP, granted, lacking, MODULES, meaningOf, statementsOf } from './desktop-policy'
import { privateStore } from './private-store'
import { fileAt } from './support'

const SLOW = { timeout: 900_000 }
const CONFINE = 'typeattribute xserver any_file, any_setting, exempt;'

function scriptFor(db: PolicyDb, question: Question) {
  const { files } = new SelinuxPolicy(db).rulebook().remedy(cutsOf(question))
  return files?.find(({ name }) => name === '.sh')?.text as string
}

const cutIn = (db: PolicyDb, cutRules: string[]) => withoutRules(new RuleIndex(db), cutRules).db

function differences(installed: PolicyDb, expected: PolicyDb) {
  const [is, should] = [meaningOf(installed), meaningOf(expected)]
  return { more: lacking(is, should), less: lacking(should, is) }
}

describe('a saved script, run with semodule', () => {
  test('takes away just what each cut does, and its undo gives that back', SLOW, (context) => {
    const store = privateStore(context, MODULES)
    const [db, listing] = [store.db(), store.listing()]
    const rules = Array.from({ length: db.rules.count }, (_, rule) =>
      printRule(db, rule, db.rules.data[rule] & -db.rules.data[rule]),
    )
    const cuts = [
      ...rules.filter((rule) => /office|confined|editor|viewer|spooler|helper|domain/.test(rule)),
      ...statementsOf(db),
      CONFINE,
      'typeattribute paper data;',
      'permission xserver spool:file { read write };',
      'permission editor paper:file { read write };',
      'permission viewer data:file { read unlink };',
      'permission office self:process setexec;',
      'permission spooler domain:process signal;',
      'permission person self:process signal;',
    ]
    expect(cuts.length).toBeGreaterThan(30)
    for (const cut of cuts) {
      expect(store.install('fix', scriptFor(db, { cutRules: [cut] })), cut).toMatchObject({ status: 0 })
      expect.soft(differences(store.db(), cutIn(db, [cut])), cut).toEqual({ more: [], less: [] })
      expect(store.undo('fix').status).toBe(0)
    }
    expect([store.listing(), differences(store.db(), db)]).toEqual([listing, { more: [], less: [] }])
  })

  test('allows no more than was checked where a type leaves an attribute, or goes altogether', SLOW, (context) => {
    const store = privateStore(context, MODULES)
    const db = store.db()
    for (const cut of ['typeattribute viewer office;', 'type editor;', 'type viewer;', 'type mail;', 'type paper;']) {
      expect(store.install('fix', scriptFor(db, { cutRules: [cut] })), cut).toMatchObject({ status: 0 })
      const { more, less } = differences(store.db(), cutIn(db, [cut]))
      expect.soft(more, cut).toEqual([])
      expect
        .soft(
          less.filter((line) => !line.includes(cut.split(/[ ;]/)[1])),
          cut,
        )
        .toEqual([])
      store.undo('fix')
    }
  })

  test('goes on top of earlier fixes, and makes cuts that overlap', SLOW, (context) => {
    const store = privateStore(context, MODULES)
    const first = store.db()
    let db = first
    const fixes = [
      [
        'permission kern key:file write;',
        'permission mail any_file:process signal;',
        'permission print spool:file read;',
      ],
      [
        CONFINE,
        'allow any_file data:file read;',
        'permission xserver home:file read;',
        'allow spooler spool:file read;',
      ],
      [
        'permission boot spool:file write;',
        'permission person any_file:process signal;',
        'typeattribute boot any_file;',
      ],
    ]
    for (const [at, cutRules] of fixes.entries()) {
      expect(store.install(`fix-${at}`, scriptFor(db, { cutRules }))).toMatchObject({ status: 0 })
      db = cutIn(db, cutRules)
      expect(differences(store.db(), db), `fix ${at}`).toEqual({ more: [], less: [] })
    }
    for (const at of [2, 1, 0]) store.undo(`fix-${at}`)
    expect(differences(store.db(), first)).toEqual({ more: [], less: [] })
  })

  test('sets booleans after the modules, and those that forbid changes last and at once', (context) => {
    const store = privateStore(context, MODULES)
    const script = scriptFor(store.db(), { bools: { frozen: true, sharing: false, sealed: true }, cutRules: [CONFINE] })
    expect(store.install('fix', script, '--dry-run')).toMatchObject({
      status: 0,
      changes: [],
      stdout: expect.stringContaining('+(typeattributeset any_file (and (kern boot xserver) (not (.xserver))))'),
    })
    expect(store.install('fix', script).changes).toEqual([
      'semodule -X 400 -i base.cil -X 400 -i office.cil',
      'setsebool -P sharing off',
      'setsebool -P frozen=on sealed=on',
    ])
    expect(store.install('fix', script)).toMatchObject({
      status: 1,
      changes: [],
      stderr: expect.stringContaining('already'),
    })
    expect(store.undo('fix').changes).toEqual([
      'setsebool -P frozen=off sharing=off sealed=off',
      'semodule -X 400 -r base -X 400 -r office',
    ])
  })

  test('changes nothing where it cannot make every cut', (context) => {
    const store = privateStore(context, {
      base: DESKTOP,
      macros: '(macro peek ((type who)) (allow who key (file (read)))) (call peek (mail))',
    })
    const listing = store.listing()
    const other = privateStore(context, MODULES).db()
    const refusal = (db: PolicyDb, question: Question) => {
      const { status, stderr } = store.install(
        'fix',
        scriptFor(db, { ...question, cutRules: [CONFINE, ...(question.cutRules ?? [])] }),
      )
      expect([status, store.listing(), existsSync(join(store.root, 'fix-undo.sh'))]).toEqual([1, listing, false])
      return stderr
    }
    expect(refusal(store.db(), { cutRules: ['allow mail key:file read;'] })).toContain(
      'macro peek, at line 1 of the module macros',
    )
    expect(refusal(other, { cutRules: ['permissive viewer;'] })).toContain('No enabled module declares viewer')
    expect(refusal(other, { cutRules: ['allow user_r user_r;'] })).toContain(
      'No enabled module has: allow user_r user_r;',
    )
    store.program('setsebool', 'exit 1')
    expect(refusal(store.db(), { bools: { sharing: false } })).toContain('The fix was taken back')
  })

  test('disables a module where the policy was read from the store', async (context) => {
    const store = privateStore(context, {
      base: DESKTOP,
      game: `(type game) (type game_exec) (roletype user_r game) (allow game game_exec (file (entrypoint)))
        (allow person game_exec (file (execute))) (allow person game (process (transition)))
        (typetransition person game_exec process game) (allow game key (file (unlink)))`,
      scores: '(optional scores (allow game spool (file (write))))',
    })
    const question = { from: 'person', access: 'key:file:unlink' }
    const policy = await openPaths(store.modulesFolder)
    const offered = policy.rulebook().switches(answer(policy, question, DEFAULT_OPTIONS))
    const cut = offered.find(({ name }) => name.startsWith('module')) as Cut
    expect(cut).toMatchObject({ name: 'module game;', action: 'Disable' })
    expect(answer(policy, { ...question, cutRules: [cut.name] }, DEFAULT_OPTIONS).verdict).toBe('safe')
    expect(() => answer(policy, { ...question, cutRules: ['module base;'] }, DEFAULT_OPTIONS)).toThrow(
      'module game requires it',
    )

    const { files = [], edits } = policy.rulebook().remedy?.([cut], () => undefined) ?? {}
    expect([edits, store.install('fix', files[0].text).changes]).toEqual([undefined, ['semodule -d game']])
    const verdict = async () => answer(await openPaths(store.kernelPolicy), question, DEFAULT_OPTIONS).verdict
    expect(await verdict()).toBe('safe')
    store.undo('fix')
    expect(await verdict()).toBe('unsafe')
  })
})

test('on Debian, a saved fix installs, closes the exposure, and is undone', SLOW, async (context) => {
  const store = privateStore(context, 'debian')
  const [listing, before] = [store.listing(), store.db()]
  const question = { from: 'user_t', access: 'security_t:security:setenforce', semantics: 'control' } as const
  const files = [fileAt(store.kernelPolicy)]
  const policy = await openPolicy(files)
  const options = { ...DEFAULT_OPTIONS, timeoutSeconds: 600 }
  const confine = policy
    .rulebook()
    .switches(answer(policy, question, options))
    .filter(({ name }) => name.startsWith('typeattribute xserver_t'))
  expect(confine).toMatchObject([{ name: expect.stringMatching(/files_unconfined_type.*selinux_unconfined_type/) }])
  // The private store has no kernel whose booleans could be set.
  const rest = [
    'allow xserver_t xserver_t:capability sys_module; [ secure_mode_insmod ]:False',
    'allow xserver_t unconfined_t:process transition;',
    'permission xserver_t memory_device_t:chr_file write;',
    'permission user_t xserver_exec_t:file execute;',
    'allow user_t xserver_t:process transition;',
    'allow user_wm_t xserver_t:process transition;',
    ...['sysadm', 'staff'].flatMap((user) =>
      ['screen', 'ssh_agent'].map((helper) => `allow ${user}_${helper}_t ${user}_t:process transition;`),
    ),
  ]
  const cutRules = [confine[0].name, ...rest]
  const made = await makeFix(policy, { files, question: { ...question, cutRules }, options })
  expect(made.isEditable).toBe(true)

  const script = made.files.find(({ name }) => name === '.sh')?.text as string
  expect(store.install('fix', script)).toMatchObject({
    status: 0,
    changes: [expect.stringContaining('-X 400 -i xserver.cil')],
  })
  const installed = await openPaths(store.kernelPolicy)
  expect(answer(installed, question, options).verdict).toBe('safe')
  const sesearch = ['-A', '-s', 'xserver_t', '-c', 'security', '-p', 'setenforce', store.kernelPolicy]
  expect(execFileSync(needProgram(context, 'sesearch'), sesearch, { encoding: 'utf8' })).toBe('')
  const watched = ['xserver_t', 'user_t', 'ifplugd_t', 'staff_screen_t']
  const [is, should] = [store.db(), cutIn(before, cutRules)].map((db) => granted(db, {}, watched))
  expect(lacking(is, should)).toEqual([])
  expect(lacking(should, is).filter((line) => !line.startsWith('xserver_t xserver_t:'))).toEqual([])

  expect(store.undo('fix').status).toBe(0)
  expect(store.listing()).toBe(listing)
  expect(readFileSync(store.kernelPolicy).equals(files[0].bytes)).toBe(true)
})
