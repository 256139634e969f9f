import fc from 'fast-check'
import { expect, test } from 'vitest'
import type { JudgedAudit, JudgedFinding } from '../../../src/shared/api/audit'
import { SEVERITIES } from '../../../src/shared/api/audit'
import { stoppedAudit } from '../../../src/shared/audit/judge'
import { flowsOf } from '../../../src/shared/audit-map/flows'
import { sceneOf } from '../../../src/shared/audit-map/scene'
import { drawMap, type MapView } from '../../../src/shared/reports/map-svg'

function finding(
  id: string,
  sources: string[],
  through: string | undefined,
  more: Partial<JudgedFinding> = {},
): JudgedFinding {
  return {
    id,
    sources,
    through,
    severity: 'high',
    title: id,
    detail: '',
    target: 'root',
    steps: 1,
    route: [],
    question: {},
    ...more,
  }
}

function auditOf(findings: JudgedFinding[], more: Partial<JudgedAudit> = {}): JudgedAudit {
  return { ...stoppedAudit({ reason: 'time', covered: [], advice: '' }), undecided: [], findings, ...more }
}

const scene = (audit: JudgedAudit, detail = 0, width = 900) => sceneOf(flowsOf(audit, 'selinux', detail), width)
const column = (audit: JudgedAudit, name: string) =>
  Object.fromEntries(
    scene(audit).boxes.flatMap(({ node, count }) =>
      node.column === name ? [[node.label.replaceAll('\u00a0', ' '), count]] : [],
    ),
  )
const many = (stem: string, count: number) => Array.from({ length: count }, (_, at) => `${stem}${at}`)

test('boxes count the exposures of open findings, and a stop is one that several causes share', () => {
  const audit = auditOf([
    finding('a', ['web', 'mail'], 'exec', { route: ['helper', 'hub'] }),
    finding('b', ['web'], 'secrets', { route: ['hub'] }),
    finding('c', ['cron'], undefined, { steps: 0, target: 'disks' }),
    finding('d', ['login'], 'shell', { expected: 'It starts sessions' }),
    finding('e', ['backup'], 'tar', { accepted: { reason: 'Known', createdAt: 0 } }),
  ])
  expect(column(audit, 'source')).toEqual({ web: 1, mail: 1, cron: 1 })
  expect(column(audit, 'cause')).toEqual({ exec: 2, secrets: 1, 'granted outright': 1 })
  expect(column(audit, 'stop')).toEqual({ hub: 2 })
  expect(column(audit, 'target')).toEqual({ root: 2, disks: 1 })
})

test('where the cause is the last step, the stops come before it, and the target is none of them', () => {
  const audit = auditOf([
    finding('a', ['ann'], 'one rule', { route: ['Clerk', 'Root'] }),
    finding('b', ['bob'], 'another', { route: ['Clerk', 'Root'] }),
    finding('c', ['cat'], 'a third', { route: ['Root'] }),
  ])
  const { headings, boxes } = sceneOf(flowsOf(audit, 'arbac'), 900)
  expect(headings.map(({ text }) => text)).toEqual(['Sources', 'Shared stops', 'Causes', 'Targets'])
  expect(boxes.filter(({ node }) => node.column === 'stop')).toMatchObject([{ node: { label: 'Clerk' }, count: 2 }])
})

test('ways into one actor share it as a stop, and a source that needs a step is not said to hold a target outright', () => {
  const exposures = [{ source: 'mail', target: 'root', steps: 1, exploits: 0, victims: 0 }]
  const findings = [
    finding('a', ['web'], 'hub, by planting a program', { route: ['plant tmp', 'hub'] }),
    finding('b', ['ftp'], 'hub, by preloading a library', { route: ['plant tmp', 'hub'] }),
    finding('c', ['cron', 'mail'], undefined, { steps: 0 }),
  ]
  const audit = auditOf(findings, { exposures })
  expect(column(audit, 'stop')).toEqual({ hub: 2 })
  expect(column(audit, 'cause')).toMatchObject({ 'granted outright': 1, 'one that has it outright': 1 })
})

test('a further target is drawn for the sources that can get it', () => {
  const exposures = [{ source: 'web', target: 'disks', steps: 1, exploits: 0, victims: 0 }]
  const audit = auditOf([finding('a', ['web', 'mail'], 'exec', { leadsTo: ['disks'] })], { exposures })
  expect(column(audit, 'target')).toEqual({ root: 2, disks: 1 })
})

