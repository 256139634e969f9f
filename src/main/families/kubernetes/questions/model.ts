// A cluster as the contents of `cluster.acm`. Wide relations are views, which are asked about one row at a time.

import modelText from '../../../../../resources/kubernetes/cluster.acm?raw'
import questionText from '../../../../../resources/kubernetes/question.acm?raw'
import { loadModel } from '../../../../shared/language/compile'
import { FactList, type Facts, type Row } from '../../../../shared/model/facts'
import { findTable, withoutCommands, withStart } from '../../../../shared/model/lookup'
import type { Model, NamedFormula } from '../../../../shared/model/model'
import { lazy, memoizeWeakly } from '../../collections'
import type { Problem } from '../../policy'
import { computed, setOf, testOnly } from '../../views'
import { type Cluster, EVERYTHING } from '../cluster/cluster'
import { machineOf } from '../cluster/identities'
import { bindingsIn, type Identity, Index, type Role, type Thing } from '../cluster/things'
import { hasPolicyBinding, servesPolicies } from '../moves/admission'
import { askedBy, offers } from '../moves/guard'
import { moveNamed } from '../moves/moves'
import { claimingHosts, execVerbs, hasFreeHostVolume, isCalled, mayRunOn } from '../moves/pods'
import { bootstrapGroups } from '../moves/tokens'
import { CLUSTER, type Permission } from '../rbac/rules'
import { fulfils, type Goal } from './goal'
import type { Scenario } from './scenario'

type Contents = Readonly<Record<string, Facts | readonly string[]>>

const SOURCE = { name: 'cluster.acm', text: modelText }
const bareTemplate = lazy(() => loadModel([SOURCE]))
const askedTemplate = lazy(() => loadModel([SOURCE, { name: 'question.acm', text: questionText }]))

function idsOf(things: readonly Thing[]): string[] {
  return things.map(({ id }) => id)
}

function keyOf({ verb, resource, name }: Permission): string {
  return `${verb} ${resource} ${name}`
}

/** A set keeps the members that it has. */
function filled(model: Model, contents: Contents): Model {
  return withStart(
    model,
    Object.entries(contents).map(([name, facts]) => {
      const table = findTable(model, name)
      if (!Array.isArray(facts)) return [table, facts as Facts]
      const members = [...(model.start.get(table)?.match([undefined]) ?? [])].map(([member]) => member as string)
      return [table, setOf(new Set([...members, ...facts]))]
    }),
  )
}

function permissionContents(cluster: Cluster, roles: Index<Role>): Contents {
  const permissions = new Map(roles.all.flatMap((role) => askedBy(role).map((each) => [keyOf(each), each] as const)))
  const asked = memoizeWeakly((role: Role) => new Set(askedBy(role).map(keyOf)))
  const onRole = (has: (role: Role, row: Row) => boolean): Facts =>
    testOnly(([id = '', ...row]) => has(roles.get(id), row))
  const heldBy = memoizeWeakly(
    (identity: Identity) => new Set(cluster.grantsOf(identity).map(({ role, scope }) => `${scope} ${role.id}`)),
  )
  return {
    Permission: [...permissions.keys()],
    permits: onRole((role, [verb = '', resource = '', name = '']) => offers(role, { verb, resource, name })),
    asks: onRole((role, [key = '']) => asked(role).has(key)),
    offers: onRole((role, [key = '']) => offers(role, permissions.get(key) as Permission)),
    bound: testOnly(([id = '', role, scope]) =>
      [CLUSTER, scope].some((each) => heldBy(cluster.identities.get(id)).has(`${each} ${role}`)),
    ),
  }
}

function podContents(cluster: Cluster): Contents {
  const { pods, nodes } = cluster
  return {
    Pod: idsOf(pods.all),
    Interactive: idsOf(pods.all.filter(({ hasStdin }) => hasStdin)),
    Privileged: idsOf(pods.all.filter(({ opening }) => opening)),
    called: testOnly(([pod = '', name = '']) => isCalled(pods.get(pod), name)),
    mayRunOn: testOnly(([id = '', node = '']) => !!pods.find(id) && mayRunOn(pods.get(id), nodes.get(node))),
    hasToken: new FactList(pods.all.flatMap(({ id, tokens }) => [...new Set(tokens)].map((account) => [id, account]))),
    refersTo: new FactList(
      pods.all.flatMap(({ id, account, tokens }) => [...new Set([account, ...tokens])].map((each) => [id, each])),
    ),
    machine: new FactList(nodes.all.map((node) => [node.id, machineOf(node)])),
    Guarded: [...cluster.guarded.keys()],
    HasHostVolume: claimingHosts({ cluster }).filter((id) => cluster.namespaces.find(id)),
    Given: [
      ...(execVerbs({ cluster }).includes('get') ? ['execByGet'] : []),
      ...(hasFreeHostVolume({ cluster }) ? ['freeHostVolume'] : []),
      ...(servesPolicies({ cluster }) ? ['admissionPolicies'] : []),
      ...(hasPolicyBinding({ cluster }) ? ['policyBinding'] : []),
    ],
  }
}

