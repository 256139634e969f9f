import { execFileSync } from 'node:child_process'
import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { afterEach, describe, expect, type TestContext, test, vi } from 'vitest'
import { cached } from '../../../../src/main/families/selinux/compile/cache'
import { comparePolicies } from '../../../../src/main/operations/compare/compare'
import { DEFAULT_OPTIONS } from '../../../../src/shared/api/question'
import { comparisonHeadline } from '../../../../src/shared/reports/comparison-headline'
import { verdictHeadline } from '../../../../src/shared/reports/verdict-headline'
import { scratchFolder } from '../../../support/cli'
import { seeded } from '../../../support/generators/random'
import { needProgram } from '../../../support/needs'
import { BASE, starts, tree } from '../../../support/small-selinux'
import { compileCil, engine, fileAt, openSource, reference, replays, textFile } from './support'

afterEach(() => vi.unstubAllEnvs())

const DOMAINS = ['web', 'cgi', 'boss']
const DATA = ['cgi_exec', 'boss_exec', 'key', 'log']
const PERMISSIONS = ['file:read', 'file:write', 'file:execute', 'process:signal', 'process:setexec']

const withModules = (context: TestContext, ...texts: string[]) =>
  openSource(fileAt(compileCil(context, BASE)), ...texts.map((text, at) => textFile(`m${at}`, text)))
const verdict = (policy, question) => policy.check({ from: 'web', ...question }, engine()).verdict
const contextOf = (type: string) => `u:${DATA.includes(type) ? 'object_r' : 'r'}:${type}:s0`

function checksOf(domains: string[]) {
  return domains.flatMap((from) => [...domains, ...DATA].flatMap((to) => PERMISSIONS.map((each) => [from, each, to])))
}

/** What libsepol allows in the policy that secilc makes of the text. */
function allowedIn(context: TestContext, text: string, domains = DOMAINS) {
  const checks = checksOf(domains)
  const asked = checks.map(([from, permission, to]) => [contextOf(from), permission, contextOf(to)])
  const [answers] = reference(context, 'decisions', { policy: compileCil(context, text), checks: asked })
  return checks.filter((_, at) => answers[at]).map(([from, permission, to]) => `${from} ${to}:${permission}`)
}

function allowedBy(policy, domains = DOMAINS, whatIf = {}) {
  const holds = ([from, permission, to]) =>
    verdict(policy, { from, access: `${to}:${permission}`, exclude: ['execve', 'setcon'], ...whatIf }) === 'unsafe'
  return checksOf(domains)
    .filter(holds)
    .map(([from, permission, to]) => `${from} ${to}:${permission}`)
}

function compare(older, newer, question = {}) {
  const sides = { older: { name: 'a', policy: older }, newer: { name: 'b', policy: newer } }
  return comparePolicies(sides, question, DEFAULT_OPTIONS, { maxRules: 20 })
}

test.for([1, 2, 3])(
  'added rules allow what the compiler makes of them, and diff lists just that (seed %i)',
  (seed, context) => {
    const random = seeded(seed)
    const rules = Array.from({ length: 5 }, () => {
      const [className, permission] = random.pick(PERMISSIONS).split(':')
      const targets = className === 'file' ? [...DATA, 'data'] : [...DOMAINS, 'domain', 'self']
      return [random.pick([...DOMAINS, 'domain']), random.pick(targets), className, permission]
    })
    const cil = rules.map(([a, b, c, p]) => `(allow ${a} ${b} (${c} (${p})))\n`).join('')
    const written = rules.map(([a, b, c, p]) => `allow ${a} ${b}:${c} ${p};`)
    const magisk = rules.map((rule) => `allow ${rule.join(' ')}\n`).join('')
    const [before, expected] = [allowedIn(context, BASE), allowedIn(context, BASE + cil)]
    const base = withModules(context)
    expect(allowedBy(base, DOMAINS, { addRules: written })).toEqual(expected)
    for (const text of [cil, written.join('\n'), magisk, `(optional o ${cil})`])
      expect(allowedBy(withModules(context, text))).toEqual(expected)

    const gained = compare(base, withModules(context, cil)).permissions.listed
    const named = gained.map(({ actor, access }) => `${actor} ${access.replace('self:', `${actor}:`)}`)
    expect(named.filter((each) => !each.includes('selinuxfs')).sort()).toEqual(
      expected.filter((each) => !before.includes(each)).sort(),
    )
  },
)

test('plain rules need no compiler, and their answer is a what-if', (context) => {
  const base = fileAt(compileCil(context, BASE))
  vi.stubEnv('PATH', '')
  const te = `module local 1.0;
require { type cgi, boss; class process { transition }; }
#==== cgi ====
allow cgi boss_exec:file { execute };
allow cgi boss:process transition; dontaudit cgi key:file read;
type_transition cgi boss_exec:process boss;`
  for (const text of [te, starts('cgi', 'boss')]) {
    const policy = openSource(base, textFile('local', text))
    const result = policy.check({ from: 'web', reach: 'boss' }, engine())
    expect(result.witness).toHaveLength(2)
    expect(replays(policy, result)).toBe(true)
    expect(verdictHeadline(result)).toMatchObject({ word: 'Would be unsafe', condition: 'if local were added' })
  }
})

