import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, type TestContext, test } from 'vitest'
import { compileConf } from '../../../../src/main/families/selinux/compile/compile'
import { openCompiledPolicy } from '../../../../src/main/families/selinux/open'
import { InputError } from '../../../../src/shared/api/input-error'
import { SELINUX_RULE_KINDS } from '../../../../src/shared/families/selinux/queries'
import { type Random, seeded } from '../../../support/generators/random'
import { needProgram } from '../../../support/needs'
import { engine, FIXTURES, SAMPLE } from './support'

/** LEAKPATH_SELINUX_MUTANTS=100000 for a long run. */
const MUTANTS = Number(process.env.LEAKPATH_SELINUX_MUTANTS ?? 1000)
const AWKWARD = [0, 1, 2, 3, 31, 32, 63, 64, 255, 0xffff, 0x10000, 0x7fffffff, 0x80000000, 0xffffffff]

function mutate(original: Uint8Array, { below, pick }: Random) {
  let bytes = Buffer.from(original)
  for (let left = 1 + below(2); left > 0; left--) {
    const at = below(bytes.length - 4)
    const change = below(10)
    if (change < 3) bytes[at] ^= 1 << below(8)
    else if (change < 6) bytes[at] = below(12)
    else if (change < 8) bytes.writeUInt32LE(pick(AWKWARD), at)
    else if (change < 9) bytes.copyWithin(at, below(bytes.length))
    else bytes = Buffer.concat([bytes.subarray(0, at), bytes.subarray(Math.max(0, at + below(24) - 12))])
  }
  return bytes
}

/** True where it was answered, false where it was refused as bad input. Anything else is thrown. */
function survives(work: () => unknown) {
  try {
    work()
    return true
  } catch (error) {
    if (!(error instanceof InputError)) throw error
    expect(error.message).toMatch(/^[^\n]+$/)
    return false
  }
}

function everySection(context: TestContext) {
  needProgram(context, 'checkpolicy')
  return compileConf({ name: 'policy.conf', text: readFileSync(join(FIXTURES, 'every-section.conf'), 'utf8') }).bytes
}

test.for([
  { name: 'the sample', read: () => readFileSync(`${SAMPLE}.33`), from: 'webshop_t', to: 'auditadm_t' },
  { name: 'every section', read: everySection, from: 'start_t', to: 'parent_t' },
])(
  'mutants of $name are refused in a line, or answer questions',
  { timeout: MUTANTS * 100 },
  ({ read, from, to }, context) => {
    const original = read(context)
    let opened = 0
    for (let seed = 0; seed < MUTANTS; seed++) {
      const random = seeded(seed)
      const bytes = mutate(original, random)
      survives(() => {
        const policy = openCompiledPolicy({ name: 'mutant', bytes })
        opened++
        const semantics = random.pick(['kernel', 'kernel', 'types'] as const)
        survives(() => [policy.info(), policy.names(), policy.model(), policy.describeType(from)])
        survives(() => policy.searchRules({ kinds: [...SELINUX_RULE_KINDS], limit: 1000 }))
        survives(() => policy.check({ from: policy.suggestContext(from) ?? from, reach: to, semantics }, engine()))
        if (seed % 4 === 0) survives(() => policy.reach({ to, semantics, booleans: 'any' }, engine()))
      })
    }
    // Both outcomes must be common, or the mutations would be testing only one of them.
    expect(opened).toBeGreaterThan(MUTANTS / 20)
    expect(opened).toBeLessThan(MUTANTS / 2)
  },
)
