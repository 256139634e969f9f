import { stepNamesIn } from '../../../shared/families/steps'
import { parse } from '../../../shared/language/parse/parse'
import type { Source } from '../../../shared/language/span'
import type { Policy } from '../../families/policy'
import { withNotes } from '../../families/with-notes'

/** A policy that its reader has opened with these files. Every answer names their steps. */
export function withSteps(policy: Policy, steps: readonly Source[]): Policy {
  const names = steps.map((source) => stepNamesIn(parse(source)))
  const assumptions = steps.flatMap(({ name }, at) =>
    names[at]?.length ? `Steps are added from ${name}: ${names[at].join(', ')}.` : [],
  )
  const noted = withNotes(policy, { assumptions, warnings: [] })
  const changes: Partial<Policy> = {
    addedSteps: steps,
    info() {
      const info = noted.info()
      return { ...info, counts: { ...info.counts, addedSteps: names.flat().length } }
    },
  }
  return Object.assign(Object.create(noted), changes)
}
