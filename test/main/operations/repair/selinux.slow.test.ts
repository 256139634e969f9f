import { expect, test } from 'vitest'
import { openCompiledPolicy } from '../../../../src/main/families/selinux/open'
import { answer } from '../../../../src/main/operations/answer'
import { findRepair } from '../../../../src/main/operations/repair/repair'
import { DEFAULT_OPTIONS } from '../../../../src/shared/api/question'
import type { Cut } from '../../../../src/shared/api/repair'
import { recompiled } from '../../../support/debian-with-rule'
import { needDebianPolicy } from '../../../support/needs'
import { typesReached } from '../../../support/selinux-truth'
import { randomPolicy } from '../../families/selinux/random-policy'
import { compileCil, fileAt, reference, SAMPLE } from '../../families/selinux/support'

const PATIENT = { ...DEFAULT_OPTIONS, timeoutSeconds: 200 }

/** The source without the cut, or nothing where the text does not show which statement a compiled rule came from. */
function editOut(text: string | undefined, { kind, name, value }: Cut): string | undefined {
  if (text === undefined || kind === 'type') return undefined
  if (kind === 'boolean') return text.replace(new RegExp(`\\(boolean ${name} \\w+`), `(boolean ${name} ${value}`)
  const [statement, condition] = name.split(';')
  const [keyword, ...words] = statement.split(/[ :]/)
  const [source, target, className, permission] = words
  const isTypeAllow = keyword === 'allow' && words.length === 4
  if (isTypeAllow && source === target && text.match(new RegExp(`allow a\\d self \\(${className} \\(${permission}`)))
    return undefined
  const cil = { allow: 'roleallow', permissive: 'typepermissive' }[keyword] ?? keyword.replace('_', '')
  const form = isTypeAllow
    ? `\\(allow ${source} (${target}${source === target ? '|self' : ''}) \\(${className} \\(${permission}\\)\\)\\)`
    : `\\(${cil} ${words.join(' ')}\\)`
  const pattern = new RegExp(condition ? `\\((true|false) ${form}\\)` : `^${form}$`, 'gm')
  const count = text.match(pattern)?.length ?? 0
  if (count === 0 || (condition && count > 1)) return undefined
  return text.replace(pattern, '').replace(/^\(booleanif (\w+|\([^()]*(\([^()]*\))?\))\s*\)$/gm, '')
}

test('on random policies, libsepol finds no path once a fix or a choke point is compiled out', {
  timeout: 300_000,
}, (context) => {
  const from = 'u0_u:role0:d0'
  const cases = []
  for (let seed = 0; cases.length < 40 && seed < 400; seed++) {
    const generated = randomPolicy(seed)
    if (generated.contexts[0].split(':').length > 3) continue
    const text = generated.text(seed % 4)
    const policy = openCompiledPolicy(fileAt(compileCil(context, text, '-N')))
    for (const reach of ['d1', 'd2', 'd3', 'd4']) {
      const { fixes, chokePoints, verdict } = findRepair(policy, { from, reach }, PATIENT)
      expect(fixes.length > 0, `seed ${seed}`).toBe(verdict === 'unsafe')
      for (const cuts of [
        ...fixes.map((fix) => fix.cuts),
        ...chokePoints.filter(({ kind }) => kind === 'rule').map((point) => [point]),
      ]) {
        const edited = cuts.reduce(editOut, text)
        if (edited)
          cases.push({ seed, reach, cuts, policy: compileCil(context, edited, '-N'), contexts: generated.contexts })
      }
    }
  }
  expect(cases.length).toBeGreaterThan(15)
  const reached = typesReached(context, from, cases)
  expect(cases.filter(({ reach }, at) => reached[at].includes(reach)).map(({ seed, cuts }) => [seed, cuts])).toEqual([])
})

test('on Debian, sedta finds no path in a policy compiled without the cut rules', { timeout: 400_000 }, (context) => {
  const path = needDebianPolicy(context)
  const question = { from: 'user_t', reach: 'sysadm_t', semantics: 'types' } as const
  const { fixes, witnesses } = findRepair(openCompiledPolicy(fileAt(path)), question, PATIENT)
  const { cuts } = fixes[0]
  expect(cuts.length).toBeLessThan(8)
  expect(witnesses.length).toBeGreaterThan(2)
  const withoutCut = (cil: string, { name }: Cut) => {
    const [, source, target, className, permission, condition] = /^allow (\S+) (\S+):(\S+) (\w+);(.*)/.exec(name) ?? []
    const rule = new RegExp(`^${condition ? ' +' : ''}\\(allow ${source} ${target} \\(${className} \\(.*`, 'gm')
    return cil.replace(rule, (line) => line.replace(new RegExp(`\\b${permission}\\b`), 'getattr'))
  }
  const [edges] = reference(context, 'graph', {
    policy: recompiled(context, path, (cil) => cuts.reduce(withoutCut, cil)),
  })
  const reached = new Set(['user_t'])
  for (const type of reached) for (const edge of edges) if (edge.startsWith(`${type} `)) reached.add(edge.split(' ')[1])
  expect([reached.has('passwd_t'), reached.has('sysadm_t')]).toEqual([true, false])
  const wide = cuts.find(({ name }) => / userdomain:/.test(name))
  expect(wide?.breadth).toMatch(/attribute rule: userdomain stands for \d+ types/)
})

test('a cut names a rule that is there, with its branch and its permissions', () => {
  const policy = openCompiledPolicy(fileAt(`${SAMPLE}.33`))
  const question = { from: 'webshop_t', reach: 'sysadm_t' }
  const ask = (rule: string) => answer(policy, { ...question, cutRules: [rule] }, DEFAULT_OPTIONS)
  const name = 'allow plugin_t deploy_t:process transition;'
  expect(ask(name.replace(';', '').replaceAll(' ', '  ')).verdict).toBe('safe')
  expect(answer(policy, question, DEFAULT_OPTIONS).verdict).toBe('unsafe')
  expect(() => ask(`${name} [ no_such ]:True`)).toThrow(/has no rule .* It has: allow/)
  expect(() => ask('allow webshop_t sysadm_t:process transition;')).toThrow('has no rule')
  expect(() => ask('allow webshp_t sysadm_t:process transition;')).toThrow('Did you mean')
  expect(() => ask('constrain process transition')).toThrow('has no statement')
})
