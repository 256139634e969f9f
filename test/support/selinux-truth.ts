import type { TestContext } from 'vitest'
import { reference } from '../main/families/selinux/support'

interface Compiled {
  policy: string
  contexts: string[]
}

/** What libsepol allows from one context, as indexes into the valid ones. */
export interface Steps {
  mayAsk: boolean
  asked: number[]
  unasked: number[]
  setcon: number[]
}

const CARRYING = ' carrying'

/** For each policy, the steps that libsepol allows, as pairs of contexts. One that carries a request is marked. */
export function stepsAllowed(context: TestContext, policies: readonly Compiled[]): [string, string][][] {
  const requests = policies.map(({ policy, contexts }) => ({ policy, contexts, permission: 'file:write' }))
  const truths: { valid: string[]; steps: Steps[] }[] = reference(context, 'everything', ...requests)
  return truths.map(({ valid, steps }) =>
    steps.flatMap(({ mayAsk, asked, unasked, setcon }, at) =>
      ['', CARRYING].flatMap((mark) => {
        const hasRequest = mayAsk || mark === CARRYING
        const next = [
          ...(hasRequest ? asked : unasked).map((to) => valid[to]),
          ...setcon.map((to) => valid[to] + (hasRequest ? CARRYING : '')),
        ]
        return next.map((to): [string, string] => [valid[at] + mark, to])
      }),
    ),
  )
}

export function typesAlong(steps: readonly [string, string][], from: string) {
  const reached = new Set([from])
  for (const each of reached) for (const [source, target] of steps) if (source === each) reached.add(target)
  return [...new Set([...reached].map((each) => each.split(/[: ]/)[2]))]
}

export function typesReached(context: TestContext, from: string, policies: readonly Compiled[]) {
  return stepsAllowed(context, policies).map((steps) => typesAlong(steps, from))
}
