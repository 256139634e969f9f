import { alternativesIn } from '../../../shared/api/alternatives'
import { InputError } from '../../../shared/api/input-error'
import type { Question, RunOptions } from '../../../shared/api/question'
import type { Progress } from '../../../shared/api/result'
import { type Crossing, EVERY_TENANT, type TenantMatrix } from '../../../shared/api/tenants'
import { aimText, byEffort } from '../../../shared/api/who'
import { familyOf } from '../../../shared/families'
import { withAssumed } from '../../../shared/reports/gap-words'
import type { Tenancy, Way, Ways } from '../../families/actors'
import { byName, groupBy } from '../../families/collections'
import type { Policy } from '../../families/policy'
import { SharedBudget } from '../shared-budget'
import { actorsNamed, conditionsOf, refuseForeignFields } from './actors'
import { WayFinder } from './ways'

type Tenant = ReturnType<Tenancy['tenants']>[number]

function cheapestFirst(a: Crossing, b: Crossing): number {
  return byEffort(a, b) || byName(a.to, b.to) || byName(a.source, b.source)
}

/** Of each row: the cheapest crossing into each tenant, unless its route into all of them costs no more. */
function crossingsIn(
  { parts = [], covered = new Map() }: Pick<Ways, 'parts' | 'covered'>,
  rows: readonly Tenant[],
  all: readonly Tenant[],
  anyOther: string,
): Crossing[] {
  const names = new Map(all.map(({ id, name }) => [id, name]))
  const rowsOf = groupBy(
    rows.flatMap(({ name, members }) => members.map((member) => ({ name, member }))),
    ({ member }) => member,
  )
  const into = (id: string, found: ReadonlyMap<string, Way>): Crossing[] =>
    [...found].flatMap(([source, { steps, victims }]) =>
      (rowsOf.get(source) ?? []).map(({ name }) => {
        const to = names.get(id) ?? EVERY_TENANT
        return { from: name, to, steps, ...(victims && { victims }), source, reach: id }
      }),
    )
  const found = [...into(anyOther, covered), ...parts.flatMap(({ target, found: own }) => into(target.id, own))]
  const byRow = groupBy(found.sort(cheapestFirst), ({ from }) => from)
  return rows.flatMap(({ name }) => {
    const seen = new Set<string>()
    return (byRow.get(name) ?? []).filter(({ to }) => !seen.has(to) && !seen.has(EVERY_TENANT) && seen.add(to))
  })
}

function rowsAmong(all: readonly Tenant[], from: string | undefined, noun: string): Tenant[] {
  if (from === undefined) return all.filter(({ isOrdinary }) => isOrdinary)
  return alternativesIn(from).map((text) => {
    const tenant = all.find(({ id }) => id === text)
    if (!tenant) throw new InputError(`A row of the matrix is a whole ${noun}: write --from ${noun}:NAME.`)
    return tenant
  })
}

/** Each ordinary tenant, or those of the question's `from`, against the others. */
export function tenantMatrix(
  policy: Policy,
  question: Question,
  options: RunOptions,
  onProgress?: (progress: Progress) => void,
): TenantMatrix {
  const budget = new SharedBudget(options, onProgress)
  const finder = policy.actors && new WayFinder(policy, conditionsOf(question), budget)
  const tenancy = finder?.actors.tenancy
  if (!finder || !tenancy)
    throw new InputError(
      `There are no tenants to set against each other in ${familyOf(policy.kind).words.one}. Use who --matrix.`,
    )
  refuseForeignFields(policy, question)
  const { actors } = finder
  // This refuses a name that the policy lacks.
  if (question.from !== undefined) actorsNamed(actors, [question.from])
  const all = tenancy.tenants()
  const rows = rowsAmong(all, question.from, tenancy.noun)
  budget.phase = `Asking who can get into another ${tenancy.noun}`
  const ways = finder.waysTo([tenancy.aim], { among: new Set(rows.flatMap(({ members }) => members)), isByPart: true })
  const { unknown, gaps, assumed } = ways
  const crossings = crossingsIn(ways, rows, all, aimText(tenancy.aim))

  // The system's own parts get a column only where that tells more than that some row gets into everything.
  const partial = [...groupBy(crossings, ({ from }) => from).values()].filter(({ length }) => length < all.length - 1)
  const telling = new Set(partial.flat().map(({ to }) => to))
  const columns = all.filter(({ name, isOrdinary }) => isOrdinary || telling.has(name) || rows.length === 1)
  const shown = new Set([EVERY_TENANT, ...columns.map(({ name }) => name)])
  const open = new Set(ways.undecided)
  return {
    from: rows.map(({ name }) => name),
    to: columns.map(({ name }) => name),
    crossings: crossings.filter(({ to }) => shown.has(to)),
    undecided: rows.flatMap(({ name, members }) => (members.some((member) => open.has(member)) ? name : [])),
    ...(unknown && { unknown }),
    ...(gaps && { gaps }),
    ...(assumed && { assumed }),
    assumptions: withAssumed(actors.assumptions, assumed),
    ...(actors.warnings?.length && { warnings: [...actors.warnings] }),
  }
}
