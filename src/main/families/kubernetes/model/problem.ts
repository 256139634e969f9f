import type { DerivationProblem, Pooling } from '../../../../shared/model/derivation'
import { FactList, type Facts } from '../../../../shared/model/facts'
import { findTable, startRows, withoutCommands, withStart } from '../../../../shared/model/lookup'
import type { Fact, Model, NamedFormula, Table } from '../../../../shared/model/model'
import { withTrusted } from '../../../../shared/model/trust'
import { distinct, memoizeWeakly } from '../../collections'
import { goalName } from '../../derived-ways'
import type { Problem } from '../../policy'
import { setOf } from '../../views'
import type { Cluster } from '../cluster/cluster'
import { nodesOwning } from '../cluster/node-authorizer'
import type { Identity } from '../cluster/things'
import { fulfils, type Goal } from '../questions/goal'
import { ownPodsOf } from '../questions/own-pods'
import type { Scenario } from '../questions/scenario'
import { CLUSTER, matchesResource } from '../rbac/rules'
import { type Contents, idsOf, rolesOf } from './contents'
import { permitsIn } from './roles'
import type { Templates } from './template'

function membersOf(model: Model, set: string): string[] {
  return Array.from(startRows(model, findTable(model, set)), ([member]) => member as string)
}

/** A set keeps the members that it has. */
function filled(model: Model, contents: Contents): Model {
  return withStart(
    model,
    Object.entries(contents).flatMap(([name, facts]): [Table, Facts][] => {
      if (!Array.isArray(facts)) return [[findTable(model, name), facts as Facts]]
      return facts.length > 0 ? [[findTable(model, name), setOf(new Set([...membersOf(model, name), ...facts]))]] : []
    }),
  )
}

const filledFrom = memoizeWeakly((cluster: Cluster) =>
  memoizeWeakly((templates: Templates) =>
    memoizeWeakly((template: Model) => templates.contentsFor(cluster).reduce(filled, template)),
  ),
)

/** The model under a scenario's conditions, with nobody yet to start. */
function modelOf(
  { cluster, templates, excluded, trusted, excludedCommands }: Scenario,
  template: Model,
  more: Contents = {},
): Model {
  const whole = filled(filledFrom(cluster)(templates)(template), { ...more, Excluded: [...excluded] })
  const identities = whole.start.get(findTable(whole, 'Identity')) as Facts
  const model = filled(whole, {
    ...permitsIn(rolesOf(cluster), membersOf(whole, 'Verb'), membersOf(whole, 'Resource')),
    Untrusted: trusted.length > 0 ? membersOf(whole, 'Identity').filter((id) => !trusted.includes(id)) : identities,
  })
  return withTrusted(withoutCommands(model, excludedCommands), trusted)
}

/** One who is trusted takes no step from inside a pod either. */
function podsEntered(cluster: Cluster, model: Model, { id }: Identity): string[] {
  const pods = idsOf(ownPodsOf(cluster, id))
  return pods.length > 0 && model.start.get(findTable(model, 'Untrusted'))?.has([id]) ? pods : []
}

/** What holds where the attacker starts as this identity, and so inside the pods that run as it. */
export function startFacts(cluster: Cluster, model: Model, start: Identity): Fact[] {
  const factsOf = (set: string, members: readonly string[]): Fact[] =>
    members.map((member) => ({ table: findTable(model, set), row: [member] }))
  return [
    ...factsOf('Credentialed', idsOf(cluster.embodied(start))),
    ...factsOf('Entered', podsEntered(cluster, model, start)),
  ]
}

export function startingAs(cluster: Cluster, model: Model, starts: readonly Identity[]): Model {
  const ids = idsOf(starts.flatMap((start) => cluster.embodied(start)))
  return filled(model, {
    Acting: ids,
    Credentialed: ids,
    Entered: starts.flatMap((start) => podsEntered(cluster, model, start)),
  })
}

export function bareModel(scenario: Scenario, starts: readonly Identity[]): Model {
  return startingAs(scenario.cluster, modelOf(scenario, scenario.templates.bare()), starts)
}

/**
 * The guard on granting lets an identity pass on only what it has. Binding a role in that way also hands out whatever
 * rules the role is given later, which is what `shared` is for.
 */
