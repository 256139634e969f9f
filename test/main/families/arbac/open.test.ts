import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { openArbac } from '../../../../src/main/families/arbac/open'
import { InputError } from '../../../../src/shared/api/input-error'
import { printModel } from '../../../../src/shared/language/print'
import { breadthFirst } from '../../../support/breadth-first'
import { numbered, seeded } from '../../../support/generators/random'
import { modelOf } from '../../../support/models'
import { ROOT } from '../../../support/needs'
import { plainEngine } from '../../../support/plain-engine'

const SHOP = `Roles Boss Clerk Auditor Vault;
Users ann bob;
UA <ann,Boss> <bob,Clerk>;
CR <Boss,Clerk>;
CA <Boss, -Clerk & -Boss, Auditor>
   <Boss,Auditor,Vault>;
SPEC bob Vault;`

const open = (text) => openArbac({ name: 'shop.arbac', text })
const check = (text, question = {}) => open(text).check(question, plainEngine())

describe('meaning', () => {
  test('each step has one change, and quotes its rule', () => {
    const { witness, summary } = check(SHOP)
    expect(summary).toBe('bob can come to hold Vault in 3 steps.')
    expect(witness.map(({ command, changes, because }) => [command, changes, because[0]])).toEqual([
      ['revoke_Clerk_1', [{ op: 'remove', component: 'ua', args: ['bob', 'Clerk'] }], 'CR <Boss,Clerk>'],
      [
        'assign_Auditor_1',
        [{ op: 'add', component: 'ua', args: ['bob', 'Auditor'] }],
        'CA <Boss, -Clerk & -Boss, Auditor>',
      ],
      ['assign_Vault_2', [{ op: 'add', component: 'ua', args: ['bob', 'Vault'] }], 'CA <Boss,Auditor,Vault>'],
    ])
  })

  test.each([
    ['the goal is for the user named', 'SPEC bob', 'SPEC ann', 'safe'],
    ['a goal with no user is for anyone', 'SPEC bob', 'Goal', 'unsafe'],
    ['FALSE revokes nothing', '<Boss,Clerk>;', '<FALSE,Clerk>;', 'safe'],
    ['FALSE as a condition never holds', '<Boss,Auditor,', '<Boss,FALSE,', 'safe'],
    ['somebody must hold the administrative role', '<ann,Boss>', '', 'safe'],
    ['ADMIN does not limit who acts', 'CR', 'ADMIN bob; CR', 'unsafe'],
    ['comments are skipped', 'CR <Boss,Clerk>;', '/* a\nb */ CR # <Boss,Clerk>\n; // c', 'safe'],
  ])('%s', (_, before, after, verdict) => {
    expect(check(SHOP.replace(before, after)).verdict).toBe(verdict)
  })

  test('sections come in any order and keywords in either case', () => {
    const { witness } = check('goal B; ca <A,true,B>; cr ; ua <u,A>; USERS u; ROLES A B;')
    expect(witness.map(({ args }) => args)).toEqual([{ admin: 'u', user: 'u' }])
  })

  test('a declared role called True is a role', () => {
    expect(check('Roles A B True; Users u; UA <u,A>; CR; CA <A,True,B>; Goal B;').verdict).toBe('safe')
  })

  test('NEW brings in a user who holds nothing else', () => {
    const text = 'Roles A B C; Users u; UA <u,A>; CR; CA <A,NEW,B> <A,B&-A,C>; Goal C;'
    expect(check(text).witness.map(({ command, changes }) => [command, changes.length])).toEqual([
      ['enrol_B_1', 1],
      ['assign_C_2', 1],
    ])
    expect(check(text.replace('NEW', 'TRUE')).verdict).toBe('safe')
  })

  test('several users of a kind under Newusers can work together', () => {
    const text = 'Roles A B C; Users; Newusers <guest,A>; UA; CR; CA <A,TRUE,B> <B,-B,C>; SPEC guest C;'
    expect(check(text).witness).toHaveLength(2)
  })

  test('each goal is a leak, and a rule can be left out', () => {
    expect(check(`${SHOP} SPEC ann Vault;`, { leak: 'goal2' }).summary).toBe('ann can never hold Vault.')
    expect(check(SHOP, { exclude: ['revoke_Clerk_1'] }).verdict).toBe('safe')
  })

  test('a missing section is a gap, unless nothing that it could hold would help', () => {
    const unrevoked = SHOP.replace('CR <Boss,Clerk>;', '')
    expect(check(unrevoked).gaps).toMatchObject([{ id: 'section:CR' }])
    expect(check(SHOP.replace('CR <Boss,Clerk>;', 'CR ;')).gaps).toBeUndefined()
    expect(check(SHOP.replace(/UA .*/, '')).gaps).toMatchObject([{ id: 'section:UA' }])
    const positive = check(unrevoked.replace('-Clerk & -Boss', 'Vault'))
    expect([positive.gaps, positive.warnings]).toEqual([undefined, [expect.stringContaining('no CR section')]])
  })

  test.each([
    ['admin', 'user', 'not'],
    ['__proto__', 'constructor', '1st'],
    ['User', 'ua', 'goal'],
  ])('roles called %s, %s and %s survive the export as .acm', (boss, clerk, vault) => {
    const text = SHOP.replaceAll('Boss', boss).replaceAll('Clerk', clerk).replaceAll('Vault', vault)
    const model = modelOf(printModel(open(text).model()))
    expect(breadthFirst(model, model.leaks[0]).inputs).toHaveLength(3)
  })
})

