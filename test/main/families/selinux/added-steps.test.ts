// A step that a user adds to `control` is one .acm file, and every operation follows it.

import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { answer, answerReach } from '../../../../src/main/operations/answer'
import { audit } from '../../../../src/main/operations/audit/audit'
import { openPolicy } from '../../../../src/main/operations/open/open-policy'
import { findRepair } from '../../../../src/main/operations/repair/repair'
import { findRoutes } from '../../../../src/main/operations/routes/routes'
import { offerMoves } from '../../../../src/main/operations/step/offer-moves'
import { verify } from '../../../../src/main/operations/verify'
import { who } from '../../../../src/main/operations/who/who'
import { DEFAULT_OPTIONS as options, type Question } from '../../../../src/shared/api/question'
import { needDebianPolicy, ROOT } from '../../../support/needs'
import { fileAt, SAMPLE, textFile } from './support'

/** Nothing in the sample leads from the thumbnailer to the database's administrator. */
const STEPS = `
command injectSql(writer: Context, admin: Context) {
  by    typeOf(writer)
  takes victim
  pre   writer in controlled and may(writer, "backup_script_t", "file", "append")
  pre   typeOf(admin) = "dbadm_t"
  do    takeOver(admin)
}`
const RULE = 'allow thumbnail_t backup_script_t:file append;'
const QUESTION = { from: 'webshop_t', reach: 'dbadm_t' }

const shop = fileAt(`${SAMPLE}.33`)
const withSteps = (text: string) => openPolicy([shop, textFile('steps.acm', text)])
const [plain, policy] = await Promise.all([openPolicy([shop]), withSteps(STEPS)])
const ask = (more: Question = {}) => answer(policy, { ...QUESTION, ...more }, options)

describe('an added step', () => {
  test('is in the witness with its cost, its words and its rule, and verify needs the file', () => {
    expect(answer(plain, { ...QUESTION, semantics: 'control' }, options).verdict).toBe('safe')
    const { witness, question, ...result } = ask()
    expect(result).toMatchObject({ verdict: 'unsafe', exploits: 1, victims: 1 })
    expect(witness[1]).toMatchObject({
      takes: 'victim',
      summary: 'thumbnail_t takes the added step injectSql and runs code as dbadm_t',
      because: ['# the added step injectSql', RULE],
    })
    expect([policy, plain].map((each) => verify(each, question, witness).valid)).toEqual([true, false])
  })

  test('is stopped by --exclude, --trust and a cut of its rule', () => {
    const limits = [
      { exclude: ['injectSql'] },
      { trust: ['thumbnail_t'] },
      { cutRules: [RULE] },
      { trust: ['mailer_t'] },
    ]
    expect(limits.map((each) => ask(each).verdict)).toEqual(['safe', 'safe', 'safe', 'unsafe'])
  })

  test('is followed by reach, who and the audit', () => {
    expect(answerReach(policy, { from: 'webshop_t' }, options).reached.dbadm_t).toBe(2)
    expect(who(policy, { reach: 'dbadm_t' }, options).who).toMatchObject({ thumbnail_t: 1, webshop_t: 2 })
    const { findings } = audit(policy, { question: { from: 'thumbnail_t', reach: 'dbadm_t' }, options })
    expect(findings[0]).toMatchObject({ route: ['dbadm_t'], victims: 1, steps: 1 })
  })

  test('is followed by routes, stepping and repair', () => {
    const routes = findRoutes(policy, { subject: { question: QUESTION }, options })
    expect(JSON.stringify(routes)).toContain('"label":"injectSql"')
    const inputs = ask()
      .witness.slice(0, 1)
      .map(({ command, args }) => ({ command, args }))
    const { moves } = offerMoves(policy, { revisionId: 1, question: QUESTION, inputs })
    expect(moves[0]).toMatchObject({ isLeak: true, type: 'dbadm_t', how: 'injectSql, which takes a victim' })
    const { fixes } = findRepair(policy, QUESTION, options)
    expect(fixes.map(({ cuts }) => cuts.map(({ name }) => name))).toContainEqual([RULE])
  })

  test('is never passed over by another semantics', () => {
    for (const semantics of ['kernel', 'types'] as const) {
      expect(() => ask({ semantics })).toThrow('would pass over injectSql')
      expect(() => who(policy, { reach: 'dbadm_t', semantics }, options)).toThrow('would pass over injectSql')
    }
  })

  test('counts against the limit on exploits, in a replay too', async () => {
    const flawed = await withSteps(STEPS.replace('victim', 'exploit'))
    const { witness, question } = answer(flawed, QUESTION, options)
    expect(answer(flawed, { ...QUESTION, maxExploits: 1 }, options).verdict).toBe('safe')
    expect([1, 2].map((maxExploits) => verify(flawed, { ...question, maxExploits }, witness).valid)).toEqual([
      false,
      true,
    ])
  })

  test('can plant a file for a built-in step, from any member of an attribute', async () => {
    const uploading = await withSteps(`command upload(c: Context, f: Label) {
      pre c in controlled and (typeOf(c), "web_domain") in hasAttribute and fileType(f) = "backup_script_t"
      do plantFile(f) }`)
    const { witness } = answer(uploading, { from: 'mailer_t', reach: 'backup_t' }, options)
    expect(witness.map(({ command }) => command)).toEqual(['upload', 'await'])
    expect(who(uploading, { reach: 'backup_t' }, options).who).toMatchObject({ mailer_t: 2, plugin_t: 2 })
  })
})

test.for([
  ['"dbadm_t"', '"dbadm"', 'did you mean `dbadm_t`'],
  ['"dbadm_t"', '"httpd_t"', 'alias of `webshop_t`'],
  ['"dbadm_t"', '"web_domain"', 'it is an attribute'],
  ['"append"', '"signal"', 'has no such permission'],
  ['and may(', 'and not may(', 'needs a permission to be missing'],
  ['writer in controlled', '(writer, admin, none) in mayTransition', 'only for the built-in steps'],
  ['do    takeOver(admin)', 'post add admin to controlled', 'do takeOver'],
])('%s written as %s is refused', async ([right, wrong, message]) => {
  await expect(withSteps(STEPS.replace(right, wrong))).rejects.toThrow(message)
})

test('the example in the manual opens a route on Debian’s policy', { timeout: 60_000 }, async (context) => {
  const [, example] = /```acm\n(.*?)```/s.exec(readFileSync(join(ROOT, 'docs/selinux.md'), 'utf8'))
  const debian = await openPolicy([fileAt(needDebianPolicy(context)), textFile('services.acm', example)])
  const { witness } = answer(debian, { from: 'systemd_logind_t', reach: 'initrc_t' }, options)
  expect(witness.map(({ command }) => command)).toEqual(['startService'])
})
