// `who` for a model: each leak that begins with `exists` is an aim, and the values of its first variable are the actors.

import { InputError } from '../../../shared/api/input-error'
import { suggest } from '../../../shared/language/suggest'
import { hasCosts } from '../../../shared/model/costs'
import type { Engine } from '../../../shared/model/engine'
import { tableOf } from '../../../shared/model/lookup'
import type { Input, Model, NamedFormula } from '../../../shared/model/model'
import type { Actor, Actors, Aim, Slice, SliceAnswer } from '../actors'
import { startRows } from '../start-facts'
import { performersOf } from '../trust'
import { analyseCheapest, type CheapestAnalysis, effortOf } from './cheapest'
import { interchangeable } from './interchangeable'
import { needSubjects, type Subjects, subjectsOf } from './subjects'

const WHAT_ACTORS_ARE =
  'An actor is a value of the first `exists` variable of a leak. The steps that lead there may be taken by others.'

/** The leaks that can be asked about: a model's own, or else those derived from it. */
export interface Leaks {
  all(): readonly NamedFormula[]
  /** Throws an `InputError` for an unknown name, or for none where there is a choice. */
  named(name: string | undefined): NamedFormula
}

export function modelActors(model: Model, leaks: Leaks, assumptions: readonly string[]): Actors {
  const listed = leaks.all().flatMap((leak) => {
    const subjects = subjectsOf(model, leak)
    return subjects ? { leak, subjects } : []
  })
  const names = new Set(listed.flatMap(({ subjects }) => [...subjects.names]))
  const subjectsFor = (leak: NamedFormula): Subjects =>
    listed.find((each) => each.leak === leak)?.subjects ?? needSubjects(model, leak)
  return {
    all: Array.from(names, (name): Actor => ({ name })),
    named: (name) => (names.has(name) ? [name] : membersOfSet(model, name, names)),
    performers: () => [...performersOf(model)],
    defaultAim: () => ({ leak: leaks.named(undefined).name }),
    slice(aim) {
      const leak = leaks.named(aim.leak)
      return sliceOf(model, leak, subjectsFor(leak))
    },
    holdings: listed.map(({ leak: { name } }) => ({ label: name, aims: [{ leak: name }] })),
    targets: () => ({
      found: listed.map(({ leak: { name } }) => ({
        id: name,
        phrase: `reach the leak ${name}`,
        worth: 'high',
        aims: [{ leak: name }],
      })),
      missing: [],
    }),
    assumptions: [...(listed.length > 0 ? [WHAT_ACTORS_ARE] : []), ...assumptions],
  }
}

/** A set stands for those who are in it at the start. */
function membersOfSet(model: Model, name: string, actors: ReadonlySet<string>): string[] {
  const set = model.components.find((each) => each.name === name && each.shape === 'set')
  if (set) return Array.from(startRows(model, tableOf(set)), ([member]) => member as string)
  const [close] = suggest(name, actors)
  throw new InputError(
    `No leak of ${model.name} is about anyone named ${name}.${close ? ` Did you mean ${close}?` : ''}`,
  )
}

/** The commands with their arguments. An actor's own name is left out, so that actors with one route can share a line. */
function routeOf(steps: readonly Input[], isOwn: (name: string) => boolean): string[] {
  const shown = (name: string): string => (isOwn(name) ? '…' : name)
  return steps.map(({ command, args }) => `${command}(${Object.values(args).map(shown).join(', ')})`)
}

function sliceOf(model: Model, leak: NamedFormula, { variable, names, newcomer, leakFor }: Subjects): Slice {
  const aim: Aim = { leak: leak.name }
  const existing = [...names].filter((name) => name !== newcomer)
  const classes = [...interchangeable(model, leak, existing), ...(newcomer ? [[newcomer]] : [])]
  const classOf = new Map(classes.flatMap((members) => members.map((name) => [name, members])))
  const isCosted = hasCosts(model)
  const ask = (actors: readonly string[], engine: Engine): SliceAnswer => {
    // Where every class is asked about, the plain leak says the same and is easier.
    const isWhole = actors.length === classes.length
    const problem = { model, leak: isWhole ? leak : leakFor(actors) }
    const analysis: CheapestAnalysis =
      isCosted && engine.options.shortest ? analyseCheapest(problem, engine) : engine.analyse(model, problem.leak)
    const { verdict, unknown, witness, leaked = {}, shortest } = analysis
    if (!witness) return verdict === 'safe' ? { verdict } : { verdict: 'unknown', unknown }
    const value = leaked[variable.name] as string
    const members = classOf.get(value) ?? classOf.get(newcomer as string)
    const effort = effortOf(witness)
    const route = routeOf(witness, (name) => name === value || classOf.get(name) === members)
    const isCheapest = analysis.isCheapest ?? effort.exploits + effort.victims === 0
    return {
      verdict: 'unsafe',
      actor: actors.find((name) => classOf.get(name) === members) as string,
      way: { aim, route, ...(isCosted ? effort : { steps: effort.steps }) },
      isLeast: isCheapest && shortest === true,
    }
  }
  return { classes, ask }
}
