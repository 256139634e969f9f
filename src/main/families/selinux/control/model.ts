// Fills in control.acm.

import modelText from '../../../../../resources/selinux/control.acm?raw'
import { loadModel } from '../../../../shared/language/compile'
import { FactList, type Facts, type Pattern, type Row } from '../../../../shared/model/facts'
import type { Model, NamedFormula } from '../../../../shared/model/model'
import { distinct, lazy } from '../../collections'
import type { Problem } from '../../policy'
import { LazySet, listable, setOf } from '../../views'
import type { Context } from '../kernel/context-space'
import { isSame } from '../kernel/context-space'
import type { Goal } from '../questions/goal'
import { filled } from '../semantics/models'
import type { Attacks, Code } from './attacks'
import { Listings } from './listings'
import { type ControlStep, contextName, readContext } from './steps'
import { type ControlSystem, ENFORCEMENT, startsIn } from './system'

const template = lazy(() => loadModel([{ name: 'control.acm', text: modelText }]))

/** Every `execve` sets the counter, so all would be in the dependency graph of any one of them. */
const uncounted = lazy((): Model => {
  const commands = template().commands.map((command) => ({
    ...command,
    stages: command.stages.map((stage) =>
      stage.kind === 'post' ? { ...stage, effects: stage.effects.filter(({ kind }) => kind !== 'assign') } : stage,
    ),
  }))
  return { ...template(), commands }
})

const CODES: readonly Code[] = ['interpreter', 'memfd', 'program', 'library', 'flaw', 'direct']
const NO_LIMIT = 'any'
/** No witness has more exploits than a policy has contexts to enter, and none comes near this. */
const HIGHEST_COUNT = 1000

type Part = Exclude<keyof ControlStep, 'command'>
type Decide = (attacks: Attacks, step: Required<ControlStep>) => unknown

/** For each relation of steps: its command, the parts in its columns before the switch, and its test. */
const RELATIONS: Record<string, readonly [ControlStep['command'], readonly Part[], Decide]> = {
  setconStep: ['setcon', ['from', 'to'], (attacks, { from, to }) => attacks.setcon(from, to)],
  execStep: [
    'execve',
    ['from', 'file', 'to', 'code', 'source'],
    (attacks, { from, file, to, code, source }) =>
      (code === 'library' ? attacks.preload(from, to, source) : isSame(source, file)) &&
      attacks.execve(from, file, to, code),
  ],
  plantStep: ['plant', ['from', 'file', 'code'], (attacks, { from, file, code }) => attacks.plant(from, file, code)],
  awaitStep: [
    'await',
    ['file', 'victim', 'to', 'code'],
    (attacks, { file, victim, to, code }) =>
      code === attacks.awaitCode(file.type, victim.type, to.type) && attacks.await(file, victim, to),
  ],
  ptraceStep: ['ptrace', ['from', 'to'], (attacks, { from, to }) => attacks.ptrace(from, to)],
  maySetbool: ['setbool', ['from'], (attacks, { from }) => attacks.power(from, 'setbool')],
  maySetenforce: ['setenforce', ['from'], (attacks, { from }) => attacks.power(from, 'setenforce')],
  mayLoadPolicy: ['load_policy', ['from'], (attacks, { from }) => attacks.power(from, 'load_policy')],
  mayLoadModule: [
    'load_module',
    ['from', 'file', 'code'],
    (attacks, { from, file, code }) => attacks.loadModule(from, file, code),
  ],
}

/**
 * The question as a model. `judge` decides whether a step is allowed. `lister` lists steps, and only some of each
 * kind, so the engine can find leaks in this model but must not be asked to prove that it has none.
 */
