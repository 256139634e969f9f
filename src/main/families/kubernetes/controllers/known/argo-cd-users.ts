// Argo CD has users and roles of its own. They are not followed, but its settings may show that they matter.

import type { Gap } from '../../../../../shared/api/gaps'
import type { Description } from '../description'
import type { Site } from '../site'

const READ_ONLY = 'role:readonly'

const USERS: Gap = {
  id: 'argo-cd:users',
  what: 'Argo CD’s own roles let this user or group change what it applies, and those roles are not followed.',
  remedy: 'Take the role away in argocd-rbac-cm, or turn off anonymous access in argocd-cm.',
}

/** The subjects and roles that a policy lets do more than read. A line is `p, WHO, WHAT, ACTION, OBJECT, EFFECT` or `g, WHO, ROLE`. */
function writersIn(policy: string): Set<string> {
  const lines = policy.split('\n').map((line) => line.split(',').map((field) => field.trim().replace(/^"(.*)"$/, '$1')))
  const writers = new Set(['role:admin'])
  for (const [type, who = '', , action, , effect] of lines)
    if (type === 'p' && action !== 'get' && effect !== 'deny') writers.add(who)
  for (const role of writers)
    for (const [type, who = '', given] of lines) if (type === 'g' && given === role) writers.add(who)
  return writers
}

/** A user or group of the same name is taken to be the same, as it is where both log in with one provider. */
export function describeUsers(site: Site, description: Description, home: string): void {
  description.assume(
    'What someone may do by logging in to Argo CD itself, by its own roles or those of a project, is not followed.',
  )
  const rbac = site.configMap(home, 'argocd-rbac-cm')
  if (!rbac) return
  const policies = [...rbac].flatMap(([key, text]) => (/^policy\.(.*\.)?csv$/.test(key) ? (text ?? '') : []))
  const writers = writersIn(policies.join('\n'))
  const { users, groups, identities } = site.cluster
  const isByDefault = writers.has(rbac.get('policy.default') ?? READ_ONLY)
  const isOpen = isByDefault && site.configMap(home, 'argocd-cm')?.get('users.anonymous.enabled') === 'true'
  const named = [...users.all, ...groups.all].filter(
    ({ name }) => writers.has(name) || (isByDefault && !name.startsWith('system:')),
  )
  description.miss(USERS, { identities: (isOpen ? identities.all : named).map(({ id }) => id) })
}