function poolingIn(model: Model): Pooling {
  return {
    commands: ['joinGroup', 'lendRules'],
    quantified: ['createBinding', 'editBinding'],
    full: [findTable(model, 'shared')],
  }
}

const namespaceContents = memoizeWeakly((cluster: Cluster): Contents => {
  const aboutSecrets = rolesOf(cluster)
    .all.flatMap(({ clauses }) => clauses)
    .filter(({ names, resources }) => names.length > 0 && resources.some((each) => matchesResource(each, 'secrets')))
  return {
    ShowsNoPods: idsOf(cluster.namespaces.all).filter((id) => cluster.pods.within(id).length === 0),
    SecretName: distinct(aboutSecrets.flatMap(({ names }) => names)),
  }
})

function askedProblem(
  scenario: Scenario,
  name: string,
  goals: readonly Goal[],
  more: Contents = {},
): DerivationProblem {
  const wanted = goals.flatMap(({ text, wanted: each }) => (each ? [{ ...each, text }] : []))
  const fulfilling = ({ identity, isExactly, wanted: request }: Goal): readonly Identity[] => {
    if (!identity) return request ? nodesOwning(scenario.cluster, request) : []
    return identity.kind === 'group' && !isExactly
      ? scenario.cluster.identities.all.filter((each) => fulfils(each, identity))
      : [identity]
  }
  const model = modelOf(scenario, scenario.templates.asked(), {
    ...more,
    ...namespaceContents(scenario.cluster),
    Aim: goals.map(({ text }) => text),
    AimsAtEverything: goals.filter((goal) => !goal.identity && !goal.wanted && !goal.namespace).map(({ text }) => text),
    fulfils: new FactList(goals.flatMap((goal) => fulfilling(goal).map(({ id }) => [id, goal.text]))),
    aimsInto: new FactList(goals.flatMap(({ text, namespace }) => (namespace ? [[text, namespace]] : []))),
    wanted: new FactList(wanted.map(({ text, verb, resource, scope, name }) => [text, verb, resource, scope, name])),
    Verb: wanted.map(({ verb }) => verb),
    Resource: wanted.map(({ resource }) => resource),
    Scope: wanted.map(({ scope }) => scope),
    Name: wanted.map(({ name }) => name),
  })
  const leak = model.leaks.find((each) => each.name === name) as NamedFormula
  return {
    model: { ...model, leaks: [leak] },
    leak,
    pooling: scenario.templates.readsPooling ? undefined : poolingIn(model),
  }
}

/** Meeting any of the goals is the leak. Nobody starts yet. */
export function problemFor(scenario: Scenario, goals: readonly Goal[]): DerivationProblem {
  return askedProblem(scenario, 'reached', goals)
}

export function posedProblem(scenario: Scenario, starts: readonly Identity[], goals: readonly Goal[]): Problem {
  const { model, leak } = problemFor(scenario, goals)
  return { model: startingAs(scenario.cluster, model, starts), leak }
}

/** Each list of goals is a target of its own. So is each goal `beside` them, under its text. */
export function problemForEach(
  scenario: Scenario,
  targets: readonly (readonly Goal[])[],
  beside: readonly Goal[] = [],
): DerivationProblem {
  const goals = [...new Map([...targets.flat(), ...beside].map((goal) => [goal.text, goal])).values()]
  const mainGoals = targets.map((_, target) => goalName(target))
  const problem = askedProblem(scenario, 'targetReached', goals, {
    Target: [...mainGoals, ...beside.map(({ text }) => text)],
    aimsAt: new FactList([
      ...targets.flatMap((own, target) => own.map(({ text }) => [goalName(target), text])),
      ...beside.map(({ text }) => [text, text]),
    ]),
  })
  return { ...problem, isPerValue: true, mainGoals }
}

/** For `problemForNamespaces`. Without a home, every namespace is a goal. */
export function homeFact(model: Model, home: string = CLUSTER): Fact {
  return { table: findTable(model, 'StartScope'), row: [home] }
}

/** To be in each namespace but the start's own is a goal, under that namespace's name. */
export function problemForNamespaces(scenario: Scenario): DerivationProblem {
  return { ...askedProblem(scenario, 'namespaceCrossed', []), isPerValue: true }
}