test('a type that joins an attribute gets the rules that the compiled policy has only for each member', (context) => {
  const [cil, domains] = ['(type job) (typeattributeset domain (job))', [...DOMAINS, 'job']]
  const policy = withModules(context, cil)
  expect(allowedBy(policy, domains)).toEqual(allowedIn(context, BASE + cil, domains))
  expect(policy.info().gaps).toMatchObject([{ what: expect.stringContaining('Types join domain') }])
})

test('a .te file with declarations, and the .pp of it, are compiled', (context) => {
  const te = `module job 1.0;
require { type web; role r; class file { execute entrypoint }; class process transition; }
type job; type job_exec; role r types job;
allow web job_exec:file execute; allow web job:process transition; allow job job_exec:file entrypoint;
type_transition web job_exec:process job;
optional { require { type absent; } allow web absent:file execute; }\n`
  const cwd = tree({ 'job.te': te })
  execFileSync(needProgram(context, 'checkmodule'), ['-M', '-m', '-o', 'job.mod', 'job.te'], { cwd })
  execFileSync(needProgram(context, 'semodule_package'), ['-m', 'job.mod', '-o', 'job.pp'], { cwd })
  const base = fileAt(compileCil(context, BASE))
  for (const name of ['job.te', 'job.pp']) {
    const policy = openSource(base, fileAt(join(cwd, name)))
    expect(verdict(policy, { reach: 'job' })).toBe('unsafe')
    expect(policy.info().gaps).toMatchObject([{ id: `optional:${name}` }])
  }
  expect(() => openSource(base, fileAt(join(cwd, 'job.mod')))).toThrow('not yet packaged')
})

test.for([
  ['policy_module(job, 1.0)\nfiles_read_etc_files(web)\n', 'make -f /usr/share/selinux/devel/Makefile job.pp'],
  [
    'allow web key:file read;\n\nallow web kye:file read;',
    'm0:3: The policy has no type or attribute "kye". Did you mean "key"?',
  ],
  ['(allow web key (file (read)))\n(allow web key (file (raed)))', 'm0:2: The class file has no permission "raed"'],
  ['(typetransition web cgi_exec process boss)', 'already gives web and cgi_exec the type cgi'],
  ['(allow web key (file (read)))\n(allow web key (file (read))', 'secilc cannot compile'],
  ['(block b (blockinherit container))', 'udica'],
  ['allow web key file read\nallow web key\n', "m0:2: this is not one of Magisk's"],
  [BASE, 'Open one at a time'],
])('a module that cannot be added is refused (%#)', ([text, message], context) => {
  expect(() => withModules(context, text)).toThrow(message)
})

describe("Magisk's rules", () => {
  test('may make a domain that can do anything', (context) => {
    const policy = withModules(
      context,
      '# root\ntype su\nallow su * * *\nallow web su process dyntransition\nallow web web process setcurrent\n',
    )
    expect(verdict(policy, { access: 'selinuxfs:security:load_policy' })).toBe('unsafe')
    expect(verdict(policy, { from: 'cgi', access: 'selinuxfs:security:load_policy' })).toBe('safe')
    expect(verdict(withModules(context, 'permissive { cgi }\n'), { reach: 'boss' })).toBe('unsafe')
    expect(verdict(withModules(context, 'permissive *\nenforce *\n'), { reach: 'boss' })).toBe('safe')
  })

  test('deny only the rule of just that key', (context) => {
    expect(verdict(withModules(context, 'deny web cgi process *\n'), { reach: 'cgi' })).toBe('safe')
    expect(verdict(withModules(context, 'deny web log file write\n'), { access: 'log:file:write' })).toBe('unsafe')
    expect(verdict(withModules(context, 'deny * log file write\n'), { access: 'log:file:write' })).toBe('safe')
  })

  test('go on past unknown names, and say so', (context) => {
    const policy = withModules(context, 'allow { gone web } key file { read map }\n')
    expect(verdict(policy, { access: 'key:file:read' })).toBe('unsafe')
    expect(policy.info().warnings).toEqual([expect.stringMatching(/m0:1 .*"gone".* m0:1 .*"map"/)])
  })
})

test('a rule can be added under a boolean, and other statements too', (context) => {
  const policy = withModules(context)
  const guarded = { access: 'key:file:read', addRules: ['allow web key:file read; [ debug ]:True'] }
  expect([verdict(policy, guarded), verdict(policy, { ...guarded, bools: { debug: true } })]).toEqual([
    'safe',
    'unsafe',
  ])
  expect(verdict(policy, { reach: 'boss', addRules: ['permissive cgi;'] })).toBe('unsafe')
  const ranged = policy.check(
    { from: 'u:r:web:s0', reach: 'cgi', addRules: ['range_transition web cgi_exec:process s0 - s0:c0;'] },
    engine(),
  )
  expect(ranged.witness[0].transition.to).toBe('u:r:cgi:s0-s0:c0')
  expect(() =>
    verdict(policy, { reach: 'boss', addRules: ['allow web key:file read; allow web log:file read;'] }),
  ).toThrow('cannot be added')
})

