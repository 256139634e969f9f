import { lazy, memoize, memoizeByNumber } from '../../collections'
import { OBJECT_ROLE, type PolicyDb } from '../binary/policy-db'
import type { Scenario } from '../questions/scenario'
import type { Booleans, Choice, Needs } from '../rules/booleans'
import { type Context, ContextSpace } from './context-space'
import { Defaults } from './defaults'
import { diskMedium, type Medium, memfdMedium } from './media'
import { Permission } from './permission'
import type { RangeSpace } from './range-space'

/** The classes and permissions that `execve` and `setcon` check. */
export const STEP_CHECKS = [
  ['file', 'execute'],
  ['file', 'entrypoint'],
  ['process', 'transition'],
  ['process', 'dyntransition'],
  ['process', 'setexec'],
  ['process', 'setcurrent'],
] as const

/** The security server of a system that runs the policy, under one scenario and one space of ranges. */
export class Kernel {
  readonly db: PolicyDb
  readonly booleans: Booleans
  readonly contexts: ContextSpace
  readonly defaults: Defaults
  readonly disk: Medium
  readonly media: readonly Medium[]
  readonly transition: Permission
  readonly dyntransition: Permission
  readonly setexec: Permission
  readonly setcurrent: Permission
  /** Whether processes in object_r have to be followed. They are many, and on most systems there are none. */
  readonly followsObjectRole: boolean
  /** Every context that a process of the type can take a step from. */
  readonly running = memoizeByNumber((type: number): readonly Context[] => {
    if (!this.scenario.present.has(type)) return []
    return [...this.contexts.withRoles(type), ...(this.followsObjectRole ? this.contexts.asObject(type) : [])]
  })
  /** The types that have such a context. */
  readonly domains = lazy(() => this.scenario.present.values().filter((type) => this.running(type).length > 0))
  readonly oneOfEachRole = lazy(() => this.contexts.oneOfEachRole(this.scenario.present))
  private readonly permissions = memoize((className: string) =>
    memoize(
      (name: string) => new Permission(this.scenario.index, this.booleans, this.contexts.ranges, className, name),
    ),
  )

  constructor(
    readonly scenario: Scenario,
    ranges: RangeSpace,
  ) {
    const { index, booleans, origins } = scenario
    this.db = index.db
    this.booleans = booleans
    this.contexts = new ContextSpace(this.db, ranges)
    this.defaults = new Defaults(index, booleans, ranges)
    this.disk = diskMedium(this)
    this.media = [this.disk, memfdMedium(this)].filter((medium) => medium !== undefined)
    this.transition = this.permission('process', 'transition')
    this.dyntransition = this.permission('process', 'dyntransition')
    this.setexec = this.permission('process', 'setexec')
    this.setcurrent = this.permission('process', 'setcurrent')
    this.followsObjectRole =
      origins.some(({ type, context }) =>
        context ? context.role === OBJECT_ROLE : this.contexts.withRoles(type).length === 0,
      ) ||
      this.db.roleAllows.some(({ from, to }) => to === OBJECT_ROLE && from !== OBJECT_ROLE) ||
      this.transition.isUnchecked ||
      this.dyntransition.isUnchecked ||
      (this.db.permissive.size > 0 && scenario.excludedCommands.includes('setcon'))
  }

  permission(className: string, name: string): Permission {
    return this.permissions(className)(name)
  }

  /**
   * A permissive process can become any type with one `setcon`, and holds every permission already. Whatever
   * is asked, nothing is gained by more of its steps than one to each type and role, or by going on from there.
   */
  takesShortcut(type: number): boolean {
    return this.db.permissive.has(type) && !this.scenario.excludedCommands.includes('setcon')
  }

  /** The contexts in which a process of the type can be met, if only at the end of a permissive domain's step. */
  possibleProcesses(type: number): readonly Context[] {
    return this.running(type).length > 0 ? this.running(type) : this.contexts.forProcess(type)
  }

  /** Whether steps from this context are listed. */
  isFollowed(context: Context): boolean {
    return this.scenario.present.has(context.type) && (context.role !== OBJECT_ROLE || this.followsObjectRole)
  }

  /** The booleans under which a process may call `setexeccon` itself, if there are any. */
  asking(process: Context): Choice | undefined {
    const needs: Needs = []
    return this.setexec.allows(process, process, needs) ? this.booleans.solve(needs) : undefined
  }

  /** Those of some contexts of a type that a process could ask for, the most like its own first. */
  choices(from: Context, candidates: readonly Context[], permission: Permission): readonly Context[] {
    return this.sampled(
      from,
      candidates.filter((to) => permission.allows(from, to, [])),
    )
  }

  /** The contexts of some types that pass a test, sampled type by type. */
  sampledAmong(
    near: Context,
    types: readonly number[],
    candidates: (type: number) => readonly Context[],
    passes: (context: Context) => unknown,
  ): Context[] {
    const found: Context[] = []
    for (const type of types) {
      const contexts = candidates(type)
      if (contexts.length > 0) found.push(...this.sampled(near, contexts.filter(passes)))
    }
    return found
  }

  /** Contexts of one type, those most like `near` first. A sampled space keeps one range for each user and role. */
  sampled(near: Context, contexts: readonly Context[]): readonly Context[] {
    const sorted = nearestFirst(near, contexts)
    if (!this.contexts.ranges.isSampled || sorted.length < 2) return sorted
    return sorted.filter(
      (one, at) => sorted.findIndex(({ user, role }) => user === one.user && role === one.role) === at,
    )
  }
}

export function nearestFirst(from: Context, contexts: readonly Context[]): readonly Context[] {
  if (contexts.length < 2) return contexts
  const distance = ({ user, role, range }: Context): number =>
    (user === from.user ? 0 : 4) + (role === from.role ? 0 : 2) + (range === from.range ? 0 : 1)
  return contexts.toSorted((a, b) => distance(a) - distance(b))
}

/** Narrows a listing of steps, so that those which would tell nothing new need not be worked out. */
export interface Scope {
  /** The types to list steps to. */
  readonly types?: readonly number[]
  /** The contexts of a type that are worth asking for. */
  candidates?(type: number): readonly Context[]
  /** Whether a step to a context that comes unasked is worth listing. */
  wants?(to: Context): boolean
}
