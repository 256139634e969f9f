// Where security context constraints are checked, and whom each lists.

import { CLUSTER } from '../../rbac/rules'
import { NAMESPACES } from '../common-kinds'
import type { Description } from '../description'
import type { Site } from '../site'
import { CONSTRAINT_RESOURCE, CONSTRAINTS, type Constraint, DEFAULT_CONSTRAINTS, GROUPS } from './openshift-objects'

const EXEMPT = ['default', 'kube-system', 'kube-public', 'openshift', 'openshift-infra', 'openshift-node']
const LOGGED_IN = 'group:system:authenticated:oauth'

/** Those of the input, the defaults, and any other that a rule names, which may allow anything. */
function constraintsIn(site: Site): [string, Constraint][] {
  const listed = site.listed(CONSTRAINTS).map(({ name, spec }): [string, Constraint] => [name, spec])
  const isNew = (name: string): boolean => !listed.some(([other]) => other === name)
  const hasAll = site.isLive && !isNew('privileged')
  const named = site.cluster.roles.all
    .flatMap((role) => role.concerning('use', CONSTRAINT_RESOURCE))
    .flatMap(({ names }) => names)
  const others = hasAll ? [] : [...new Set([...DEFAULT_CONSTRAINTS.keys(), ...named])].filter(isNew)
  return [
    ...listed,
    ...others.map((name): [string, Constraint] => [
      name,
      DEFAULT_CONSTRAINTS.get(name) ?? { isOpen: true, subjects: [] },
    ]),
  ]
}

export function describeConstraints(site: Site, description: Description): void {
  const atRunLevel = site
    .listed(NAMESPACES)
    .filter(({ spec }) => /^[01]$/.test(spec.labels.get('openshift.io/run-level') ?? ''))
  const exempt = new Set([...EXEMPT, ...atRunLevel.map(({ name }) => name)])
  for (const namespace of site.namespaces) if (!exempt.has(namespace)) description.add('Constrained', namespace)
  for (const [name, { isOpen, subjects }] of constraintsIn(site)) {
    description.add('Name', name)
    if (site.lists(CONSTRAINT_RESOURCE)) description.add('controllerLists', CONSTRAINT_RESOURCE, CLUSTER, name)
    if (!isOpen) continue
    description.add('OpenShiftOpenConstraint', name)
    for (const identity of subjects.length > 0 ? site.cluster.identities.all : []) {
      const own = [...identity.subjects, ...(identity.kind === 'user' ? groupsOf(site, identity.id) : [])]
      if (own.some((subject) => subjects.includes(subject))) description.add('openShiftListed', identity.id, name)
    }
  }
}

/** People log in through OAuth, and the cluster's own users with certificates. */
export function groupsOf(site: Site, user: string): string[] {
  const groups = site.listed(GROUPS).filter(({ spec }) => spec.includes(user))
  return [...groups.map(({ name }) => `group:${name}`), ...(user.startsWith('user:system:') ? [] : [LOGGED_IN])]
}