export function controlProblem(goal: Goal, judge: ControlSystem, lister = (): ControlSystem => judge): Problem {
  const { kernel, scenario } = judge
  const read = (name: string | undefined): Context | undefined => readContext(kernel.contexts, name)
  const listings = lazy(() => new Listings(lister(), goal))
  const names = (contexts: readonly Context[]): string[] => distinct(contexts.map(listings().name))
  const switches = ['none', ...(judge.canUnlock ? ['booleans'] : [])]

  const relations = Object.entries(RELATIONS).map(([name, [command, parts, decide]]): [string, Facts] => {
    const has = (row: Row): boolean => {
      const values = parts.map((part, at) => [part, part === 'code' ? row[at] : read(row[at])] as const)
      const under = row.at(-1) as string
      if (scenario.mostExploits === 0 && row[parts.indexOf('code')] === 'flaw') return false
      if (!switches.includes(under) || values.some(([, value]) => !value)) return false
      return !!decide(judge.attacks(under === 'booleans'), Object.fromEntries(values) as Required<ControlStep>)
    }
    const known = (pattern: Pattern): Record<string, string | undefined> =>
      Object.fromEntries(parts.map((part, at) => [part, pattern[at]]))
    const rowsOf = (pattern: Pattern): Row[] =>
      switches.flatMap((under) =>
        listings()
          .steps(command, known(pattern), under === 'booleans')
          .filter(({ code }) => code !== 'flaw' || scenario.mostExploits !== 0)
          .map((step) =>
            parts.map((part) => (part === 'code' ? (step.code as string) : listings().name(step[part] as Context))),
          )
          .filter((row) => under === 'none' || pattern.at(-1) === under || !has([...row, 'none']))
          .map((row) => [...row, under]),
      )
    // The listings have only some steps of each kind, so a step that is named in full is judged by itself.
    const candidates = (pattern: Pattern): Row[] =>
      pattern.slice(0, -1).includes(undefined)
        ? rowsOf(pattern)
        : switches.map((under) => [...(pattern.slice(0, -1) as Row), under]).filter(has)
    return [name, listable(has, candidates, (pattern) => Listings.estimate(command, known(pattern)))]
  })

  const isGoal = ([name, under]: Row): boolean => {
    const context = read(name)
    if (under === 'enforcement') return !!context && judge.fulfils(ENFORCEMENT, goal)
    return (
      !!context &&
      switches.includes(under as string) &&
      judge.fulfils(judge.asset('process', context, under === 'booleans'), goal)
    )
  }
  const goalRows = lazy(() => [
    ...names(listings().ends()).flatMap((name) =>
      switches
        .map((under) => [name, under])
        .filter(isGoal)
        .slice(0, 1),
    ),
    ...names(startsIn(lister()).slice(0, 1))
      .map((name) => [name, 'enforcement'])
      .filter(isGoal),
  ])

  const model = filled(scenario.mostExploits ? template() : uncounted(), {
    Context: new LazySet(
      (name) => !!read(name) && scenario.present.has((read(name) as Context).type),
      () => names(listings().contexts()),
    ),
    Label: new LazySet(
      (name) => !!read(name) && !read(name)?.carries,
      () => names(listings().labels()),
    ),
    controlled: setOf(distinct(startsIn(judge).map((start) => contextName(kernel.contexts, start)))),
    ...counter(scenario.mostExploits),
    ...Object.fromEntries(relations),
    goal: listable(
      isGoal,
      (pattern) =>
        pattern[0] === undefined
          ? goalRows()
          : [...switches, 'enforcement'].map((under) => [pattern[0] as string, under]).filter(isGoal),
      () => 2,
    ),
  })
  return { model, leak: model.leaks[0] as NamedFormula }
}

function counter(most: number | undefined): Record<string, Facts> {
  const counts =
    most === undefined || most > HIGHEST_COUNT ? [NO_LIMIT] : Array.from({ length: most + 1 }, (_, count) => `${count}`)
  const rows = counts.flatMap((count, at) =>
    CODES.flatMap((code) => {
      const left = code === 'flaw' && count !== NO_LIMIT ? counts[at - 1] : count
      return left === undefined ? [] : [[count, code, left]]
    }),
  )
  return { Count: setOf(counts), exploitsLeft: setOf(counts.slice(-1)), leftAfter: new FactList(rows) }
}
