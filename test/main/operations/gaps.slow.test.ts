import { describe, expect, test, vi } from 'vitest'
import type { Policy } from '../../../src/main/families/policy'
import { withGaps } from '../../../src/main/families/with-gaps'
import { withNotes } from '../../../src/main/families/with-notes'
import { answer, answerReach } from '../../../src/main/operations/answer'
import { audit } from '../../../src/main/operations/audit/audit'
import { comparePolicies } from '../../../src/main/operations/compare/compare'
import { exportAcm } from '../../../src/main/operations/export/acm'
import { openPolicy } from '../../../src/main/operations/open/open-policy'
import { findRepair } from '../../../src/main/operations/repair/repair'
import { repairFinding } from '../../../src/main/operations/repair/repair-finding'
import { whoMatrix } from '../../../src/main/operations/who/matrix'
import { who } from '../../../src/main/operations/who/who'
import type { Gap } from '../../../src/shared/api/gaps'
import { DEFAULT_OPTIONS as OPTIONS, type Question } from '../../../src/shared/api/question'
import { changesHeadline } from '../../../src/shared/audit/change-words'
import { doubtIn } from '../../../src/shared/audit/gaps'
import { judgeAudit } from '../../../src/shared/audit/judge'
import { auditHeadline } from '../../../src/shared/audit/words'
import { NO_NOTES } from '../../../src/shared/families/reading-notes'
import { comparisonHeadline } from '../../../src/shared/reports/comparison-headline'
import { verdictHeadline } from '../../../src/shared/reports/verdict-headline'
import { CHART, cluster, notesWith, TO_ADMIN } from '../../support/gaps'

vi.setConfig({ testTimeout: 180_000 })

const file = (name: string, text: string) => ({ name, bytes: Buffer.from(text) })
const WIDGETS = { id: 'controller:widgets', what: 'Nothing is known of widgets.', remedy: 'Describe their controller.' }

async function opened(admins: string[], ...gaps: Gap[]) {
  return withGaps(withNotes(await openPolicy([file('c.yaml', cluster(...admins))]), { ...NO_NOTES, gaps }))
}

/** As a family does whose gap matters only to these sources. */
async function concerning(sources: string[], admins: string[] = []): Promise<Policy> {
  const policy = await openPolicy([file('c.yaml', cluster(...admins))])
  const changes: Partial<Policy> = {
    check: (question, engine) => ({
      ...policy.check(question, engine),
      ...(sources.includes(question.from ?? '') && !engine.skipsGaps && { gaps: [WIDGETS] }),
    }),
    actors(conditions) {
      const actors = policy.actors?.(conditions)
      const waysTo = (...args) => ({ ...actors.waysTo(...args), gaps: [{ ...WIDGETS, sources }] })
      return Object.assign(Object.create(actors), { waysTo })
    },
  }
  return withGaps(Object.assign(Object.create(policy), changes))
}

const audited = (policy: Policy, question: Question = {}) => audit(policy, { question, options: OPTIONS })
const compared = (older: Policy, newer: Policy, question: Question = {}) =>
  comparePolicies({ older: { name: 'old', policy: older }, newer: { name: 'new', policy: newer } }, question, OPTIONS, {
    maxRules: 5,
  })

