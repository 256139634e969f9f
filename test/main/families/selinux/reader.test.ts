import { execFileSync } from 'node:child_process'
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { afterAll, describe, expect, type TestContext, test } from 'vitest'
import { openCompiledPolicy } from '../../../../src/main/families/selinux/open'
import { InputError } from '../../../../src/shared/api/input-error'
import { MAX_RULES_PER_PAGE, SELINUX_RULE_KINDS } from '../../../../src/shared/families/selinux/queries'
import { needCase, needProgram } from '../../../support/needs'
import {
  compileCil,
  engine,
  expectedOf,
  FIXTURES,
  fileAt,
  needRealPolicy,
  REAL_POLICIES,
  reference,
  SAMPLE,
} from './support'

const folder = mkdtempSync(join(tmpdir(), 'leakpath-test-'))
afterAll(() => rmSync(folder, { recursive: true }))

const LINES = readFileSync(join(FIXTURES, 'every-section.conf'), 'utf8').split('\n')

function linesFor(version: number) {
  return LINES.filter((line) => Number(/# (\d+)$/.exec(line)?.[1] ?? 0) <= version)
}

function compiledAs(context: TestContext, version: number, text: string) {
  const [source, policy] = [join(folder, 'policy.conf'), join(folder, `policy.${version}`)]
  writeFileSync(source, text)
  const options = [...(text.includes('sensitivity') ? ['-M'] : []), '-c', `${version}`, '-o', policy]
  execFileSync(needProgram(context, 'checkpolicy'), [...options, source], { stdio: 'pipe' })
  return policy
}

function everySection(context: TestContext, version: number) {
  return compiledAs(context, version, linesFor(version).join('\n'))
}

/** Without what the version cannot hold. */
function oldSource(version: number) {
  const since = [
    [16, /^(bool|if) /],
    [17, /^nodecon ::/],
    [19, /^(sensitivity|dominance|category|level|mls|range_transition|validatetrans)/],
    [22, /^policycap/],
    [23, /^permissive/],
    [24, /^typebounds/],
  ]
  const text = linesFor(version)
    .filter((line) => !since.some(([first, pattern]) => version < first && pattern.test(line)))
    .join('\n')
  return version >= 19 ? text : text.replace(/ level s0 range .*;/, ';').replace(/:s[01](:c2| - s1:c0.c2)?/g, '')
}

function open(bytes: Uint8Array) {
  return openCompiledPolicy({ name: 'policy', bytes })
}

function allRules(bytes: Uint8Array) {
  const policy = open(bytes)
  const rules = []
  for (const kind of SELINUX_RULE_KINDS.filter((each) => each !== 'constrain')) {
    for (let offset = 0, total = 1; offset < total; offset += MAX_RULES_PER_PAGE) {
      const page = policy.searchRules({ kinds: [kind], offset, limit: MAX_RULES_PER_PAGE })
      rules.push(...page.rules.map(({ text }) => text))
      total = page.total
    }
  }
  return rules.sort()
}

function words(...values: number[]) {
  return Buffer.from(Uint32Array.from(values).buffer)
}

function spliced(bytes: Buffer, at: number, remove: number, insert: Uint8Array = Buffer.alloc(0)) {
  return Buffer.concat([bytes.subarray(0, at), insert, bytes.subarray(at + remove)])
}

function withVersion(bytes: Buffer, version: number) {
  return spliced(bytes, 16, 4, words(version))
}

describe('every section', () => {
  test.for([24, 25, 26, 27, 28, 29, 30, 31, 32, 33])(
    'version %i has the rules that SETools finds',
    (version, context) => {
      const policy = everySection(context, version)
      const bytes = readFileSync(policy)
      expect(allRules(bytes)).toEqual(reference(context, 'rules', { policy })[0].sort())
      expect(open(bytes).info()).toMatchObject({
        version,
        counts: { types: 6, attributes: 2, roles: 3, users: 1, booleans: 3, classes: 3 },
        properties: { 'Permissive types': 'lax_t', Capabilities: 'open_perms', Sensitivities: '2', Categories: '3' },
      })
    },
  )

  test.for([15, 16, 17, 18, 19, 20, 21, 22, 23])(
    'the old version %i has them too, and the same answers',
    (version, context) => {
      // SETools crashes on the unnamed attributes of these versions, so it gets the rules without them.
      const plain = oldSource(version)
        .replace(/^attribute .*|, (domain|trusted)/gm, '')
        .replace(/\btrusted\b/g, 'start_t')
        .replaceAll('{ domain ', '{ start_t child_t parent_t ')
        .replace(/\bdomain\b/g, '{ start_t child_t parent_t }')
      const unattributed = compiledAs(context, version, plain)
      expect(allRules(readFileSync(unattributed))).toEqual(
        reference(context, 'rules', { policy: unattributed })[0].sort(),
      )
      const [old, modern] = [version, 33].map((each) => compiledAs(context, each, oldSource(version)))
      const [was, is] = [old, modern].map((path) => open(readFileSync(path)))
      expect(was.info()).toMatchObject({ version, counts: { types: 6, booleans: version > 15 ? 3 : 0 } })
      const reached = (policy) => policy.reach({ from: 'start_t' }, engine()).reached
      expect(reached(was)).toEqual(reached(is))
      expect(reached(was)).toHaveProperty('child_t')
    },
  )

  test.for([34, 35])("a compiler's own output for version %i has the rules of its source", (version, context) => {
    const source = readFileSync(needCase(context, `kernel/compiled-${version}.cil`), 'utf8')
    // An older compiler gives the same rules, once the statements that it does not know are gone.
    const known = source.replace(/\(typeneveraudit \w+\)|\(booleanif \w+ \((true|false) \(allowx .*/g, '')
    const plain = (path) => allRules(readFileSync(path)).filter((rule) => !rule.includes('xperm'))
    const compiled = needCase(context, `kernel/compiled.${version}`)
    expect(plain(compiled)).toEqual(plain(compileCil(context, known)))
    expect(allRules(readFileSync(compiled))).toContainEqual(expect.stringMatching(/^allowxperm .*\]:(True|False)$/))
  })

  test('a file cut at any byte is refused', (context) => {
    const bytes = readFileSync(everySection(context, 33))
    for (let length = 4; length < bytes.length; length++) {
      expect(() => open(bytes.subarray(0, length)), `${length} bytes`).toThrow(
        /^policy: the policy is truncated[^\n]*$/,
      )
    }
  })
})

describe('layouts that the installed compilers cannot write', () => {
  /** The last rule of a list that has just one, in the branch of `a != c`: dontaudit lax_t dir_t:file read. */
  const conditionalRule = (bytes: Buffer) => bytes.indexOf(Buffer.from([4, 0x80, 0xfe, 0xff, 0xff, 0xff]))

  test('version 34 has extended permissions in conditionals, which 33 may not', (context) => {
    const bytes = readFileSync(everySection(context, 33))
    const netlinkRule = Buffer.concat([Buffer.from([0, 0x81, 3, 0, 0b110]), Buffer.alloc(31)])
    const edited = spliced(bytes, conditionalRule(bytes), 6, netlinkRule)
    expect(() => open(edited)).toThrow(/conditional rules.*unknown kind/)
    const rules = allRules(withVersion(edited, 34))
    expect(rules).toContain('allowxperm lax_t dir_t:file nlmsg 0x0001-0x0002; [ c != a ]:True')
    expect(rules).toHaveLength(allRules(bytes).length)
  })

  test('version 35 has a bitmap of types that are never audited after the permissive ones', (context) => {
    const bytes = readFileSync(everySection(context, 33))
    const afterPermissive = 32 + 2 * 24
    const edited = withVersion(spliced(bytes, afterPermissive, 0, words(64, 64, 1, 0, 0b1100, 0)), 35)
    expect(allRules(edited)).toEqual(allRules(bytes))
    expect(open(edited).info()).toEqual({ ...open(bytes).info(), version: 35 })
    expect(() => open(withVersion(bytes, 35))).toThrow(InputError)
  })

  test("Android 6's version 30 has no byte for the kind of extended permissions", (context) => {
    const bytes = readFileSync(everySection(context, 30))
    let edited = bytes
    for (const [standard, android] of [
      [
        [0, 1, 1, 0x12],
        [0, 1, 0x12],
      ],
      [
        [0, 2, 1, 0x12],
        [0, 2, 0x12],
      ],
      [
        [0, 4, 1, 2, 2],
        [0, 4, 2, 2],
      ],
      [
        [2, 0, 0, 1, 2, 0],
        [2, 0, 0, 0x10, 0],
      ],
    ]) {
      edited = spliced(edited, edited.indexOf(Buffer.from(standard)), standard.length, Buffer.from(android))
    }
    expect(allRules(edited)).toEqual(allRules(bytes))
    expect(open(edited).info().properties?.Layout).toBe('Android 6')
  })

  test('a real Android 6 policy opens', (context) => {
    const policy = openCompiledPolicy(fileAt(needCase(context, 'selinux/lg-g5-android6.30')))
    expect(policy.info()).toMatchObject({ version: 30, properties: { Layout: 'Android 6' } })
    expect(
      policy.searchRules({ source: 'adbd', target: 'shell', permissions: ['dyntransition', 'transition'] }).total,
    ).toBe(1)
  })
})

describe('real policies', () => {
  test.for(REAL_POLICIES)('%s has the counts that seinfo prints', (name, context) => {
    const { counts } = openCompiledPolicy(fileAt(needRealPolicy(context, name))).info()
    expect(counts).toEqual(expectedOf(context, name).counts)
  })

  test.for(['debian-default', 'pixel6a.30', 'shamu.26'])('%s has the rules that SETools finds', (name, context) => {
    const policy = needRealPolicy(context, name)
    expect(allRules(readFileSync(policy))).toEqual(reference(context, 'rules', { policy })[0].sort())
  })
})

describe('refusals', () => {
  const sample = readFileSync(`${SAMPLE}.33`)

  test.for<[string, Uint8Array, RegExp]>([
    ['an empty file', Buffer.alloc(0), /is empty/],
    ['a foreign file', Buffer.from('\x7fELF and so on'), /not a compiled SELinux policy/],
    ['a module', words(0xf97cff8f, 1, 1), /one policy module/],
    ['a Xen policy', spliced(sample, 8, 8, Buffer.from('XenFlask')), /Xen/],
    ['an old version', withVersion(sample, 14), /version 14 is not supported, only 15 to 35/],
    ['a later version', withVersion(sample, 36), /version 36 is not supported/],
    ['a huge count', spliced(sample, 60, 4, words(0xffffffff)), /truncated or damaged/],
    ['a huge table', spliced(sample, 56, 4, words(0xffffffff)), /the limit is 65535/],
    [
      'an escape code in a name',
      spliced(sample, sample.indexOf('shadow_t'), 1, Buffer.from([27])),
      /control character/,
    ],
  ])('%s', ([, bytes, message]) => {
    expect(() => open(bytes)).toThrow(InputError)
    expect(() => open(bytes)).toThrow(message)
  })

  test('a capability from a later kernel is no reason to stop', () => {
    const edited = spliced(sample, 32, 12, words(64, 64, 1, 0, 1 << 30, 0))
    expect(open(edited).info().properties?.Capabilities).toBe('number 30')
  })
})