test.for([
  ['(allow cgi selinuxfs (security (setenforce)))', 'opened', 'Opened', 'cgi can now switch SELinux off'],
  ['(allow cgi key (file (read)))', 'same', 'More is allowed', 'cgi has gained key:file:read'],
  [
    '(typeattribute readers) (typeattributeset readers (web)) (allow readers key (file (read)))',
    'same',
    'More is allowed',
    'key:file:read',
  ],
  ['(portcon tcp 81 (u object_r log ((s0) (s0))))', 'same', 'May allow more', 'labelled differently'],
  ['(allow web log (file (write)))', 'same', 'Nothing new', 'No permission is gained'],
  ['(allow boss key (file (write)))', 'same', 'Nothing new', 'No permission is gained'],
])('diff with %s is %s', ([rule, outcome, word, sentence], context) => {
  const [older, newer] = [BASE, BASE + rule].map((text) => openSource(fileAt(compileCil(context, text))))
  const comparison = compare(older, newer, { from: 'web' })
  expect(comparison.outcome).toBe(outcome)
  expect(comparisonHeadline(comparison)).toMatchObject({ word, sentence: expect.stringContaining(sentence) })
})

test('diff sees what a changed default of a boolean allows', (context) => {
  const [older, newer] = [BASE, BASE.replace('debug false', 'debug true')].map((text) =>
    openSource(fileAt(compileCil(context, text))),
  )
  expect(compare(older, newer, { from: 'web' }).permissions.listed).toEqual([{ actor: 'web', access: 'log:file:read' }])
})

describe('compiling', () => {
  test('gets past a capability and statements that the compiler lacks', (context) => {
    needProgram(context, 'secilc')
    const later = '(policycap not_invented_yet)\n(policycap memfd_class)\n(typeneveraudit web)'
    const { assumptions, gaps, properties } = openSource(textFile('a.cil', BASE), textFile('b.cil', later)).info()
    expect(assumptions).toContainEqual(expect.stringContaining('capability not_invented_yet'))
    expect(gaps).toMatchObject([{ id: 'capability:not_invented_yet' }])
    expect(properties.Capabilities).toBe('memfd_class')
  })

  test('gets past a broken neverallow', (context) => {
    needProgram(context, 'checkpolicy')
    const conf = `class process\nsid kernel\nclass process { dyntransition setcurrent }\ntype a; type b;
allow a b:process dyntransition; allow a self:process setcurrent; # neverallow is next
neverallow a # really;\n b:process dyntransition;\nrole r; role r types { a b };\nuser u roles r;\nsid kernel u:r:a\n`
    const result = openSource(textFile('policy.conf', conf)).check({ from: 'a', reach: 'b' }, engine())
    expect(result).toMatchObject({
      verdict: 'unsafe',
      warnings: [expect.stringContaining('breaks its own neverallow')],
    })
  })

  test('never has the policy in the temporary folder, and names a folder that it cannot use', () => {
    const [temporary, programs] = [scratchFolder(), scratchFolder()]
    writeFileSync(join(programs, 'secilc'), '#!/bin/sh\necho "there: $(/bin/ls -A "$TMPDIR")." >&2\nexit 1\n', {
      mode: 0o755,
    })
    vi.stubEnv('PATH', programs).stubEnv('TMPDIR', temporary)
    expect(() => openSource(textFile('a.cil', BASE))).toThrow('there: .')
    vi.stubEnv('TMPDIR', join(temporary, 'absent'))
    expect(() => openSource(textFile('a.cil', BASE))).toThrow(
      /temporary folder .*absent, which cannot be used: no such file/,
    )
  })

  test('that took long is kept, until the files change or the entry is damaged', () => {
    const folder = scratchFolder()
    vi.stubEnv('LEAKPATH_CACHE', folder).useFakeTimers({ toFake: ['Date'] })
    const compile = vi.fn(() => {
      vi.advanceTimersByTime(1000)
      return { bytes: Buffer.from('policy\nbytes'), assumptions: ['a note'], warnings: [], capabilities: [] }
    })
    const first = cached([textFile('a', 'x')], 'whole', compile)
    expect(cached([textFile('a', 'x')], 'whole', compile)).toEqual(first)
    expect(compile).toHaveBeenCalledTimes(1)
    const entry = join(folder, 'compiled', readdirSync(join(folder, 'compiled'))[0])
    writeFileSync(entry, readFileSync(entry).subarray(0, -1))
    expect(cached([textFile('a', 'x')], 'whole', compile)).toEqual(first)
    cached([textFile('a', 'y')], 'whole', compile)
    vi.useRealTimers()
    expect(compile).toHaveBeenCalledTimes(3)
  })
})
