import { describe, expect, type TestContext, test } from 'vitest'
import { readPolicy } from '../../../../src/main/families/selinux/binary/read-policy'
import { withoutRules } from '../../../../src/main/families/selinux/rulebook/cut-rules'
import { RuleIndex } from '../../../../src/main/families/selinux/rules/rule-index'
import { SelinuxPolicy } from '../../../../src/main/families/selinux/selinux-policy'
import { answer } from '../../../../src/main/operations/answer'
import { DEFAULT_OPTIONS, type Question } from '../../../../src/shared/api/question'
import type { Cut } from '../../../../src/shared/api/repair'
import { DESKTOP, granted, lacking } from './desktop-policy'
import { compileCil, fileAt } from './support'

const CONFINE = 'typeattribute xserver any_file, any_setting, exempt;'
const CONFINED = DESKTOP.replaceAll('(kern boot xserver))', '(kern boot))')
const SWITCH_OFF: Question = { from: 'person', access: 'selinuxfs:security:setenforce', semantics: 'control' }

const compiled = (context: TestContext, text: string, ...options: string[]) =>
  readPolicy(fileAt(compileCil(context, text, ...options)))

function desktop(context: TestContext, text = DESKTOP) {
  const db = compiled(context, text)
  const policy = new SelinuxPolicy(db)
  const ask = (question: Question) => answer(policy, question, DEFAULT_OPTIONS)
  const costs = (question: Question) =>
    Object.fromEntries(
      policy
        .rulebook()
        .switches(ask(question))
        .map(({ name, cost }) => [name, cost as number]),
    )
  return { db, policy, ask, costs, cut: (...texts: string[]) => withoutRules(new RuleIndex(db), texts).db }
}

describe('taking a type out of attributes', () => {
  test.for(['33', '28'])(
    'gives the rules and constraints that secilc gives without it, in version %s',
    (version, context) => {
      const [db, expected] = [DESKTOP, CONFINED].map((text) => compiled(context, text, '-c', version))
      const cut = withoutRules(new RuleIndex(db), [CONFINE]).db
      expect(granted(cut)).toEqual(granted(expected))
      const exempted = ({ classes, types }) =>
        classes.byName
          .get('process')
          .constraints[0].expression.right.names.values()
          .map((type) => types.byValue[type].name)
      expect(exempted(db)).toContain('xserver')
      expect(exempted(cut)).toEqual(exempted(expected))
    },
  )

  test('frees it from a constraint that held it through the attribute', (context) => {
    const { ask } = desktop(
      context,
      `${DESKTOP} (constrain (file (execute)) (neq t1 spooler)) (allow mail key (file (execute)))`,
    )
    const question = { from: 'mail', access: 'key:file:execute' }
    expect(ask(question).verdict).toBe('safe')
    expect(ask({ ...question, cutRules: ['typeattribute mail spooler;'] }).verdict).toBe('unsafe')
  })

  test('is refused for an attribute that the type lacks', (context) => {
    const { cut } = desktop(context)
    expect(() => cut('typeattribute mail any_file;')).toThrow('mail does not have the attribute "any_file"')
    expect(() => cut('typeattribute spooler mail;')).toThrow('the type comes first')
  })
})

describe('taking a permission from one domain', () => {
  test('takes it from every rule, and nothing from others', (context) => {
    const { db, cut } = desktop(context)
    const after = cut('permission xserver spool:file { read write };', 'permission mail home:file read;')
    expect(lacking(granted(db), granted(after))).toEqual([
      'mail home:file read',
      'xserver spool:file read',
      'xserver spool:file write',
    ])
    expect(lacking(granted(after), granted(db))).toEqual([])
    expect(granted(after, { sharing: false })).not.toContain('print home:file read')
    expect(() => cut('permission mail key:file read;')).toThrow('No allow rule of the policy grants')
  })

  test('goes with a cut of the same rule or attribute, in either order', (context) => {
    const { cut } = desktop(context)
    const cuts = ['permission kern key:file write;', 'allow any_file data:file read;', CONFINE]
    const expected = granted(compiled(context, CONFINED.replace('data (file (read write', 'data (file (write')))
    expected.delete('kern key:file write')
    expect(granted(cut(...cuts))).toEqual(expected)
    expect(granted(cut(...cuts.toReversed()))).toEqual(expected)
  })
})

