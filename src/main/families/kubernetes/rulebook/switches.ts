import type { Switch } from '../../../../shared/api/repair'
import { inWords, plural } from '../../../../shared/reports/words'
import { joinSwitches } from '../../rulebook'
import type { Cluster } from '../cluster/cluster'
import { labelText, ruleText, subjectText } from '../cluster/edits'
import { isDefaultGrant } from '../cluster/things'
import { isSameFact, type Trace, type TracedStep } from '../questions/trace'
import { isIn, type Use } from '../questions/uses'
import { lineOf, type RuleLine } from '../rbac/notation'
import { CLUSTER, concerns, resourcesOf, takesNames } from '../rbac/rules'
import { costOfLabel, costOfNaming, costOfNarrowing, costOfRule, costOfSubject } from './costs'
import { holdersOf, homeOf, namesNeeded, refusedIn } from './needs'
import { cutsOfPod } from './privileges'

type Offer = Omit<Switch, 'kind' | 'steps'>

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

function cutsOfRule(cluster: Cluster, use: Use): Offer[] {
  const { clause, held, verb, resource } = use
  if (verb === '' || clause.isBuiltIn || !cluster.access.written.has(clause.owner)) return []
  const holders = holdersOf(cluster, clause)
  const others = new Set(holders.map(({ subject }) => subject).filter((subject) => subject !== held.subject))
  const narrow = narrowLine(use)
  const removals = [narrow, lineOf(clause)].map((line) => ({
    // A cut names the rule as it is written.
    name: ruleText(clause.owner, clause.isLimited ? { ...line, names: [] } : line),
    cost: costOfRule(cluster, line, holders.length),
    ...(others.size > 0 && { breadth: `${plural(others.size, 'other subject')} would lose it too` }),
  }))

  const line = { verbs: narrow.verbs.filter((each) => takesNames(each, resource)), resources: [resource], names: [] }
  const canBeNamed = clause.names.length === 0 && line.verbs.includes(verb) && narrow.resources.includes(resource)
  const names = canBeNamed ? namesNeeded(cluster, holders, resource) : []
  if (names.length === 0 || names.includes(use.name)) return removals
  const naming = {
    name: ruleText(clause.owner, line, names),
    action: 'Limit with resourceNames',
    cost: costOfNaming(cluster, line, holders.length),
    breadth: `The manifests show a need for ${inWords(names)}, and for no other`,
  }
  return [...removals, naming]
}

function cutsOfSubject(cluster: Cluster, { held, scope }: Use): Offer[] {
  const { binding, subject } = held
  if (!binding || isDefaultGrant(held)) return []
  const { role } = binding
  const removal = {
    name: subjectText(binding.origin ?? binding.id, subject),
    cost: costOfSubject(cluster, role),
    breadth: `${subject} would lose all of ${role.id}`,
  }
  const home = homeOf(cluster, subject)
  const cost = binding.scope === CLUSTER ? costOfNarrowing(cluster, role) : undefined
  if (home === undefined || home === scope || cost === undefined) return [removal]
  const narrowing = {
    name: subjectText(binding.id, subject, [home]),
    action: 'Limit to its namespace',
    cost,
    breadth: `${subject} would keep ${role.id} only in ${home}, by a RoleBinding`,
  }
  return [removal, narrowing]
}

/** The narrowest removal comes first. */
export function switchesFor(cluster: Cluster, use: Use, step: number): Switch[] {
  return [...cutsOfRule(cluster, use), ...cutsOfSubject(cluster, use)].map((offer) => ({
    kind: 'rule',
    ...offer,
    steps: [step],
  }))
}

/** The label that would have refused the pod, or the debugging container, that a step escapes from. */
function cutsOfEscape(cluster: Cluster, { needs }: TracedStep, steps: readonly TracedStep[]): Offer[] {
  const foothold = needs.find((fact) => isIn(fact, 'Running', 'Debugged'))
  if (!foothold || !cluster.hasPodSecurity) return []
  const [where = ''] = foothold.row
  const namespace = isIn(foothold, 'Running') ? where : cluster.pods.get(where).scope
  // The control plane's own pods are privileged, whether or not the input shows them.
  if (namespace === 'kube-system' || !cluster.existing.has(namespace) || cluster.guarded.has(namespace)) return []
  // Whoever may run pods anywhere would go to the next namespace, unless another cut limits them to this one.
  const { uses = [] } = steps.find(({ gains }) => gains.some((gain) => isSameFact(gain, foothold))) ?? {}
  const isFree = ({ held }: Use): boolean => held.scope === CLUSTER && homeOf(cluster, held.subject) !== namespace
  if (uses.length > 0 && uses.every(isFree)) return []
  const refused = refusedIn(cluster, namespace).map(({ id }) => id)
  return [
    {
      name: labelText(namespace),
      action: 'Forbid with a Pod Security label',
      cost: costOfLabel(refused.length),
      ...(refused.length > 0 && { breadth: `It would also refuse the pods of ${inWords(refused)}` }),
    },
  ]
}

/** The server puts its own rules and subjects back, so those are not offered. */
export function switchesOf(cluster: Cluster, { steps, end }: Trace, commands: readonly string[]): Switch[] {
  return joinSwitches([
    ...[...steps, end].flatMap(({ uses }, step) => uses.flatMap((use) => switchesFor(cluster, use, step))),
    ...steps.flatMap((each, step) =>
      (commands[step] === 'escape'
        ? [...cutsOfEscape(cluster, each, steps), ...cutsOfPod(cluster, each.args.o)]
        : []
      ).map((offer): Switch => ({ kind: 'rule', ...offer, steps: [step] })),
    ),
    ...commands.map((name, step): Switch => ({ kind: 'command', name, steps: [step] })),
  ])
}
