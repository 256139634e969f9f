// Makes the kernel's decisions into relations of control.acm: views that test a row, and list rows from either end.
//
// A listing may leave out a row only where it lists another that does as well, at the same cost, in every command that
// reads the relation. Each place that does so says why. `relations.slow.test.ts` compares the listings with the tests.

import { type Facts, fits, type Pattern, type Row } from '../../../../../shared/model/facts'
import { memoize, memoizeWeakly } from '../../../collections'
import { type Context, isSame } from '../../kernel/context-space'
import type { Scope } from '../../kernel/kernel'
import type { Attacks, Code } from '../attacks'
import type { SecurityPower } from '../powers'
import type { ControlSystem } from '../system'

export interface Parts {
  readonly from: Context
  readonly file: Context
  readonly victim: Context
  readonly to: Context
  readonly code: Code
}

type End = Exclude<keyof Parts, 'code'>

/** The values of one column that are worth listing. */
export interface Wanted extends Scope {
  /** Whether it refuses no context. */
  readonly isAll?: boolean
  wants(context: Context): boolean
  /** Among the processes of a type. */
  candidates(type: number): readonly Context[]
  /** The same, and those that can carry a request. */
  withRequests(type: number): readonly Context[]
}

/** How to list the rows that have a given context in one column. */
export interface Listing {
  readonly by?: End
  /** The column that it finds. If that is given too, it is the only value wanted. */
  readonly finds: End
  /** Whether it lists steps that the process in `from` can take. */
  readonly isStep?: boolean
  /** `Infinity` where these rows cannot be listed. */
  estimate(attacks: Attacks, known: Parts): number
  /** The parts that are not known yet. */
  rows(attacks: Attacks, known: Parts, wanted: Wanted, system: ControlSystem): Partial<Parts>[]
}

export interface Relation {
  /** A last column, for the switch, follows these. */
  readonly columns: readonly (keyof Parts)[]
  holds(attacks: Attacks, row: Parts, system: ControlSystem): unknown
  /** The first that fits what is known is used. The code and the switch must always be known. */
  readonly listings: readonly Listing[]
}

type IsWanted = (name: string) => boolean

const FEW_ROWS = 20
const ANY: IsWanted = () => true

/** What an `isWanted` function has refused stays refused, so each type's list only ever shrinks. */
const wantedBy = memoizeWeakly((isWanted: IsWanted) => {
  const ofAttacks = new WeakMap<Attacks, Wanted>()
  return ({ names }: ControlSystem, attacks: Attacks): Wanted => {
    const known = ofAttacks.get(attacks)
    if (known) return known
    const wants = (context: Context): boolean => isWanted(names.of(context))
    const remaining = (all: (type: number) => readonly Context[]): ((type: number) => readonly Context[]) => {
      const left = new Map<number, readonly Context[]>()
      return (type) => {
        const before = left.get(type) ?? all(type)
        if (before.every(wants)) return before
        const now = before.filter(wants)
        left.set(type, now)
        return now
      }
    }
    const { kernel, withRequests } = attacks
    const wanted =
      isWanted === ANY
        ? { isAll: true, wants: () => true, candidates: kernel.running, withRequests }
        : { wants, candidates: remaining(kernel.running), withRequests: remaining(withRequests) }
    ofAttacks.set(attacks, wanted)
    return wanted
  }
})

function only(context: Context): Wanted {
  const candidates = (type: number): Context[] => (type === context.type ? [context] : [])
  return { types: [context.type], wants: (other) => isSame(other, context), candidates, withRequests: candidates }
}

/** How a model's relations are decided and listed. */
export interface Viewing {
  /** Decides whether a row holds. */
  readonly judge: ControlSystem
  /** Lists the rows. Where it is not the judge it has fewer ranges, and is good for finding witnesses but not for proofs. */
  lister(): ControlSystem
  /** Present where only cheapest routes are wanted. `types` are those that a goal may be to become, if they are few. */
  readonly focus?: { readonly types?: readonly number[] }
}