describe('the switches of a witness', () => {
  test('confine an unconfined helper in one cut, for less than a boolean or one permission', (context) => {
    const { ask, costs } = desktop(context)
    const offered = costs(SWITCH_OFF)
    expect(offered[CONFINE]).toBeLessThan(offered.frozen)
    expect(offered[CONFINE]).toBeLessThan(offered['permission xserver selinuxfs:security setenforce;'])
    expect(Object.keys(offered).filter((name) => name.startsWith('typeattribute'))).toEqual([CONFINE])
    expect(ask({ ...SWITCH_OFF, cutRules: [CONFINE] }).verdict).toBe('safe')
    expect(costs({ from: 'person', reach: 'exempt' })).toHaveProperty([CONFINE])
  })

  test('cost much where the domain is meant to have power', (context) => {
    const offered = desktop(context).costs({ ...SWITCH_OFF, from: 'boot' })
    expect(offered['typeattribute boot any_file, any_setting, exempt;']).toBeGreaterThan(20)
  })

  test('narrow a wide rule for less than it costs to cut', (context) => {
    const offered = desktop(context).costs({ from: 'print', access: 'spool:file:write' })
    expect(offered['permission print spool:file write;']).toBeLessThan(offered['allow spooler spool:file write;'])
    expect(offered).toHaveProperty(['typeattribute print spooler;'])
  })

  test('never make a question safe by taking its start out of the attribute that it names', (context) => {
    const offered = desktop(context).costs({ from: 'spooler', access: 'spool:file:write', exclude: ['xserver'] })
    expect(Object.keys(offered).filter((name) => name.startsWith('typeattribute'))).toEqual([])
  })

  test('take the use of home files from a user as a last resort', (context) => {
    const victim = `(allow print home (file (execute))) (allow print mail (process (transition)))
      (allow mail home (file (entrypoint))) (typetransition print home process mail)`
    const offered = desktop(context, DESKTOP + victim).costs({
      from: 'person',
      reach: 'mail',
      semantics: 'control',
      exclude: ['xserver'],
    })
    const harshest = Object.keys(offered).filter((name) => offered[name] > 20)
    expect(harshest.sort()).toEqual(['allow person home:file open;', 'allow person home:file write;', 'home'])
  })

  test('name the stored rule, where the witness uses what a narrow cut left of it', (context) => {
    const { costs, policy } = desktop(context)
    const offered = costs({
      from: 'print',
      access: 'spool:file:write',
      cutRules: ['permission mail spool:file write;'],
    })
    expect(offered).toHaveProperty(['allow spooler spool:file write;'])
    expect(Object.keys(offered).filter((name) => !policy.rulebook().has(name))).toEqual([])
  })
})

describe('lost permissions', () => {
  const rule = (name: string): Cut => ({ kind: 'rule', name })
  test.for<[Cut, string, Record<string, boolean>?]>([
    [rule(CONFINE), CONFINED],
    [rule('allow spooler spool:file read;'), DESKTOP.replace('spooler spool (file (read ', 'spooler spool (file (')],
    [rule('typeattribute key data;'), DESKTOP.replace('spool key', 'spool')],
    [
      rule('permission person domain:process signal;'),
      DESKTOP.replace(
        '(allow domain domain',
        '(typeattribute rest) (typeattributeset rest (and domain (not person))) (allow rest domain',
      ),
    ],
    [{ kind: 'boolean', name: 'sharing', value: false }, DESKTOP, { sharing: false }],
  ])('are those that a policy compiled without %j lacks', ([cut, text, bools], context) => {
    const { db, policy } = desktop(context)
    const lost = lacking(granted(db), granted(compiled(context, text), bools))
    const { count, holders, examples } = policy.rulebook().lostPermissions(SWITCH_OFF, [cut])
    expect(count).toBe(lost.length)
    expect(holders.toSorted()).toEqual([...new Set(lost.map((line) => line.split(' ')[0]))])
    expect(examples[0]).toMatch(`allow ${holders[0]} `)
  })

  test('of a whole type include what others may do to it, and leave out what the question has cut', (context) => {
    const { db, policy } = desktop(context)
    const lost = (question: Question) => policy.rulebook().lostPermissions(question, [{ kind: 'type', name: 'mail' }])
    const named = [...granted(db)].filter((line) => /\bmail\b/.test(line))
    expect(lost({}).count).toBe(named.length)
    expect(lost({}).holders[0]).toBe('mail')
    expect(lost({ cutRules: ['permission mail spool:file read;'] }).count).toBe(named.length - 1)
  })
})