describe('a question', () => {
  test('is unknown with an open gap, safe if it is assumed, and unsafe whatever the gaps', async () => {
    const policy = await opened(['web'], CHART)
    const open = answer(policy, { ...TO_ADMIN, assume: ['chart:chart/wiki'] }, OPTIONS)
    expect(open).toMatchObject({ verdict: 'unknown', unknown: { reason: 'incomplete' }, gaps: [CHART] })
    expect(open.proof).toBeUndefined()
    expect(open.unknown?.advice).toMatch(/did you mean chart:charts\/wiki\?.*--assume chart:charts\/wiki$/)

    for (const assume of [[CHART.id], ['all']]) {
      const assumed = answer(policy, { ...TO_ADMIN, assume }, OPTIONS)
      expect(assumed).toMatchObject({ verdict: 'safe', assumed: [CHART], question: { assume } })
      expect(assumed.summary).toMatch(/^Safe if the gap chart:charts\/wiki is harmless\. team\/app/)
      expect(verdictHeadline(assumed)).toMatchObject({ tone: 'accent', sentence: expect.stringMatching(/^team/) })
    }
    expect(answer(policy, { ...TO_ADMIN, from: 'team/web' }, OPTIONS)).toMatchObject({
      verdict: 'unsafe',
      warnings: expect.arrayContaining([CHART.what]),
    })
  })

  test('is plainly safe where no assumed gap matters', async () => {
    const result = answer(await concerning(['team/web']), { ...TO_ADMIN, assume: ['all'] }, OPTIONS)
    expect(result.assumed).toBeUndefined()
    expect(verdictHeadline(result)).toMatchObject({ word: 'Safe', tone: 'safe' })
  })

  test('about anyone but some minds only the gaps of the others', async () => {
    const policy = await concerning(['team/web'])
    const holders = Object.keys(who(policy, { reach: 'cluster-admin' }, OPTIONS).who)
    const ask = (only: string[], assume?: string[]) => answer(policy, { reach: 'cluster-admin', only, assume }, OPTIONS)
    expect(ask([...holders, 'team/web']).verdict).toBe('safe')
    expect(ask(holders)).toMatchObject({ verdict: 'unknown', gaps: [WIDGETS] })
    expect(ask(holders, ['all']).summary).toMatch(/^Safe if /)
  })

  test('of a model keeps its gaps when the model is exported', async () => {
    const model =
      'model M\n@ES static set User = { ann }\n@LA dynamic set Held within User\nleak held { ann in Held }\n'
    const policy = await openPolicy([file('m.acm', `${notesWith(CHART)}${model}`)])
    const again = await openPolicy([file('again.acm', exportAcm(policy, {}, 'm').files[0].text)])
    expect(answer(again, {}, OPTIONS)).toMatchObject({ verdict: 'unknown', gaps: [CHART] })
    expect(audited(again)).toMatchObject({ undecided: [], gaps: [CHART], targets: [{ isDecided: false }] })
    expect(answer(again, { assume: ['all'] }, OPTIONS).verdict).toBe('safe')
  })
})

test('lists leave undecided those whom a gap concerns, unless they have a route', async () => {
  const policy = await concerning(['team/app', 'team/web'], ['web'])
  expect(who(policy, { reach: 'cluster-admin' }, OPTIONS)).toMatchObject({
    undecided: ['team/app'],
    unknown: { reason: 'incomplete' },
    gaps: [{ id: WIDGETS.id, sources: ['team/app'] }],
  })
  expect(who(policy, { reach: 'cluster-admin', from: 'team/web' }, OPTIONS).unknown).toBeUndefined()
  expect(whoMatrix(policy, {}, OPTIONS)).toMatchObject({ unknown: { reason: 'incomplete' }, gaps: [WIDGETS] })

  const unread = await opened([], CHART)
  expect(who(unread, { reach: 'cluster-admin' }, OPTIONS).undecided).toEqual(
    expect.arrayContaining(['team/app', 'team/web']),
  )
  expect(answerReach(unread, { from: 'team/app' }, OPTIONS).unknown?.reason).toBe('incomplete')
  expect(answerReach(unread, { from: 'team/app', assume: ['all'] }, OPTIONS).unknown).toBeUndefined()
})

