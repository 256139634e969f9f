// The relations of control.acm that lead from one process to another.
//
// A process that carries a request can do all that it could without one. Listings from the far end name it all the same:
// a route that needs the request later would otherwise take a second `setcon`, to the same context without one.
// Listings from a permissive domain are cut short as `Kernel.takesShortcut` says.

import { memoize, memoizeWeakly } from '../../../collections'
import { type Context, isSame } from '../../kernel/context-space'
import type { Execution, Execve } from '../../kernel/execve'
import { carriesAfter, setconSources, setconTargets } from '../../kernel/setcon'
import type { Attacks } from '../attacks'
import type { Listing, Relation, Wanted } from './view'

export const setconStep: Relation = {
  columns: ['from', 'to'],
  holds: (attacks, { from, to }) => attacks.setcon(from, to),
  listings: [
    {
      by: 'from',
      isStep: true,
      finds: 'to',
      estimate: ({ kernel }, { from }) => kernel.dyntransition.targets(from.type).size,
      rows: ({ kernel }, { from }, { types, wants }) => {
        const gains = (to: Context): Context[] =>
          (carriesAfter(kernel, from, to) ? [to, { ...to, carries: true }] : [to]).filter(wants)
        const isGain = (to: Context): boolean => gains(to).length > 0
        const scope = { types, wants: isGain, candidates: (type: number) => kernel.running(type).filter(isGain) }
        return setconTargets(kernel, from, scope).flatMap((plain) => gains(plain).map((to) => ({ to })))
      },
    },
    {
      by: 'to',
      finds: 'from',
      estimate: ({ kernel, contextCount }, { to }) => contextCount(kernel.dyntransition.sources(to.type)),
      rows: (attacks, { to }, { withRequests }) => {
        const passing = (type: number): Context[] => withRequests(type).filter((from) => attacks.setcon(from, to))
        return setconSources(attacks.kernel, to, to.carries ? passing : withRequests).map((from) => ({ from }))
      },
    },
  ],
}

/** One way of starting a program. */
interface Start {
  readonly execve?: Execve
  /** Whether any process may enter the type in this way. */
  enters?(to: number): boolean
  /** A quick test by types, which spares working out most executions. */
  fits?(from: number, to: number): boolean
  /** The execution that counts between the same two contexts, if any does. */
  refine?(execution: Execution): Execution | undefined
}

function startOf(attacks: Attacks, code: string): Start {
  const { kernel, onDisk } = attacks
  switch (code) {
    case 'flaw':
      return { execve: onDisk }
    case 'memfd':
      return { execve: attacks.executions.byMedium[1] }
    case 'interpreter':
      return {
        execve: onDisk,
        enters: (to) => attacks.interpretersInto(to).length > 0,
        fits: (from, to) => attacks.interpretersInto(to).some((type) => kernel.disk.execute.targets(from).has(type)),
        refine: ({ from, to }) => attacks.interpreted(from, to),
      }
    case 'library':
      return {
        execve: onDisk,
        fits: (from, to) => attacks.noatsecure.targets(from).has(to),
        refine: (execution) => attacks.keepsEnvironment(execution.from, execution.to) && execution,
      }
    default:
      return {}
  }
}

/** Several relations list the same executions, so the whole listings are kept. */
const allFrom = memoizeWeakly((execve: Execve) => memoize((from: Context) => execve.from(from)))
const allTo = memoizeWeakly((_: Execve) => new Map<Context, Execution[]>())

function executionsFrom({ execve, fits }: Start, from: Context, wanted: Wanted, { kernel }: Attacks): Execution[] {
  if (!execve) return []
  if (wanted.isAll && !wanted.types) return allFrom(execve)(from)
  const possible = (): readonly number[] => kernel.transition.targets(from.type).shared(kernel.scenario.present)
  const types = fits ? (wanted.types ?? possible()).filter((to) => fits(from.type, to)) : wanted.types
  return execve.from(from, { ...wanted, types }).filter(({ to }) => !to.carries)
}

