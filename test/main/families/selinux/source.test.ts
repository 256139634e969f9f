import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test, vi } from 'vitest'
import { isCompiledPolicy, isPolicyModule, sourceLanguage } from '../../../../src/main/families/selinux/detect'
import { openCompiledPolicy } from '../../../../src/main/families/selinux/open'
import { SELINUX_RULE_KINDS } from '../../../../src/shared/families/selinux/queries'
import { needCase, needProgram } from '../../../support/needs'
import { engine, expectedOf, FIXTURES, fileAt, openSource, SAMPLE, textFile } from './support'

const CIL = readFileSync(`${SAMPLE}.cil`, 'utf8')
const CONF = readFileSync(join(FIXTURES, 'every-section.conf'), 'utf8')

describe('detection', () => {
  test.for([
    [CIL, 'cil'],
    [';;* lmx 1 a.te\n\n  ( typeattributeset a (b))', 'cil'],
    [CONF, 'conf'],
    ['#line 1 "flask"\nclass security\n', 'conf'],
    ['policy_module(shop, 1.0)\ntype shop_t;', 'module'],
    ['\nmodule shop 1.0;\nrequire { type a; }', 'module'],
    ['# shop\ntype shop, domain;', 'module'],
    ['model Hru\nstatic set R', undefined],
    ['Roles a b;\nUsers c;', undefined],
    ['(define (domain d))', undefined],
    [';'.repeat(100_000), undefined],
  ])('case %#', ([text = '', language]) => {
    expect(sourceLanguage(text)).toBe(language)
  })

  test('compiled policies and modules', () => {
    const kinds = (bytes: Uint8Array) => [isCompiledPolicy(bytes), isPolicyModule(bytes)]
    expect(kinds(readFileSync(`${SAMPLE}.33`))).toEqual([true, false])
    expect(kinds(Uint8Array.of(0x8f, 0xff, 0x7c, 0xf9))).toEqual([false, true])
    expect(kinds(Uint8Array.of(0x8c))).toEqual([false, false])
  })
})

describe('compiling', () => {
  test('the sample and its source agree', (context) => {
    needProgram(context, 'secilc')
    const [source, compiled] = [openSource(fileAt(`${SAMPLE}.cil`)), openCompiledPolicy(fileAt(`${SAMPLE}.33`))]
    const rules = (policy: typeof source) =>
      policy
        .searchRules({ kinds: [...SELINUX_RULE_KINDS], limit: 1000 })
        .rules.map(({ text }) => text)
        .sort()
    expect(rules(source)).toEqual(rules(compiled))
    expect(source.names()).toEqual(compiled.names())
  })

  test('several files, however they are named and saved', (context) => {
    needProgram(context, 'secilc')
    const base = { name: '--output=x é.cil', bytes: Buffer.from(`\ufeff${CIL.replaceAll('\n', '\r\n')}`, 'utf16le') }
    const addition = textFile('--output=x é.cil', '(call runs (mailer_t deploy_exec_t deploy_t)) ; no line end')
    const { reached } = openSource(base, addition).reach({ from: 'mailer_t' }, engine())
    expect(reached).toEqual({ deploy_t: 1, sysadm_t: 2 })
  })

  test('policy.conf with and without MLS', (context) => {
    needProgram(context, 'checkpolicy')
    const plain = `class process\nsid kernel\nclass process { transition }\ntype t;\nallow t t:process transition;
      role r;\nrole r types t;\nuser u roles r;\nsid kernel u:r:t`
    expect(openSource(textFile('a.conf', CONF)).info().properties?.MLS).toBe('on')
    expect(openSource(textFile('b.conf', plain)).suggestContext('t')).toBe('u:r:t')
  })

  test("Android's set of CIL files is the policy of the device", (context) => {
    needProgram(context, 'secilc')
    const folder = needCase(context, 'selinux/pixel6a-cil')
    const policy = openSource(...readdirSync(folder).map((name) => fileAt(join(folder, name))))
    const { counts, reach } = expectedOf(context, 'pixel6a.30')
    expect(policy.info()).toMatchObject({ version: 30, counts: { types: counts.types } })
    expect(policy.reach({ from: 'u:r:shell:s0' }, engine()).reached).toEqual(reach['u:r:shell:s0'].kernel)
  })

  test("a compiler's error has the user's file and line", (context) => {
    needProgram(context, 'secilc')
    needProgram(context, 'checkpolicy')
    const files = [textFile('base.cil', CIL), textFile('my $& rules.cil', '\n(allow nobody_t shadow_t (file (read)))')]
    expect(() => openSource(...files)).toThrow('at my $& rules.cil:2\n  (allow nobody_t')
    const conf = textFile('policy.conf', CONF.replace('type lax_t;', 'typo lax_t;'))
    expect(() => openSource(conf)).toThrow(/policy\.conf:\d+:ERROR 'syntax error' at token 'typo'/)
  })

  test('a missing compiler is named with its package', (context) => {
    vi.stubEnv('PATH', FIXTURES)
    context.onTestFinished(() => void vi.unstubAllEnvs())
    expect(() => openSource(textFile('a.cil', CIL))).toThrow('Install the package secilc')
    expect(() => openSource(textFile('a.conf', CONF))).toThrow('Install the package checkpolicy')
  })
})
