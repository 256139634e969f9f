// A model whose runs take no more than so many exploits or victims, so that any method can look for a cheaper witness.

import { loadModel } from '../../../shared/language/compile'
import type { Command, Effect, Formula, Model, Stage } from '../../../shared/model/model'

export type Cost = 'exploit' | 'victim'

/** Commands keep their names and parameters, so a run of this model is one of the original too. */
export function withCostLimit(model: Model, what: Cost, most: number): Model {
  const counter = most > 0 ? counterFrom(what, most) : undefined
  const commands = model.commands.map((command): Command => {
    if (!command.takes?.some((each) => each.what === what)) return command
    const where = takesWhen(command, what)
    if (!counter) return { ...command, pre: [...command.pre, { kind: 'not', body: where }] }
    const effects = counter.commands
      .flatMap(({ stages }) => stages)
      .flatMap((stage) => ('effects' in stage ? stage.effects : []))
    return withFirstEffect(command, { kind: 'for', variables: [], where, effects })
  })
  return {
    ...model,
    commands,
    components: [...model.components, ...(counter?.components ?? [])],
    start: new Map([...model.start, ...(counter?.start ?? [])]),
  }
}

/** At zero the next value is undefined, which refuses the step. */
function counterFrom(what: Cost, most: number): Model {
  const level = (count: number): string => `"${count} ${what}s left"`
  const [levels, fewer, left] = [`"${what} counts"`, `"one ${what} fewer"`, `"${what}s left"`]
  const counts = Array.from({ length: most }, (_, count) => count)
  const text = `
    static set ${levels} = { ${[...counts, most].map(level).join(', ')} }
    static map ${fewer}(${levels}) -> ${levels}
    dynamic map ${left}() -> ${levels}
    state { ${left}() = ${level(most)}  ${counts.map((count) => `${fewer}(${level(count + 1)}) = ${level(count)}`).join('  ')} }
    command spend() { post ${left}() := ${fewer}(${left}()) }`
  return loadModel([{ name: 'counter.acm', text }])
}

/** The first `takes` whose condition holds counts. */
function takesWhen({ takes = [] }: Command, what: Cost): Formula {
  const cases = takes.flatMap(({ what: taken, when }, at): Formula[] => {
    const earlier = takes.slice(0, at).map((each): Formula => ({ kind: 'not', body: each.when }))
    return taken === what ? [{ kind: 'and', parts: [...earlier, when] }] : []
  })
  return { kind: 'or', parts: cases }
}

/** The first run of effects reads the state before the step, as `takes` does. */
function withFirstEffect(command: Command, effect: Effect): Command {
  const [first, ...rest] = command.stages
  const stages: Stage[] =
    first?.kind === 'post'
      ? [{ kind: 'post', effects: [effect, ...first.effects] }, ...rest]
      : [{ kind: 'post', effects: [effect] }, ...command.stages]
  return { ...command, stages }
}
