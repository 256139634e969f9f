// Reiter's hitting-set tree: each witness is made to give way in each place where it can, until no run finds another.

import { InputError } from '../../../shared/api/input-error'
import { type Cut, cutKey, type Switch, withCuts } from '../../../shared/api/repair'
import { withCommands } from '../../../shared/model/command-index'
import { holds } from '../../../shared/model/evaluate'
import type { Formula } from '../../../shared/model/model'
import { State } from '../../../shared/model/state'
import type { Policy } from '../../families/policy'
import type { Outline, Routing } from '../../families/routing'
import type { Finding } from '../../families/rulebook'
import type { SharedBudget } from '../shared-budget'
import { verify } from '../verify'
import { outlineOfFacts, withoutLooseEnds } from './outline'
import { formulaOf, needsOf } from './witness-route'

const MOST_ROUTES = 16
const MOST_BRANCHES = 20_000
const SHARE_OF_ONE_RUN = 1 / 3
const SHARE_FOR_SHORTEST = 1 / 6

export interface Route {
  readonly finding: Finding
  readonly length: number
  readonly outline: Outline
  /** The keys of all that it gives way to. */
  readonly bans: readonly string[]
}

/** Why the list may not be whole. `variants`: other routes use the same rules as these, with other arguments. */
export type Gap = 'budget' | 'many' | 'variants' | 'priced'

export function banOf(cuts: readonly Cut[]): string {
  return cuts.map(cutKey).join('\n')
}

/** The same for routes that are drawn alike. */
function looksOf({ outline }: Route): string {
  return JSON.stringify(
    outline.steps.map(({ needs, gives, label }) => [needs.toSorted(), gives.toSorted(), label]).sort(),
  )
}

type Outcome = Route | 'safe' | 'too long' | 'unknown'

/** Routes of at most `slack` steps more than the shortest, none of which needs all that another does and more. */
export class OtherWitnesses {
  private readonly found: Route[] = []
  /** Cuts that alone make the question safe. */
  readonly chokes = new Set<string>()
  gap?: Gap
  private readonly cuts = new Map<string, readonly Cut[]>()
  /** Facts that a run can be told never to bring about. */
  private readonly facts = new Map<string, Formula>()
  private readonly closed: (readonly string[])[] = []
  private isShortestKnown: boolean

  constructor(
    private readonly policy: Policy,
    private readonly first: Finding & { shortest?: true },
    private readonly routing: Routing,
    private readonly budget: SharedBudget,
  ) {
    this.found.push(this.routeOf(first))
    this.isShortestKnown = first.shortest === true
  }

  /** The first witness, then those that look different. */
  get routes(): Route[] {
    const seen = new Set<string>()
    return this.found.filter((route) => seen.size < seen.add(looksOf(route)).size)
  }

  /** Where witnesses are priced, routes are measured against the cheapest, which a dearer one may undercut. */
  get shortest(): number {
    return Math.min(...this.found.slice(0, this.routing.isPriced ? 1 : undefined).map(({ length }) => length))
  }

  search(slack: number): void {
    const { isPriced, holding, outline } = this.routing
    if (!this.isShortestKnown && !isPriced) {
      const result = this.budget.decide(this.policy, this.first.question, { shortest: true, share: SHARE_FOR_SHORTEST })
      if (result.witness && result.witness.length < this.shortest) this.found.push(this.routeOf(result))
      this.isShortestKnown = result.shortest === true
    }
    this.gap = this.branch(slack, (ban) => this.cuts.has(ban))
    // Where a family names the facts, the rules of a route say all that is drawn of it.
    if (!holding && !outline) this.gap ??= this.branch(slack, () => true)
    // A cut of a rule for many actors may have closed more than the one route.
    if (isPriced) this.gap = this.gap === 'many' ? 'many' : (this.gap ?? 'priced')
    // A shorter witness with the same rules would be drawn alike in an outline.
    else if (!this.isShortestKnown && !outline) this.gap ??= 'budget'
  }

