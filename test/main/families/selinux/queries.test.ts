import { execFileSync } from 'node:child_process'
import { describe, expect, test } from 'vitest'
import { openCompiledPolicy } from '../../../../src/main/families/selinux/open'
import type { RuleQuery } from '../../../../src/shared/families/selinux/queries'
import { findTable } from '../../../../src/shared/model/lookup'
import { needProgram } from '../../../support/needs'
import { fileAt, SAMPLE } from './support'

const policy = openCompiledPolicy(fileAt(`${SAMPLE}.33`))

describe('names', () => {
  test('for pickers', () => {
    const names = policy.names()
    expect(names.types).toContainEqual({ name: 'webshop_t', domain: true, permissive: false })
    expect(names.types).toContainEqual({ name: 'shadow_t', domain: false, permissive: false })
    expect(names.attributes).toContainEqual({ name: 'web_domain', members: 4 })
    expect(names.aliases).toEqual([{ name: 'httpd_t', type: 'webshop_t' }])
    expect(names.users[0]).toEqual({ name: 'staff_u', roles: ['auditadm_r', 'sysadm_r'], range: 's0-s0:c0,c1' })
    expect(names.classes[2]).toEqual({ name: 'security', permissions: ['load_policy', 'setbool', 'setenforce'] })
    expect(names.booleans[0]).toEqual({ name: 'webshop_can_migrate', stored: false, rules: 4 })
  })

  test('one type in full', () => {
    expect(policy.describeType('httpd_t')).toMatchObject({
      name: 'webshop_t',
      aliases: ['httpd_t'],
      related: ['web_domain'],
    })
    expect(policy.describeType('admin_domain')).toMatchObject({
      isAttribute: true,
      related: ['auditadm_t', 'sysadm_t'],
    })
    expect(policy.suggestContext('init_t')).toBe('system_u:system_r:init_t:s0')
    expect(policy.suggestContext('shadow_t')).toBeUndefined()
  })
})

describe('rule search', () => {
  test.for<[RuleQuery, string]>([
    [{ source: 'httpd_t' }, '--allow -s httpd_t'],
    [{ source: 'web_domain' }, '--allow -s web_domain'],
    [{ source: 'web_domain', direct: true }, '--allow -s web_domain -ds'],
    [
      { target: 'shadow_t', class: 'file', permissions: ['read', 'append'] },
      '--allow -t shadow_t -c file -p read,append',
    ],
    [{ kinds: ['allow', 'type_transition'], boolean: 'webshop_can_migrate' }, '--allow -T -b webshop_can_migrate'],
    [{ kinds: ['role_allow'], source: 'web_r' }, '--role_allow -s web_r'],
  ])('%j finds what sesearch does', ([query, flags], context) => {
    const printed = execFileSync(needProgram(context, 'sesearch'), [`${SAMPLE}.33`, ...flags.split(' ')], {
      encoding: 'utf8',
    })
    expect(
      policy
        .searchRules(query)
        .rules.map(({ text }) => text)
        .sort(),
    ).toEqual(printed.trim().split('\n').sort())
  })

  test('pages join up', () => {
    const { total, rules } = policy.searchRules({})
    expect(policy.searchRules({ offset: 5, limit: 3 })).toEqual({ total, offset: 5, rules: rules.slice(5, 8) })
  })

  test('a conditional rule says whether it is in force', () => {
    const enabled = (bools = {}) => policy.searchRules({ boolean: 'webshop_can_migrate', bools }).rules[0].enabled
    expect([enabled(), enabled({ webshop_can_migrate: true })]).toEqual([false, true])
  })

  test('constraints, and a misspelt name', () => {
    expect(
      policy.searchRules({ kinds: ['constrain'], permissions: ['transition'] }).rules.map(({ text }) => text),
    ).toContain('constrain process { dyntransition transition } (u1 == u2 or t1 == can_change_user);')
    expect(() => policy.searchRules({ source: 'webshp_t' })).toThrow('Did you mean "webshop_t"?')
  })
})

test("the model with no question has the kernel's own process", () => {
  const model = policy.model()
  expect(model.commands.map(({ name }) => name)).toEqual(['execve', 'setcon', 'access'])
  expect(model.start.get(findTable(model, 'con', 'type'))?.has(['kernel', 'init_t'])).toBe(true)
})
