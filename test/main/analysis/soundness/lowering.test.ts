import { expect, it } from 'vitest'
import { emptyBinding, resolveAll, variablesOf } from '../../../../src/main/analysis/compile/conditions'
import { Budget } from '../../../../src/main/analysis/core/budget'
import { Task } from '../../../../src/main/analysis/task/task'
import { DEFAULT_OPTIONS } from '../../../../src/shared/api/question'
import { holds } from '../../../../src/shared/model/evaluate'
import { step } from '../../../../src/shared/model/interpreter'
import { allTables } from '../../../../src/shared/model/lookup'
import { State } from '../../../../src/shared/model/state'
import { eachInput } from '../../../support/breadth-first'
import { seeded } from '../../../support/generators/random'
import { oddModel } from './odd-model'

const MODELS = Number(process.env.LEAKPATH_MODELS ?? 120)
const STEPS = 8

/** Walks the engine and the reference interpreter side by side. They must allow the same steps and reach the same facts. */
function walk(seed: number) {
  const { model, leak, text } = oddModel(seed)
  const random = seeded(seed)
  const task = new Task(model, new Budget({ ...DEFAULT_OPTIONS, timeoutSeconds: 600, maxMemoryMb: 16_000 }))
  const { solver, world, store } = task
  const goal = task.goal(leak)
  const operators = task.allOperators()
  const nameOf = (atom: number) => store.atoms.name(atom).replace(/^new (\d+)$/, (_, count) => `made ${count - 1}`)
  let state = State.start(model)
  for (let count = 0; count < STEPS; count++) {
    const at = `seed ${seed}, step ${count}\n${text}`
    expect(solver.solvable(goal, emptyBinding(goal.slots)), at).toBe(holds(leak.formula, state))
    for (const table of allTables(model)) {
      const rows = store.relation(table).match(table.columns.map(() => -1))
      expect(rows.map(({ row }) => row.map(nameOf)).sort(), at).toEqual(
        [...new Map(state.rows(table).map((row) => [`${row}`, row])).values()].sort(),
      )
    }
    const allowed = new Map()
    eachInput(state, (input) => {
      const outcome = step(state, input)
      const { parameters } = model.commands.find(({ name }) => name === input.command)
      if (outcome.allowed)
        allowed.set(`${input.command} ${parameters.map(({ name }) => input.args[name])}`, outcome.state)
      return false
    })
    const offered = new Map()
    for (const operator of operators) {
      const binding = world.opening(operator)
      solver.each(operator, binding, variablesOf(operator.args), () => {
        offered.set(`${operator.command.name} ${resolveAll(operator.args, binding).map(nameOf)}`, [
          operator,
          binding.slice(),
        ])
        return false
      })
    }
    expect([...offered.keys()].sort(), at).toEqual([...allowed.keys()].sort())
    if (allowed.size === 0 || allowed.size > 150) break
    const chosen = random.pick([...allowed.keys()])
    world.apply(...offered.get(chosen))
    state = allowed.get(chosen)
  }
  return text
}

it('compiles every form of the language to what the reference interpreter does', () => {
  const texts = Array.from({ length: MODELS }, (_, seed) => walk(seed)).join('\n')
  const forms = [
    /link\+/,
    /link\*/,
    / iff /,
    /count\([^\n]*\) [<>=!]+ count/,
    /\) [<>]=? [67]/,
    / subset /,
    /unset /,
    /\} else \{/,
    /\(_, /,
    /: t\d\(/,
    / \+ 1/,
    / - /,
    /static set [AB].*destroy/s,
  ]
  for (const form of forms) expect(texts).toMatch(form)
}, 3_000_000)
