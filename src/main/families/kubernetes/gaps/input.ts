// What shows that the input is not the cluster as it will run. Anything may follow from that, so it bears on every answer.

import type { Gap } from '../../../../shared/api/gaps'
import { NAMESPACE_NAME } from '../../../../shared/families/kubernetes/names'
import { inWords } from '../../../../shared/reports/words'
import { digestOf, digestOfEach } from '../../../input/digest'
import { memoizeWeakly } from '../../collections'
import type { Cluster } from '../cluster/cluster'
import { NEW } from '../cluster/things'
import type { Written } from '../manifests/objects'
import { printRule } from '../rbac/notation'

function isListed(objects: readonly Written[], kind?: string): boolean {
  return objects.some((each) => each.isLive && (kind ?? each.kind) === each.kind)
}

/** Every cluster has bindings of both kinds. Manifests may well have none, if they have something to run. */
function missingBindings({ manifests }: Cluster): Gap[] {
  const { roles, bindings, accounts, pods, nodes } = manifests
  const gap = (id: string, what: string, kinds: string): Gap => ({
    id,
    what: `${what}, so it does not show who holds which role.`,
    remedy: `Add the ${kinds} to the input.`,
    digest: digestOf(roles.map(({ name, rules }) => `${name} ${rules.map(printRule)}`).sort()),
  })
  if (bindings.length === 0) {
    const objects = [...roles, ...accounts, ...pods, ...nodes]
    const isExplained = manifests.gaps.length > 0 && !isListed(objects)
    if (isExplained || (objects.length > roles.length && !isListed(objects))) return []
    const what = `The input has no ${roles.length > 0 ? 'bindings' : 'roles or bindings'}`
    return [gap('no-bindings', what, 'RoleBindings and ClusterRoleBindings')]
  }
  // One binding that was copied from a server is no listing. The defaults among them show that it is.
  const lacking = isListed(bindings, 'ClusterRoleBinding')
    ? bindings.some(({ isLive, name }) => isLive && name.startsWith('system:')) && 'RoleBinding'
    : isListed(bindings, 'RoleBinding') && 'ClusterRoleBinding'
  return (lacking && !bindings.some(({ kind }) => kind === lacking) ? [lacking] : []).map((kind) =>
    gap(`no-${kind.toLowerCase()}s`, `The listing has no ${kind}s`, `${kind}s of the cluster`),
  )
}

/** Signs that a binding and the account that it is meant for have ended up in different namespaces. */
function strayAccount({ manifests, accounts, settings, scopeOf }: Cluster): Gap[] {
  const declared = new Set(manifests.accounts.map((each) => `${scopeOf(each)}/${each.name}`))
  const strays = manifests.accounts
    .filter(({ namespace }) => namespace === undefined)
    .flatMap(({ name }) => accounts.named(name))
    .filter(({ id, name }) => name !== 'default' && !declared.has(id))
    .filter(({ scope, name }) =>
      manifests.bindings.some(({ subjects }) =>
        subjects.some((each) => each.name === name && each.namespace === scope),
      ),
    )
  const [stray] = strays
  if (!stray) return []
  const what = `A binding names ${stray.id}, but the account ${stray.name} was read into ${settings.namespace}. Routes through it are missed without --namespace ${stray.scope}.`
  return [
    {
      id: 'default-namespace',
      what,
      remedy: 'Give the namespace that the manifests are for.',
      digest: digestOfEach(strays.map(({ id }) => id)),
    },
  ]
}

function placeholders({ namespaces }: Cluster): Gap[] {
  const odd = namespaces.all.map(({ id }) => id).filter((id) => id !== NEW && !NAMESPACE_NAME.test(id))
  if (odd.length === 0) return []
  const what = `No namespace can be called ${inWords(odd)}. Routes through the namespace that is meant may be missed.`
  return [{ id: 'placeholders', what, remedy: 'Fill in the placeholders first.', digest: digestOfEach(odd) }]
}

export const gapsOfInput = memoizeWeakly((cluster: Cluster): Gap[] => [
  ...missingBindings(cluster),
  ...strayAccount(cluster),
  ...placeholders(cluster),
])
