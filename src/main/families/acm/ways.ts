// For whom a model's leak can happen: for all of them at once by saturation, and class by class where that leaves doubt.

import type { Effort } from '../../../shared/api/who'
import { effortOf, hasCosts } from '../../../shared/model/costs'
import type { CheapestAnalysis, Engine } from '../../../shared/model/engine'
import type { Input } from '../../../shared/model/model'
import { type CostedInput, substituting } from '../../../shared/model/other-actor'
import { interchangeable } from '../../../shared/model/symmetry'
import type { Slice, SliceAnswer, Way, Ways } from '../actors'
import type { Problem } from '../policy'
import type { Subjects } from './subjects'

/** The actor's own name is shown as `self`, so that actors with one route can share a line. */
function routeOf(steps: readonly Input[], actor: string, isPeer?: (name: string) => boolean): string[] {
  const shown = (name: string): string => (name === actor ? 'self' : isPeer?.(name) ? 'peer' : name)
  return steps.map(({ command, args }) => `${command}(${Object.values(args).map(shown).join(', ')})`)
}

/** A model that states no costs gets none in its answers. */
function wayOf({ model, leak }: Problem, { steps, exploits, victims }: Effort, route: () => string[]): Way {
  return {
    aim: { leak: leak.name },
    ...(hasCosts(model) ? { steps, exploits, victims } : { steps }),
    get route(): string[] {
      return route()
    },
  }
}

export function deriveWays(asked: Problem, subjects: Subjects, engine: Engine, among?: ReadonlySet<string>): Ways {
  const { names, newcomer } = subjects
  const problem = { ...asked, isPerValue: true }
  const wanted = [...names].filter((name) => among?.has(name) ?? true)
  const existing = wanted.filter((name) => name !== newcomer)
  const derived = engine.derive(problem, among && existing.length === wanted.length ? { goals: existing } : {})
  const found = new Map<string, Way>()
  const maybeNearer: string[] = []
  for (const name of existing) {
    const derivation = derived.found.get(name)
    if (!derivation) continue
    found.set(
      name,
      wayOf(asked, derivation, () => routeOf(derivation.trace().steps, name)),
    )
    if (!derivation.isShortest) maybeNearer.push(name)
  }

  const doubted = new Set(derived.undecided)
  const rest = existing.filter((name) => !found.has(name) && !doubted.has(name))
  // An `unknown` may be due to the doubted goals alone, which a run without them shows.
  const again =
    derived.unknown?.reason === 'inconclusive' && doubted.size > 0 ? engine.derive(problem, { goals: rest }) : derived
  if (again.unknown || rest.some((name) => again.found.has(name))) for (const name of rest) doubted.add(name)
  // The engine has names of its own for the entities that steps create.
  const mayBeNew = derived.unknown || [...derived.found.keys()].some((goal) => !names.has(goal))
  const undecided = wanted.filter((name) => (name === newcomer ? mayBeNew : doubted.has(name)))
  return { found, undecided, maybeNearer, ...(undecided.length > 0 && { unknown: derived.unknown }) }
}

export function sliceOf(whole: Problem, { variable, names, newcomer, leakFor }: Subjects): Slice {
  const { model, leak } = whole
  const existing = [...names].filter((name) => name !== newcomer)
  const classes = [...interchangeable(model, leak, existing), ...(newcomer ? [[newcomer]] : [])]
  const classOf = new Map(classes.flatMap((members) => members.map((name) => [name, members])))
  const ask = (actors: readonly string[], engine: Engine): SliceAnswer => {
    // Where every class is asked about, the plain leak says the same and is easier.
    const problem = actors.length === classes.length ? whole : { model, leak: leakFor(actors) }
    const analysis: CheapestAnalysis =
      hasCosts(model) && engine.options.shortest
        ? engine.analyseCheapest(model, problem.leak)
        : engine.analyse(model, problem.leak)
    const { verdict, unknown, witness, leaked = {}, shortest } = analysis
    if (!witness) return { verdict: verdict === 'safe' ? verdict : 'unknown', unknown }
    const value = leaked[variable.name] as string
    const members = classOf.get(value) ?? classOf.get(newcomer as string)
    const wayAlong = (steps: readonly CostedInput[], actor: string): Way =>
      wayOf(whole, effortOf(steps), () =>
        routeOf(steps, actor, (name) => classOf.has(name) && classOf.get(name) === classOf.get(actor)),
      )
    const { exploits, victims } = effortOf(witness)
    const isLeast = (shortest === true || witness.length <= 1) && (analysis.isCheapest ?? exploits + victims === 0)
    const stepsFor = substituting(model, witness, value)
    return {
      verdict: 'unsafe',
      actor: actors.find((name) => classOf.get(name) === members) as string,
      way: wayAlong(witness, value),
      ...{ isLeast, isLeastOfAll: isLeast },
      wayFor(other) {
        const steps = other === newcomer ? undefined : stepsFor(other, leakFor([other]))
        return steps && wayAlong(steps, other)
      },
    }
  }
  return { classes, ask }
}
