import type { Switch } from '../../../shared/api/repair'
import type { RouteStep } from '../../../shared/api/route-graph'
import { formatChange } from '../../../shared/reports/steps'
import type { Outline, Routing } from '../../families/routing'
import type { Finding } from '../../families/rulebook'
import type { Need, Needs } from './witness-route'

/** A start fact that more steps than this need, such as an administrator's role, would tie all branches together. */
const MOST_USES_DRAWN = 3

function distinct(names: readonly string[]): string[] {
  return [...new Set(names)]
}

/** The cut for the step's own command or rule, rather than for a fact that other steps may need too. */
function cutsAt(switches: readonly Switch[], at: number): RouteStep['cuts'] {
  const rank = ({ kind, cost = 0 }: Switch): number => (kind === 'command' ? 0 : cost)
  const [own] = switches.filter(({ steps }) => steps.includes(at)).sort((a, b) => rank(a) - rank(b))
  return own ? [{ kind: own.kind, name: own.name, value: own.value, breadth: own.breadth }] : []
}

/** A witness in the facts of its model. */
export function outlineOfFacts(
  { witness = [] }: Finding,
  needs: Needs,
  switches: readonly Switch[],
  routing: Routing,
): Outline {
  const all = needs.flat()
  const fromStart = all.filter(({ source }) => source === undefined)
  const isHub = ({ name, source }: Need): boolean =>
    source === undefined && fromStart.filter((other) => other.name === name).length > MOST_USES_DRAWN
  const namesAt = (at: number): string[] => {
    const some = needs[at] ?? []
    return distinct((some.every(isHub) ? some : some.filter((need) => !isHub(need))).map(({ name }) => name))
  }
  const steps = witness.map(({ command, changes: [change] }, at) => {
    const used = distinct(all.filter(({ source }) => source === at).map(({ name }) => name))
    return {
      needs: namesAt(at),
      gives: used.length > 0 ? used : [change ? formatChange(change) : `after ${command}`],
      label: routing.label?.(command) ?? command,
      cuts: cutsAt(switches, at),
    }
  })
  const holders = new Map<string, string[]>()
  for (const { name, holder } of all) if (holder) holders.set(name, distinct([...(holders.get(name) ?? []), holder]))
  const starts = distinct(fromStart.map(({ name }) => name))
  const { cutsOfStart } = routing
  const closures = cutsOfStart && [...steps.map(({ cuts }) => cuts), ...starts.map(cutsOfStart)]
  return { steps, ending: namesAt(witness.length), holders, closures }
}

/** Where nothing is seen to need what a step gives, it leads to the next step. */
export function withoutLooseEnds(outline: Outline): Outline {
  const needs = [...outline.steps.map((step) => [...step.needs]), [...outline.ending]]
  const lastUse = new Map(needs.flatMap((names, at) => names.map((name) => [name, at] as const)))
  for (const [at, { gives }] of outline.steps.entries())
    if (!gives.some((name) => (lastUse.get(name) ?? 0) > at)) needs[at + 1]?.push(...gives)
  return {
    ...outline,
    steps: outline.steps.map((step, at) => ({ ...step, needs: needs[at] as string[] })),
    ending: needs.at(-1) as string[],
  }
}