describe('an audit', () => {
  const against = (now: Policy, before: Policy) => judgeAudit(audited(now), [], audited(before))

  test('is never green with a gap, open or assumed', async () => {
    const policy = await opened([], CHART)
    expect(auditHeadline(audited(policy)).word).toBe('Incomplete')
    expect(doubtIn(audited(policy))?.reason).toBe('incomplete')
    const assumed = audited(policy, { assume: [CHART.id] })
    expect(doubtIn(assumed)).toBeUndefined()
    expect(auditHeadline(assumed)).toMatchObject({
      tone: 'accent',
      condition: 'if the gap chart:charts/wiki is harmless',
    })
  })

  test('passes with the gaps of its baseline, but not with a further source or other unread content', async () => {
    const [one, two] = [await concerning(['team/app']), await concerning(['team/app', 'team/web'])]
    expect(doubtIn(against(one, two))).toBeUndefined()
    expect(against(two, one).gaps).toMatchObject([{ change: 'grown', gained: ['team/web'] }])
    expect(doubtIn(against(two, one))?.reason).toBe('incomplete')

    const [a, ab] = [await opened([], { ...CHART, digest: 'a' }), await opened([], { ...CHART, digest: 'a+b' })]
    expect(doubtIn(against(a, ab))).toBeUndefined()
    expect(against(ab, a).gaps).toMatchObject([{ change: 'changed' }])
  })

  test('does not call closed what may have gone behind a gap', async () => {
    const before = await opened(['app'])
    for (const now of [await opened([], CHART), await concerning(['team/app'])]) {
      expect(against(now, before)).toMatchObject({ closed: [], shrunk: [], hidden: [{ sources: ['team/app'] }] })
      expect(against(now, before).changes?.filter(({ change }) => change === 'gone')).toEqual([])
      expect(changesHeadline(against(now, before)).word).toBe('Incomplete')
    }
    expect(against(await opened([], CHART), await opened(['app'], CHART)).closed).toHaveLength(1)
  })

  test('counts an exposure as new where a further alternative of the input has it', async () => {
    const found = audited(await opened(['app']))
    const within = (names?: string[]) => ({
      ...found,
      exposures: found.exposures?.map((each) => ({ ...each, within: names })),
    })
    const changeOf = (now?: string[], before?: string[]) =>
      judgeAudit(within(now), [], within(before)).findings[0]?.change
    expect([changeOf(['test', 'prod'], ['test']), changeOf(undefined, ['test'])]).toEqual(['grown', 'grown'])
    expect([changeOf(['test'], ['test', 'prod']), changeOf(['test'])]).toEqual([undefined, undefined])
  })
})

describe.each<[string, Question]>([
  ['of exposures', {}],
  ['of one question', TO_ADMIN],
  ['of one start', { from: 'team/app' }],
])('a comparison %s', (_, question) => {
  test('is decided where both sides have the same gap, and says so', async () => {
    const same = compared(await opened([], CHART), await opened([], CHART), question)
    expect(same).toMatchObject({ outcome: 'same', undecided: [], gaps: [CHART] })
    expect(same.summary).toContain('Both sides have the gap chart:charts/wiki')
    expect(compared(await opened([], CHART), await opened(['app'], CHART), question).outcome).toBe('opened')
    const mended = compared(await opened(['app'], CHART), await opened([], CHART), question)
    expect(mended).toMatchObject({ outcome: 'closed', undecided: [] })
    expect(comparisonHeadline(mended).tone).not.toBe('safe')
  })

  test('is unknown where a gap is new or hides something else', async () => {
    const hidden = compared(await opened(['app']), await opened([], CHART), question)
    expect(hidden).toMatchObject({ outcome: 'unknown', lost: [], gaps: [{ change: 'new' }] })
    const [was, is] = [await opened([], { ...CHART, digest: 'a' }), await opened([], { ...CHART, digest: 'b' })]
    expect(compared(was, is, question)).toMatchObject({ outcome: 'unknown', unknown: { reason: 'incomplete' } })
    expect(compared(was, is, { ...question, assume: [CHART.id] })).toMatchObject({ outcome: 'same', assumed: [CHART] })
    expect(compared(was, await opened([]), question).outcome).toBe('same')
  })
})

test('a fix is offered with an open gap, and names the gaps that it leaves', async () => {
  const policy = await concerning(['team/app'], ['app', 'web'])
  const repair = findRepair(policy, TO_ADMIN, OPTIONS)
  expect(repair.fixes[0]).toMatchObject({ gaps: [WIDGETS], unknown: { reason: 'incomplete' } })
  expect(repair.summary).not.toContain('safe')
  expect(findRepair(policy, { ...TO_ADMIN, from: 'team/web' }, OPTIONS).fixes[0]?.unknown).toBeUndefined()

  const fixOfFinding = async (admin: string) => {
    const one = await concerning(['team/app'], [admin])
    const found = audited(one)
    const { id } = found.findings[0]
    const [fix] = repairFinding(one, { question: {}, options: OPTIONS, audit: found, findingId: id }).fixes
    return [fix?.effect?.closes.includes(id), fix?.gaps?.map((gap) => gap.id)]
  }
  expect(await fixOfFinding('app')).toEqual([true, [WIDGETS.id]])
  expect(await fixOfFinding('web')).toEqual([true, undefined])
})