const contentsOf = memoizeWeakly((cluster: Cluster): Contents => {
  const { identities, namespaces, bindings, pods, tokens, nodes, manifests } = cluster
  const grants = [
    ...[...cluster.grants.values()].flat(),
    ...[...cluster.confined.values()].flatMap((each) => each.grants),
  ]
  const roles = new Index([...cluster.roles.all, EVERYTHING, ...grants.map(({ role }) => role)])
  const objects = new Index<Thing>(
    [identities, namespaces, roles, bindings, pods, tokens].flatMap(({ all }): readonly Thing[] => all),
  )
  const part = (key: 'resource' | 'scope' | 'name'): Facts => computed(([id = '']) => objects.find(id)?.[key])
  return {
    ...permissionContents(cluster, roles),
    ...podContents(cluster),
    Object: idsOf(objects.all),
    Identity: idsOf(identities.all),
    Account: idsOf(cluster.accounts.all),
    User: idsOf(cluster.users.all),
    Group: idsOf(cluster.groups.all),
    Bootstrapping: idsOf(bootstrapGroups(cluster)),
    Node: idsOf(nodes.all),
    ControlPlane: idsOf(nodes.all.filter(({ isControlPlane }) => isControlPlane)),
    Role: idsOf(roles.all),
    Writable: idsOf(cluster.roles.all),
    Aggregating: idsOf(roles.all.filter(({ isAggregating }) => isAggregating)),
    Binding: idsOf(bindings.all),
    Token: idsOf(tokens.all),
    Scope: idsOf(namespaces.all),
    Namespace: idsOf(namespaces.all),
    Existing: [CLUSTER, ...idsOf(objects.all).filter((id) => cluster.existing.has(id))],
    Name: [
      ...[...objects.all, ...manifests.webhooks].map(({ name }) => name),
      ...nodes.all.map(machineOf),
      ...roles.all.flatMap(({ clauses }) => clauses.flatMap(({ names }) => names)),
    ],
    resourceOf: part('resource'),
    scopeOf: part('scope'),
    nameOf: part('name'),
    bindingsIn: computed(([scope = '']) => bindingsIn(scope)),
    roleOf: computed(([id = '']) => bindings.find(id)?.role.id),
    accountOf: computed(([id = '']) => (tokens.find(id) ?? pods.find(id))?.account),
    taken: testOnly(([resource = '', scope = '', name = '']) => cluster.isTaken(resource, scope, name)),
    confined: new FactList([...cluster.confined].map(([id, { actor }]) => [actor, id])),
  }
})

function starting(cluster: Cluster, starts: readonly Identity[]): Contents {
  const ids = idsOf(starts.flatMap((start) => cluster.embodied(start)))
  return { Acting: ids, Credentialed: ids }
}

export function bareModel(cluster: Cluster, starts: readonly Identity[]): Model {
  return filled(bareTemplate(), { ...contentsOf(cluster), ...starting(cluster, starts) })
}

const askedModel = memoizeWeakly((cluster: Cluster) => filled(askedTemplate(), contentsOf(cluster)))

export function posedProblem(
  { cluster, conditions, excluded }: Scenario,
  starts: readonly Identity[],
  goals: readonly Goal[],
): Problem {
  const wanted = goals.flatMap(({ text, wanted: each }) => (each ? [{ ...each, text }] : []))
  const model = filled(askedModel(cluster), {
    ...starting(cluster, starts),
    Excluded: [...excluded],
    Aim: goals.map(({ text }) => text),
    AimsAtEverything: goals.filter((goal) => !goal.identity && !goal.wanted).map(({ text }) => text),
    fulfils: new FactList(
      goals.flatMap(({ text, identity: target }) =>
        target ? cluster.identities.all.filter((each) => fulfils(each, target)).map(({ id }) => [id, text]) : [],
      ),
    ),
    ...(wanted.length > 0 && {
      Verb: wanted.map(({ verb }) => verb),
      Resource: wanted.map(({ resource }) => resource),
      Scope: wanted.map(({ scope }) => scope),
      Name: wanted.map(({ name }) => name),
    }),
  })
  const fields = (['verb', 'resource', 'scope', 'name'] as const).map(
    (field) =>
      [findTable(model, 'wanted', field), new FactList(wanted.map((each) => [each.text, each[field]]))] as const,
  )
  const leak = model.leaks.find(({ name }) => name === 'reached') as NamedFormula
  const commands = (conditions.exclude ?? []).filter(moveNamed)
  return { model: { ...withoutCommands(withStart(model, fields), commands), leaks: [leak] }, leak }
}
