// What a user's steps leave unsaid about a cluster.

import type { Source } from '../../../../shared/language/span'
import { findTable, startRows, withStart } from '../../../../shared/model/lookup'
import type { Command, Formula, Model, Term } from '../../../../shared/model/model'
import { addedCommands } from '../../added-steps'
import { setOf } from '../../views'
import type { Cluster } from '../cluster/cluster'
import { vocabularyOf } from '../cluster/vocabulary'

/** Each says that its first argument makes a request. */
const REQUESTS = ['may', 'mayOn', 'mayWrite', 'mayCreate']

function requestersIn(formula: Formula): Term[] {
  if (formula.kind === 'and') return formula.parts.flatMap(requestersIn)
  return formula.kind === 'call' && REQUESTS.includes(formula.definition.name) ? formula.args.slice(0, 1) : []
}

/** A step that cannot do without someone's request is theirs, unless it says otherwise. */
export function withPerformers(model: Model, steps: readonly Source[]): Model {
  const added = addedCommands(model, steps)
  const performed = (command: Command): Command => {
    const [by] = added.includes(command) && !command.by ? command.pre.flatMap(requestersIn) : []
    return by ? { ...command, by } : command
  }
  return added.length > 0 ? { ...model, commands: model.commands.map(performed) } : model
}

/** The built-in steps need only the verbs and resources that they name. A user's variable ranges over the cluster's too. */
export function withVocabulary(model: Model, steps: readonly Source[], cluster: () => Cluster): Model {
  const sets = (
    [
      ['Verb', 'verbs'],
      ['Resource', 'resources'],
    ] as const
  ).filter(([set]) => steps.some(({ text }) => text.includes(set)))
  return withStart(
    model,
    sets.map(([set, words]) => {
      const table = findTable(model, set)
      return [table, setOf(new Set([...[...startRows(model, table)].flat(), ...vocabularyOf(cluster())[words]]))]
    }),
  )
}

/** A resource with a group has a dot in it, so it can only be written in quotes. */
export function resourcesNamedIn(model: Model, steps: readonly Source[]): string[] {
  const code = steps.map(({ text }) => text.match(/"[^"\n]*"|\/\/.*|\/\*[\s\S]*?\*\//g) ?? [])
  const quoted = new Set(code.flat().map((token) => (token.startsWith('"') ? token.slice(1, -1) : '')))
  return [...startRows(model, findTable(model, 'Resource'))].flat().filter((resource) => quoted.has(resource))
}