describe('errors', () => {
  function errorOf(text) {
    try {
      open(text).pose({})
    } catch (error) {
      if (error instanceof InputError) return error.message
      throw error
    }
    return ''
  }

  function underlined(message) {
    const lines = message.split('\n')
    return lines.flatMap((line, at) => {
      const marks = /\^+/.exec(line)
      return marks ? [lines[at - 1].slice(marks.index, marks.index + marks[0].length)] : []
    })
  }

  test('undeclared names are underlined together, with suggestions', () => {
    const message = errorOf(SHOP.replace('<bob,', '<bobb,').replace('<Boss,Auditor', '<Boss,Auditer'))
    expect(underlined(message)).toEqual(['bobb', 'Auditer'])
    expect(message).toMatch(/shop.arbac:3:16.*`bob`.*shop.arbac:6:10.*`Auditor`/s)
  })

  test.each([
    ['<ann,Boss>', '<Boss,Boss>', 'Boss', 'is a role, but a user belongs here'],
    ['<Boss,Auditor,', '<Boss,Auditor|Clerk,', '|', 'expected `&`'],
    ['<Boss,Auditor,', '<Boss,Auditor&TRUE,', 'TRUE', 'is a keyword'],
    ['<Boss,Auditor,', '<Boss,-TRUE,', 'TRUE', 'is a keyword'],
    ['<Boss,Auditor,', '<TRUE,Auditor,', 'TRUE', 'is a keyword'],
    ['Roles', 'Roles NEW', 'NEW', 'is a keyword'],
    ['Users', 'Usrs', 'Usrs', 'did you mean `Users`'],
    ['CR', 'HIERARCHY <Boss,Clark>; CR', 'Clark', 'not declared'],
    ['<bob,Clerk>;', '<bob,Clerk>', 'CR', 'expected `;` at the end of UA'],
  ])('%s as %s', (before, after, place, cause) => {
    const message = errorOf(SHOP.replace(before, after))
    expect(underlined(message)).toEqual([place])
    expect(message).toContain(cause)
  })

  test('a file that is cut short anywhere is refused', () => {
    for (let length = 0; length < SHOP.length; length++)
      expect(errorOf(SHOP.slice(0, length))).toMatch(/^[^\n]*cut short[^\n]*$/)
  })

  test('a damaged file is read or refused, and never crashes the reader', () => {
    const { below, pick } = seeded(3)
    const messages = Array.from({ length: 2000 }, () => {
      const at = below(SHOP.length)
      return errorOf(SHOP.slice(0, at) + pick([...'<>,;&-é/#', '', 'NEW', ' FALSE ', '/*']) + SHOP.slice(at + below(6)))
    })
    expect(messages.filter((message) => message && !/^shop.arbac|no goal/.test(message))).toEqual([])
    expect(messages).toContain('')
  })
})

test('the example in the manual takes the three steps that it says', () => {
  const [, example] = /```arbac\n(.*?)```/s.exec(readFileSync(join(ROOT, 'docs/arbac.md'), 'utf8'))
  expect(check(example).witness.map(({ summary }) => summary)).toEqual([
    'ann, as Boss, takes Clerk from bob',
    'ann, as Boss, gives Auditor to bob',
    'ann, as Boss, gives Vault to bob',
  ])
})

test('thousands of names are kept apart', () => {
  const roles = numbered('r', 20_000).join(' ')
  expect(open(`Roles ${roles} ${roles}; Users u; Goal r19999;`).info().counts.roles).toBe(20_000)
})
