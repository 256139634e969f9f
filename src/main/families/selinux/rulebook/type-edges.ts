import type { Question } from '../../../../shared/api/question'
import type { Transition } from '../../../../shared/api/result'
import { type Guard, nameOf, RULE_KINDS } from '../binary/policy-db'
import { presentTypes, resolveScenario } from '../questions/scenario'
import { Grants } from '../rules/grants'
import type { RuleIndex } from '../rules/rule-index'
import type { TypeSet } from '../rules/type-set'

/** The whole graph of the `types` semantics, with one way for each pair. Searching from every type would take minutes. */
export function typeEdges(whole: RuleIndex, question: Question): Transition[] {
  const anyStart = nameOf(
    whole.db.types,
    presentTypes(whole, question.exclude ?? [], whole.steps?.commands).values()[0] ?? 0,
  )
  const scenario = resolveScenario(whole, { ...question, from: anyStart, semantics: 'types' })
  const { index, booleans, present, excludedCommands } = scenario
  const { db } = index
  const grants = (className: string, permission: string) => new Grants(index, booleans, className, permission)
  const [transition, dyntransition] = [grants('process', 'transition'), grants('process', 'dyntransition')]
  const [setexec, setcurrent] = [grants('process', 'setexec'), grants('process', 'setcurrent')]
  const [execute, entrypoint] = [grants('file', 'execute'), grants('file', 'entrypoint')]
  const counts = (rule: number): boolean => booleans.state(db.rules.guard[rule] as Guard) !== false

  return sourcesOfSteps(index)
    .shared(present)
    .flatMap((source) => {
      const ways = new Map<number, number | null>()
      if (!excludedCommands.includes('setcon') && setcurrent.rulesFor(source).some(counts)) {
        for (const target of dyntransition.targets(source).shared(present)) ways.set(target, null)
      }
      const mayChoose = setexec.rulesFor(source).some(counts)
      for (const target of excludedCommands.includes('execve') ? [] : transition.targets(source).shared(present)) {
        const files =
          target === source
            ? []
            : entrypoint
                .targets(target)
                .shared(execute.targets(source))
                .filter((file) => present.has(file))
        const leadsThere = (file: number): boolean =>
          index
            .typeTransitions(source)
            .get(file)
            ?.some((rule) => db.rules.data[rule] === target && counts(rule)) ?? false
        const file = mayChoose ? files[0] : files.find(leadsThere)
        if (file !== undefined) ways.set(target, file)
      }
      ways.delete(source)
      const name = (type: number): string => nameOf(db.types, type)
      return Array.from(ways, ([target, file]) => ({
        from: name(source),
        to: name(target),
        via: file === null ? null : name(file),
      }))
    })
}

/** The types that some rule lets change their context. Most types are of files, and need no look. */
function sourcesOfSteps(index: RuleIndex): TypeSet {
  const { rules, classes, types } = index.db
  const { value = 0, permissions } = classes.byName.get('process') ?? {}
  const bits = (permissions?.get('transition') ?? 0) | (permissions?.get('dyntransition') ?? 0)
  const sources = index.setOf()
  for (let key = 1; key <= types.size; key++) {
    if (rules.find(RULE_KINDS.allow, key, value).some((rule) => (rules.data[rule] as number) & bits))
      index.addMembers(sources, key)
  }
  return sources
}