  private branch(slack: number, isUsed: (ban: string) => boolean): Gap | undefined {
    let gap: Gap | undefined
    const queue: string[][] = [[]]
    const queued = new Set<string>()
    for (const bans of queue) {
      if (this.closed.some((set) => set.every((ban) => bans.includes(ban)))) continue
      const known = this.found.find(
        (route) => route.length <= this.shortest + slack && !bans.some((ban) => route.bans.includes(ban)),
      )
      if (!known && this.budget.isSpent) return 'budget'
      const outcome = known ?? this.run(bans, this.shortest + slack)
      if (outcome === 'unknown') gap = 'budget'
      if (outcome === 'safe' && bans.length === 1) this.chokes.add(bans[0] as string)
      if (typeof outcome === 'string') {
        this.closed.push(bans)
        continue
      }
      if (!known && bans.some((ban) => this.facts.has(ban))) return 'variants'
      if (queue.length > MOST_BRANCHES || (!known && this.found.length >= MOST_ROUTES)) {
        gap = 'many'
        // The single cuts still tell the choke points.
        if (bans.length > 1) break
        continue
      }
      if (!known) this.found.push(outcome)
      this.budget.covered = [`${this.found.length} found so far.`]
      for (const ban of outcome.bans.filter((each) => isUsed(each) && !bans.includes(each))) {
        const more = [...bans, ban].sort()
        if (queued.size < queued.add(more.join('\n')).size) queue.push(more)
      }
    }
    return gap
  }

  private run(bans: readonly string[], bound: number): Outcome {
    try {
      let result = this.decide(bans, false)
      const isLong = (): boolean => (result.witness?.length ?? 0) > bound
      if (isLong() && this.routing.isPriced) return 'too long'
      if (isLong() && !result.shortest && this.isShortestKnown) result = this.decide(bans, true)
      if (result.verdict !== 'unsafe') return result.verdict
      if (isLong()) return result.shortest ? 'too long' : 'unknown'
      // A cut can also open a path, which the policy as it is does not have.
      const { question } = this.first
      return verify(this.policy, question, result.witness ?? [], result.leaked).valid
        ? this.routeOf({ ...result, question })
        : 'unknown'
    } catch (error) {
      if (error instanceof InputError) return 'unknown'
      throw error
    }
  }

  private decide(bans: readonly string[], shortest: boolean): Finding & { shortest?: true } {
    const question = withCuts(
      this.first.question,
      bans.flatMap((ban) => [...(this.cuts.get(ban) ?? [])]),
    )
    const settings = { shortest, share: shortest ? SHARE_FOR_SHORTEST : SHARE_OF_ONE_RUN }
    const forbidden = bans.flatMap((ban) => this.facts.get(ban) ?? [])
    if (forbidden.length === 0) return this.budget.decide(this.policy, question, settings)
    const { model, leak } = this.policy.pose(question)
    const never = forbidden.map((body) => ({ name: 'never', formula: { kind: 'not', body } as const }))
    const bound = { ...withCommands(model, model.commands), constraints: [...model.constraints, ...never] }
    return { ...this.budget.engineFor(settings).analyse(bound, leak), question }
  }

  private routeOf(finding: Finding): Route {
    // Doing without an actor leads somewhere new sooner than doing without one of its rules.
    const switches = this.policy
      .rulebook()
      .switches(finding)
      .filter(({ cost }) => cost !== undefined)
      .sort((a, b) => Number(b.kind === 'type') - Number(a.kind === 'type'))
    const own = this.routing.outline?.(finding)
    const { outline, facts } = own ? { outline: own, facts: [] } : this.inFacts(finding, switches)
    const closures = (outline.closures ?? switches.map((each) => [each])).filter(({ length }) => length > 0)
    for (const cuts of closures) this.cuts.set(banOf(cuts), cuts)
    const bans = [...new Set([...closures.map(banOf), ...facts])]
    return { finding, length: finding.witness?.length ?? 0, outline: withoutLooseEnds(outline), bans }
  }

  private inFacts(finding: Finding, switches: readonly Switch[]): { outline: Outline; facts: string[] } {
    const problem = this.policy.pose(finding.question)
    const needs = needsOf(problem, finding, this.routing)
    const start = State.start(problem.model)
    const gained = (this.routing.holding ? [] : needs.flat()).filter(
      ({ literal, source }) =>
        source !== undefined && literal.row.every((name) => start.isUsed(name)) && !holds(formulaOf(literal), start),
    )
    for (const { name, literal } of gained) this.facts.set(`fact ${name}`, formulaOf(literal))
    const outline = outlineOfFacts(finding, needs, switches, this.routing)
    return { outline, facts: gained.map(({ name }) => `fact ${name}`) }
  }
}
