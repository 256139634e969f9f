import { expect, test } from 'vitest'
import {
  CATALOGUE,
  isBuiltInGroup,
  isUncatalogued,
  resourcesCalled,
} from '../../../../src/main/families/kubernetes/catalogue'
import { unfollowedRequests } from '../../../../src/main/families/kubernetes/catalogue/requests'
import { POD_RESOURCES } from '../../../../src/main/families/kubernetes/manifests/objects'
import { BUILT_IN } from '../../../../src/main/families/kubernetes/model/template'
import { startRows, tableOf } from '../../../../src/shared/model/lookup'
import { subformulas } from '../../../../src/shared/model/walk'
import { CLUSTER_ADMIN, clusterOf, object, pod, RBAC, role, workload, yamlOf } from './support'

const model = BUILT_IN.bare()
const both = (plural) => [`${plural}.${RBAC}`, `cluster${plural}.${RBAC}`]
const RESOURCES_OF = {
  Identity: ['users', 'groups', 'serviceaccounts'],
  Acting: ['users', 'groups', 'serviceaccounts'],
  Group: ['groups'],
  Writable: both('roles'),
  Binding: both('rolebindings'),
  Pod: Object.values(POD_RESOURCES),
}

/** A term's possible values. A variable that stands for neither a verb nor a resource has the name of its set. */
function valuesOf(term, given) {
  if (term.kind === 'element') return [term.name]
  if (term.kind === 'variable') {
    const { set } = term.variable
    const isListed = [set.name, set.within?.name].some((name) => name === 'Verb' || name === 'Resource')
    return given.get(term.variable) ?? (isListed ? [...startRows(model, tableOf(set))].flat() : [set.name])
  }
  const { name } = term.table.component
  if (name === 'resourceOf') return valuesOf(term.args[0], given).flatMap((set) => RESOURCES_OF[set])
  return name === 'bindingsIn' ? both('rolebindings') : name === 'roleOf' ? ['Writable'] : []
}

/** For `k in { … }`, where `k` is none of those. */
const isRuledOut = (formula, given) =>
  formula.kind === 'or'
    ? formula.parts.every((part) => isRuledOut(part, given))
    : formula.kind === 'equal' &&
      !formula.negated &&
      formula.left[0].variable?.set.name === 'Resource' &&
      !valuesOf(formula.left[0], given).includes(formula.right[0].name)

/** Each `VERB RESOURCE` that a formula may put to RBAC. */
function requestsIn(formula, given = new Map()) {
  if (formula.kind === 'and' && formula.parts.some((part) => isRuledOut(part, given))) return []
  if (formula.kind !== 'call') return subformulas(formula).flatMap((part) => requestsIn(part, given))
  const { name, parameters, body } = formula.definition
  const args = formula.args.map((arg) => valuesOf(arg, given))
  if (name === 'may') return args[1].flatMap((verb) => args[2].map((resource) => `${verb} ${resource}`))
  return requestsIn(body, new Map(parameters.map((parameter, at) => [parameter, args[at]])))
}

const USED = new Map(model.commands.map(({ name, pre }) => [name, new Set(pre.flatMap((each) => requestsIn(each)))]))
const CLAIMED = CATALOGUE.flatMap(({ resource, effects }) =>
  [...effects].flatMap(([verb, own]) =>
    own.flatMap(({ steps = [] }) => steps.map((step) => ({ step, request: `${verb} ${resource}` }))),
  ),
)

test('each step that the catalogue names asks for that permission', () => {
  // The permissions of constrained impersonation reach the model as the relation `confined`.
  const unused = CLAIMED.filter(({ step, request }) => step !== 'impersonateWithin' && !USED.get(step)?.has(request))
  expect(unused).toEqual([])
})