function executionsTo({ execve, enters, fits }: Start, to: Context, { isAll, withRequests }: Wanted): Execution[] {
  if (!execve || to.carries || enters?.(to.type) === false) return []
  const known = isAll && allTo(execve).get(to)
  if (known) return known
  const all = execve
    .to(to, fits && !isAll ? (type) => (fits(type, to.type) ? withRequests(type) : []) : withRequests)
    .filter(({ from }) => !from.carries || withRequests(from.type).some((each) => each.carries && isSame(each, from)))
  if (isAll) allTo(execve).set(to, all)
  return all
}

function refined({ fits, refine }: Start, all: Execution[]): Execution[] {
  return refine ? all.flatMap((each) => (fits?.(each.from.type, each.to.type) && refine(each)) || []) : all
}

function executionListings(start: (attacks: Attacks, code: string) => Start): Listing[] {
  // Every planted program can matter, so those are only tested, and found by `mayTransition` and `entrypoint`.
  const unless = (code: string, count: number): number => (code === 'program' ? Number.POSITIVE_INFINITY : count)
  return [
    {
      by: 'from',
      isStep: true,
      finds: 'to',
      estimate: ({ kernel }, { from, code }) => unless(code, kernel.transition.targets(from.type).size),
      rows: (attacks, { from, code }, wanted) =>
        refined(start(attacks, code), executionsFrom(start(attacks, code), from, wanted, attacks)),
    },
    {
      by: 'to',
      finds: 'from',
      estimate: (attacks, { to, code }) => {
        const { execve, enters } = start(attacks, code)
        const isClosed = !execve || enters?.(to.type) === false
        return unless(code, isClosed ? 0 : attacks.contextCount(attacks.kernel.transition.sources(to.type)))
      },
      rows: (attacks, { to, code }, wanted) =>
        refined(start(attacks, code), executionsTo(start(attacks, code), to, wanted)),
    },
  ]
}

/** Of the files between two contexts, one is listed: unless the file is planted, no command asks anything else of it. */
export const execStep: Relation = {
  columns: ['from', 'file', 'to', 'code'],
  holds: (attacks, { from, file, to, code }, system) =>
    code === 'program'
      ? system.withLabel(file, (label) => attacks.execve(from, label, to, code))
      : attacks.execve(from, file, to, code),
  listings: executionListings(startOf),
}

/** Pairs that no file leads between are not listed: `execve` asks for `execStep` as well. */
export const mayTransition: Relation = {
  columns: ['from', 'to'],
  holds: ({ kernel }, { from, to }) => kernel.transition.allows(from, to, []),
  listings: executionListings(({ ofPlanted }) => ({ execve: ofPlanted })),
}

export const ptraceStep: Relation = {
  columns: ['from', 'to'],
  holds: (attacks, { from, to }) => attacks.ptrace(from, to),
  listings: [
    {
      by: 'from',
      isStep: true,
      finds: 'to',
      estimate: ({ tracing }, { from }) => tracing.targets(from.type).size,
      rows: (attacks, { from }, { types, wants }) => {
        const { kernel, tracing } = attacks
        const { present, processes } = kernel.scenario
        const running = (type: number): Context[] => {
          const started = processes ? attacks.executions.from(from, { types: [type] }).map(({ to }) => to) : []
          return [...attacks.victims(type), ...started].filter(wants)
        }
        return kernel
          .sampledAmong(from, types ?? tracing.targets(from.type).shared(present), running, (to) =>
            attacks.ptrace(from, to),
          )
          .map((to) => ({ to }))
      },
    },
    {
      by: 'to',
      finds: 'from',
      estimate: ({ tracing, contextCount }, { to }) => contextCount(tracing.sources(to.type)),
      rows: (attacks, { to }, { withRequests }) =>
        attacks.kernel
          .sampledAmong(to, attacks.tracing.sources(to.type), withRequests, (from) => attacks.ptrace(from, to))
          .map((from) => ({ from })),
    },
  ],
}
