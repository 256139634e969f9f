import { beforeEach, describe, expect, test } from 'vitest'
import { answer } from '../../../../src/main/operations/answer'
import { openPolicy } from '../../../../src/main/operations/open/open-policy'
import { DEFAULT_OPTIONS } from '../../../../src/shared/api/question'
import { judgeGaps, newGaps } from '../../../../src/shared/audit/gaps'
import { needProgram } from '../../../support/needs'
import { BASE, openPaths, starts, tree } from '../../../support/small-selinux'
import { compileCil, fileAt, textFile } from './support'

beforeEach((context) => void needProgram(context, 'secilc'))

const ask = (policy, more = {}) => answer(policy, { from: 'web', reach: 'boss', ...more }, DEFAULT_OPTIONS)

/** The answer is unknown for just this gap, and safe once that is assumed. */
function expectGap(policy, id: string, more = {}) {
  expect(ask(policy, more)).toMatchObject({ verdict: 'unknown', unknown: { reason: 'incomplete' }, gaps: [{ id }] })
  expect(ask(policy, { ...more, assume: [id] }).verdict).toBe('safe')
}

const tied = (type: string) => `(typeattribute ${type}_32_0) (typeattributeset ${type}_32_0 (${type}))`
const PLATFORM = { 'system/etc/selinux/plat_sepolicy.cil': BASE }
const DEVICE = {
  ...PLATFORM,
  'system/etc/selinux/mapping/32.0.cil': tied('web'),
  'system_ext/etc/selinux/mapping/32.0.cil': tied('cgi'),
  'vendor/etc/selinux/plat_pub_versioned.cil': '(typeattribute web_32_0) (typeattribute cgi_32_0)',
  'vendor/etc/selinux/vendor_sepolicy.cil': '(allow web_32_0 log (file (read)))',
}

describe('an Android device', () => {
  test('has no gap where it is whole', async () => {
    expect(ask(await openPaths(tree(DEVICE))).verdict).toBe('safe')
  })

  test.for([
    [
      'mapping:32.0',
      Object.fromEntries(Object.entries(DEVICE).filter(([path]) => !path.startsWith('system/etc/selinux/m'))),
    ],
    ['no-vendor-policy', PLATFORM],
    ['file:oem.cil', { ...DEVICE, 'vendor/etc/selinux/oem.cil': starts('web', 'boss') }],
  ])('has the gap %s', async ([id, files]) => {
    expectGap(await openPaths(tree(files)), id)
  })
})

describe('a module on a compiled policy', () => {
  const withModule = (context, text: string) => openPolicy([fileAt(compileCil(context, BASE)), textFile('m.cil', text)])

  test('has a gap where a block that grants is dropped', async (context) => {
    const policy = await withModule(context, `(optional o (allow web lost (file (read)))\n${starts('web', 'boss')})`)
    expectGap(policy, 'optional:m.cil')
  })

  test('has none where that block only silences the log', async (context) => {
    expect(ask(await withModule(context, '(optional o (dontaudit web lost (file (read))))')).verdict).toBe('safe')
  })

  test('leaks whatever its gaps', async (context) => {
    const policy = await withModule(context, `(optional o (allow web lost (file (read))))\n${starts('web', 'boss')}`)
    expect(ask(policy).verdict).toBe('unsafe')
  })
})

test('a system that does not enforce its policy is a gap', async (context) => {
  const { bytes } = fileAt(compileCil(context, BASE))
  const system = (mode: string) => openPaths(tree({ config: `SELINUX=${mode}\n`, 'default/policy/policy.33': bytes }))
  expectGap(await system('permissive'), 'not-enforcing')
  expect(ask(await system('enforcing')).verdict).toBe('safe')
})

test("a module store's local booleans are a gap where it has some", async () => {
  const store = (local: string) => openPaths(tree({ 'modules/100/base/cil': BASE, 'booleans.local': local }))
  expectGap(await store('# Generated.\nopen_up=1\n'), 'file:booleans.local')
  expect(ask(await store('# Generated.\n\n')).verdict).toBe('safe')
})

test('a line of a snapshot that has no context is a gap', async () => {
  const policy = await openPolicy([textFile('base.cil', BASE)])
  expectGap(policy, 'snapshot:lines', { from: undefined, snapshot: 'LABEL PID CMD\nu:r:web:s0 7 web\n? 9 hidden' })
})

describe('a gap that stays', () => {
  const changes = (before, after) => newGaps(judgeGaps(after, before)).map(({ id, change }) => `${id} ${change}`)

  test('is news where a further type joins an attribute, and not where one fewer does', async (context) => {
    const base = fileAt(compileCil(context, BASE))
    const joining = async (...types) => {
      const text = types.map((type) => `(type ${type}) (typeattributeset domain (${type}))`).join('\n')
      return (await openPolicy([base, textFile('m.cil', text)])).info()
    }
    const [one, two] = [await joining('job'), await joining('job', 'task')]
    expect([changes(one, two), changes(two, one)]).toEqual([['joined-attributes changed'], []])
  })

  test('is news where a further line of a snapshot has no context', async () => {
    const policy = await openPolicy([textFile('base.cil', BASE)])
    const listing = (rest) => ask(policy, { from: undefined, snapshot: `LABEL PID CMD\nu:r:web:s0 7 web\n${rest}` })
    const [one, two] = [listing('? 9 hidden'), listing('? 9 hidden\n? 10 other')]
    expect([changes(one, two), changes(two, one)]).toEqual([['snapshot:lines changed'], []])
  })
})