test('each permission that a step asks for is marked so, and each such step is named', () => {
  const marked = new Set(CLAIMED.flatMap(({ step, request }) => [step, request]))
  const asked = [...USED].flatMap(([step, requests]) => (requests.size > 0 ? [step, ...requests] : []))
  expect(asked.length).toBeGreaterThan(300)
  expect([...new Set(asked)].filter((each) => !marked.has(each))).toEqual([])
})

test('no permission is harmless and something else too, and no resource is there twice', () => {
  const mixed = CATALOGUE.filter(({ effects }) =>
    [...effects.values()].some((own) => own.length > 1 && own.some(({ kind }) => kind === 'harmless')),
  )
  expect(mixed).toEqual([])
  expect(new Set(CATALOGUE.map(({ resource }) => resource)).size).toBe(CATALOGUE.length)
})

test('groups and resources are told from custom and unknown ones', () => {
  const groups = ['', 'networking.k8s.io', 'custom.metrics.k8s.io', 'gateway.networking.k8s.io', 'cluster.x-k8s.io']
  expect(groups.map(isBuiltInGroup)).toEqual([true, true, true, false, false])
  const resources = ['pods/teleport', 'gangs.batch', 'pods.apps', 'jobs.batch/finalizers', 'secret', 'widgets.a.test']
  expect(resources.filter(isUncatalogued)).toEqual(['pods/teleport', 'gangs.batch'])
  expect(['netpol', 'Deployment', 'csr'].map((word) => resourcesCalled(word)[0])).toEqual([
    'networkpolicies.networking.k8s.io',
    'deployments.apps',
    'certificatesigningrequests.certificates.k8s.io',
  ])
})

/** Those that these objects add to an empty cluster, in the namespaces that it has anyway. */
function unfollowedWith(...objects) {
  const linesOf = (...all) =>
    unfollowedRequests(clusterOf(yamlOf([CLUSTER_ADMIN, ...all]))).map(({ resource, name, worst, pods }) =>
      [resource, name, worst, ...pods].join(' '),
    )
  const usual = new Set(linesOf())
  return linesOf(...objects).filter((line) => !usual.has(line))
}

const hooking = (kind, apiGroups, resources) =>
  object('admissionregistration.k8s.io/v1', `${kind}WebhookConfiguration`, 'h', {
    webhooks: [
      { rules: [{ apiGroups, resources }], clientConfig: { service: { namespace: 'default', name: 'hook' } } },
    ],
  })

test('a permission that is not followed counts only on the objects that it could do something with', () => {
  const volumes = ['scripts', 'kube-root-ca.crt'].map((name) => ({ name, configMap: { name } }))
  expect(unfollowedWith(pod('default/p', 'a', { volumes }))).toEqual(['configmaps scripts pods Pod default/p'])
  expect(unfollowedWith(hooking('Mutating', [''], ['pods']))).toContain('services hook everything')
  expect(unfollowedWith(hooking('Validating', [''], ['secrets']))).toContain('endpoints hook everything')
  expect(unfollowedWith(hooking('Validating', [''], ['pods']), hooking('Mutating', ['a.test'], ['*']))).toEqual([])
  expect(unfollowedWith(workload('DaemonSet', 'default/d', 'a'))).toEqual([
    'controllerrevisions.apps (no name) everything',
  ])
  const hooks = 'patch mutatingwebhookconfigurations.admissionregistration.k8s.io h,unlisted'
  expect(unfollowedWith(role('r', [hooks]), hooking('Mutating', [], []))).toEqual([
    'mutatingwebhookconfigurations.admissionregistration.k8s.io unlisted everything',
  ])
  const apis = 'patch apiservices.apiregistration.k8s.io v1beta1.metrics.k8s.io,v1.policy'
  expect(unfollowedWith(role('r', [apis, 'watch widgets.a.test']))).toEqual([
    'apiservices.apiregistration.k8s.io v1.policy everything',
    'customresourcedefinitions.apiextensions.k8s.io widgets.a.test watchers',
  ])
})
