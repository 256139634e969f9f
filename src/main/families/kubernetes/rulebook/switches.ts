import type { Switch } from '../../../../shared/api/repair'
import { plural } from '../../../../shared/reports/words'
import { joinSwitches } from '../../rulebook'
import type { Cluster } from '../cluster/cluster'
import { ruleText, subjectText } from '../cluster/edits'
import type { Trace } from '../questions/trace'
import type { Use } from '../questions/uses'
import { lineOf, type RuleLine } from '../rbac/notation'
import { concerns, resourcesOf } from '../rbac/rules'

/** A wildcard stands for far more than one verb or resource. */
const WILDCARD_BREADTH = 16

function breadthOf(words: readonly string[]): number {
  return words.reduce((sum, word) => sum + (word.startsWith('*') ? WILDCARD_BREADTH : 1), 0)
}

/** Taking out two things at once costs less than taking out each, but more than one. */
function costOf(permissions: number): number {
  return 1 + Math.log2(Math.max(1, permissions)) / 2
}

function sizeOf({ verbs, resources }: RuleLine): number {
  return breadthOf(verbs) * breadthOf(resources)
}

/** The parts of the rule that allow this request or one as good. */
function narrowLine({ clause, alternatives, resource }: Use): RuleLine {
  const { groups, resources, urls } = clause
  const parts = [
    ...resources.flatMap((each) =>
      groups.map((group) => ({ ...clause, groups: [group], resources: [each], urls: [] })),
    ),
    ...urls.map((url) => ({ ...clause, resources: [], urls: [url] })),
  ]
  return {
    verbs: clause.verbs.filter((verb) => verb === '*' || alternatives.includes(verb)),
    resources: parts.filter((part) => alternatives.some((verb) => concerns(part, verb, resource))).flatMap(resourcesOf),
    names: clause.names,
  }
}

/** The narrowest comes first. */
export function switchesFor(cluster: Cluster, use: Use, step: number): Switch[] {
  const { clause, held, verb } = use
  const { binding, subject } = held
  const found: Switch[] = []
  if (verb !== '' && !clause.isBuiltIn && cluster.access.written.has(clause.owner)) {
    const sharing = new Set(
      cluster.access.bindings
        .filter(({ role }) => role.clauses.includes(clause))
        .flatMap(({ subjects }) => subjects.map(({ id }) => id)),
    )
    sharing.delete(subject)
    for (const line of [narrowLine(use), lineOf(clause)]) {
      found.push({
        ...{ kind: 'rule', name: ruleText(clause.owner, line), steps: [step] },
        cost: costOf(sizeOf(line) * (1 + sharing.size)),
        ...(sharing.size > 0 && { breadth: `${plural(sharing.size, 'other subject')} would lose it too` }),
      })
    }
  }
  if (binding && !binding.isBuiltIn) {
    const size = binding.role.clauses.reduce((sum, each) => sum + sizeOf(lineOf(each)), 0)
    found.push({
      ...{ kind: 'rule', name: subjectText(binding.id, subject), steps: [step] },
      cost: costOf(size + 1),
      breadth: `${subject} would lose all of ${binding.role.id}`,
    })
  }
  return found
}

/** The server puts its own roles and bindings back, so those are not offered. */
export function switchesOf(cluster: Cluster, { steps, end }: Trace, commands: readonly string[]): Switch[] {
  return joinSwitches([
    ...[...steps, end].flatMap(({ uses }, step) => uses.flatMap((use) => switchesFor(cluster, use, step))),
    ...commands.map((name, step): Switch => ({ kind: 'command', name, steps: [step] })),
  ])
}
