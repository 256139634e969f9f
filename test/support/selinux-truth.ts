import type { TestContext } from 'vitest'
import { reference } from '../main/families/selinux/support'

interface Compiled {
  policy: string
  contexts: string[]
}

/** For each policy, the steps that libsepol allows, as pairs of contexts. */
export function stepsAllowed(context: TestContext, policies: readonly Compiled[]): [string, string][][] {
  const requests = policies.map(({ policy, contexts }) => ({ policy, contexts, permission: 'file:write' }))
  const truths: { valid: string[]; successors: number[][] }[] = reference(context, 'everything', ...requests)
  return truths.map(({ valid, successors }) =>
    successors.flatMap((next, at) => next.map((to): [string, string] => [valid[at], valid[to]])),
  )
}

export function typesAlong(steps: readonly [string, string][], from: string) {
  const reached = new Set([from])
  for (const each of reached) for (const [source, target] of steps) if (source === each) reached.add(target)
  return [...new Set([...reached].map((each) => each.split(':')[2]))]
}

export function typesReached(context: TestContext, from: string, policies: readonly Compiled[]) {
  return stepsAllowed(context, policies).map((steps) => typesAlong(steps, from))
}