/**
 * A process that can switch enforcement off is two free steps from becoming anything, and one from every permission.
 * So of its other steps, only one that enters a goal's type at once can be cheaper. That holds in a permissive domain too.
 */
function reachesAll(attacks: Attacks, from: Context): boolean {
  const { excludedCommands } = attacks.kernel.scenario
  const mayUse = (power: SecurityPower): boolean => !excludedCommands.includes(power) && !!attacks.power(from, power)
  return (
    !excludedCommands.includes('setcon') &&
    (attacks.kernel.takesShortcut(from.type) || mayUse('setenforce') || mayUse('load_policy'))
  )
}

export function viewOf({ columns, holds, listings }: Relation, { judge, lister, focus }: Viewing): Facts {
  /** Nothing where a name is no context. */
  const partsIn = ({ names }: ControlSystem, pattern: Pattern): Parts | undefined => {
    const parts: Record<string, unknown> = {}
    for (let at = 0; at < columns.length; at++) {
      const [column, name] = [columns[at] as string, pattern[at]]
      parts[column] = column === 'code' ? name : names.read(name)
      if (name !== undefined && !parts[column]) return undefined
    }
    return parts as unknown as Parts
  }
  const listingFor = memoize((given: number): Listing | undefined => {
    const known = columns.filter((_, at) => given & (1 << at))
    if (columns.includes('code') && !known.includes('code')) return undefined
    return listings.find(
      ({ by, finds }) => (!by || known.includes(by)) && known.every((column) => [by, finds, 'code'].includes(column)),
    )
  })
  const givenIn = (pattern: Pattern): number =>
    columns.reduce((given, _, at) => (pattern[at] === undefined ? given : given | (1 << at)), 0)

  const has = (row: Row): boolean => {
    const [attacks, parts] = [judge.under(row[columns.length]), partsIn(judge, row)]
    return !!attacks && !!parts && !!holds(attacks, parts, judge)
  }
  const matchWanted = (pattern: Pattern, column: number, isWanted: IsWanted): Row[] => {
    if (!pattern.includes(undefined)) return has(pattern as Row) ? [pattern as Row] : []
    const [under, listing] = [pattern[columns.length], listingFor(givenIn(pattern))]
    if (!listing || under === undefined) throw new Error('This relation cannot be listed from these columns')
    const system = lister() === judge || partsIn(lister(), pattern) ? lister() : judge
    const [attacks, known] = [system.under(under), partsIn(system, pattern)]
    if (!attacks || !known) return []
    const end = known[listing.finds]
    let wanted = end ? only(end) : wantedBy(columns[column] === listing.finds ? isWanted : ANY)(system, attacks)
    if (!end && focus && listing.isStep && reachesAll(attacks, known.from)) {
      if (listing.finds === 'file') return []
      wanted = { ...wanted, types: focus.types }
    }
    const rows = listing.rows(attacks, known, wanted, system).map((found): Row => {
      const row = pattern.slice() as string[]
      for (let at = 0; at < columns.length; at++) {
        const context = found[columns[at] as End]
        if (context) row[at] = system.names.of(context)
      }
      return row
    })
    return end ? rows.filter((row) => fits(row, pattern)) : rows
  }
  return {
    has,
    matchWanted,
    match: (pattern) => matchWanted(pattern, -1, ANY),
    estimate(pattern) {
      if (!pattern.includes(undefined)) return 1
      const [under, listing] = [pattern[columns.length], listingFor(givenIn(pattern))]
      if (!listing || under === undefined) return Number.POSITIVE_INFINITY
      const [attacks, known] = [judge.under(under), partsIn(judge, pattern)]
      if (!attacks || !known) return 0
      const estimate = listing.estimate(attacks, known)
      if (
        estimate > FEW_ROWS &&
        Number.isFinite(estimate) &&
        focus &&
        listing.isStep &&
        reachesAll(attacks, known.from)
      )
        return listing.finds === 'file' ? 0 : (focus.types?.length ?? estimate)
      return known[listing.finds] && Number.isFinite(estimate) ? Math.min(estimate, 1) : estimate
    },
  }
}