test('a leak about nobody in particular goes from anyone through the commands of its route', () => {
  const audit = auditOf([finding('a', [], undefined, { route: ['grant(ann)', 'grant(bob)', 'read'] })])
  expect([column(audit, 'source'), column(audit, 'cause')]).toEqual([{ Anyone: 1 }, { 'grant → read': 1 }])
})

test('sources that lead a finding keep their names, the rest go by kind, and the heaviest cause is always shown', () => {
  const services = many('service', 30)
  const findings = [
    ...services.map((name, at) => finding(name, [name], `cause${at}`)),
    finding('hub', many('tool', 200), 'hub'),
  ]
  const audit = auditOf(findings, { sourceKinds: services.map((source) => ({ source, kind: 'network service' })) })
  expect(column(audit, 'source')).toMatchObject({
    service0: 1,
    '25 other network services': 25,
    '200 other domains': 200,
  })
  expect(column(audit, 'cause')).toMatchObject({ cause0: 1, hub: 200, '24 other causes': 24 })
  expect([0, 3].map((detail) => flowsOf(audit, 'selinux', detail).hasMore)).toEqual([true, false])
})

test('whatever the audit, at most 25 boxes show at first, none overlap, and each column has every exposure', () => {
  const name = (stem: string, count: number) =>
    fc.nat(count).map((at) => `${stem}/${'long-name-'.repeat(at % 12)}${at}`)
  const findings = fc.array(
    fc.record({
      sources: fc.uniqueArray(name('source', 300), { maxLength: 20 }),
      through: fc.option(name('cause', 60), { nil: undefined }),
      target: name('target', 40),
      route: fc.uniqueArray(name('stop', 12), { maxLength: 3 }),
      severity: fc.constantFrom(...SEVERITIES),
    }),
    { minLength: 1, maxLength: 255, size: 'max' },
  )
  const property = fc.property(findings, fc.integer({ min: 680, max: 1400 }), (all, width) => {
    const sourceKinds = all.flatMap(({ sources }) =>
      sources.map((source) => ({ source, kind: `kind ${source.length % 7}` })),
    )
    const audit = auditOf(
      all.map((each, at) => finding(`${at}`, each.sources, each.through, each)),
      { sourceKinds },
    )
    const { boxes, height } = scene(audit, 0, width)
    expect(boxes.length).toBeLessThanOrEqual(25)
    expect(new Set(boxes.map(({ node }) => node.id)).size).toBe(boxes.length)
    const total = all.reduce((sum, { sources }) => sum + Math.max(1, sources.length), 0)
    for (const name of ['source', 'cause', 'target'])
      expect(boxes.flatMap(({ node, flows }) => (node.column === name ? flows : []))).toHaveLength(total)
    const isApart = (a, b) => a.x + a.width < b.x || a.y + a.height < b.y
    expect(boxes.every((a, at) => boxes.slice(at + 1).every((b) => isApart(a, b)))).toBe(true)
    expect(boxes.every((box) => box.x + box.width <= width + 1 && box.y + box.height <= height)).toBe(true)
  })
  fc.assert(property, { seed: 1, numRuns: 40 })
})

test('a fix greys out only what it closes, and names stay text', () => {
  const drawn = scene(
    auditOf([finding('a', ['<img>'], 'exec'), finding('b', ['web'], 'mount'), finding('c', ['cron'], 'ptrace')]),
  )
  const states = (view: MapView) =>
    Object.fromEntries(
      [...drawMap(drawn, view).svg.text.matchAll(/data-state="(\w+)"><title>(\w+):/g)].map(([, state, label]) => [
        label,
        state,
      ]),
    )
  expect(states({ effect: { closes: ['a'], shrinks: ['b'] } })).toMatchObject({
    exec: 'grey',
    mount: 'shrunk',
    ptrace: 'open',
    root: 'open',
  })
  expect(states({ effect: { closes: ['a', 'b'], shrinks: ['c'] } })).toMatchObject({ root: 'shrunk' })
  expect(states({ selected: drawn.boxes.find(({ node }) => node.label === 'web') })).toMatchObject({
    mount: 'open',
    exec: 'grey',
  })
  expect(drawMap(drawn).svg.text).not.toContain('<img>')
})
