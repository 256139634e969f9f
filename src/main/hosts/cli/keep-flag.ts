import { statSync } from 'node:fs'
import { InputError } from '../../../shared/api/input-error'
import type { Kept } from '../../../shared/api/repair'
import type { Policy } from '../../families/policy'
import { readFile } from '../../input/read-files'
import { readSuite } from './suite/read-suite'

/** Each value of `--keep` is a leak's name or, where the policy has no such leak, a suite. */
export function keptBy(values: readonly string[], policy: Policy): Kept[] {
  const leaks = policy.info().leaks?.map(({ name }) => name) ?? []
  return values.flatMap((value) => {
    if (leaks.includes(value)) return { name: value, question: { leak: value } }
    if (!statSync(value, { throwIfNoEntry: false })?.isFile()) {
      const known = leaks.length > 0 ? `a leak of the policy (${leaks.join(', ')}) nor ` : 'a leak of the policy nor '
      throw new InputError(`--keep ${value}: this is neither ${known}a suite file.`)
    }
    const wanted = readSuite(readFile(value)).questions.filter(({ expected }) => expected === 'unsafe')
    if (wanted.length === 0) throw new InputError(`--keep ${value}: the suite has no \`unsafe:\` question to keep.`)
    return wanted.map(({ name, question }) => ({ name, question }))
  })
}
