import { groupBy } from '../../collections'
import { type Manifests, POD_RESOURCES } from '../manifests/objects'
import { NO_NAME } from '../rbac/rules'
import { identityOf } from './identities'
import { type BootstrapToken, type Identity, idOf, type Pod, type Token } from './things'
import type { HostVolumes, ScopeOf } from './volumes'

export function tokenOf(scope: string, name: string, account: string): Token {
  return { id: idOf('Secret', scope, name), resource: 'secrets', scope, name, account: `${scope}/${account}` }
}

/** An account's own list of Secrets shows its token where the Secrets were not listed. */
export function tokensIn({ secrets, accounts }: Manifests, scopeOf: ScopeOf): Token[] {
  return [
    ...accounts.flatMap((account) =>
      account.secrets
        .filter((name) => name.startsWith(`${account.name}-token`))
        .map((name) => tokenOf(scopeOf(account), name, account.name)),
    ),
    ...secrets.flatMap((secret) => (secret.account ? [tokenOf(scopeOf(secret), secret.name, secret.account)] : [])),
  ]
}

/** The server looks for them in kube-system alone. */
export function bootstrapTokensIn({ secrets }: Manifests, scopeOf: ScopeOf): BootstrapToken[] {
  return secrets.flatMap((secret) => {
    const [scope, { name, joining }] = [scopeOf(secret), secret]
    if (!joining || scope !== 'kube-system') return []
    return { ...joining, id: idOf('Secret', scope, name), resource: 'secrets', scope, name }
  })
}

/** A pod's name begins with those of its ReplicaSet and its workload. */
function workloadsOfListedPods({ pods }: Manifests, scopeOf: ScopeOf): Set<string> {
  const found = new Set<string>()
  for (const pod of pods.filter(({ kind, isLive, hasEnded }) => kind === 'Pod' && isLive && !hasEnded))
    for (const { index } of pod.name.matchAll(/-/g)) found.add(`${scopeOf(pod)}/${pod.name.slice(0, index)}`)
  return found
}

export function podsIn(manifests: Manifests, tokens: readonly Token[], volumes: HostVolumes, scopeOf: ScopeOf): Pod[] {
  const accounts = groupBy(manifests.accounts, (account) => `${scopeOf(account)}/${account.name}`)
  const accountOf = new Map(tokens.map(({ id, account }) => [id, account]))
  const listed = workloadsOfListedPods(manifests, scopeOf)
  const counts = new Map<string, number>()
  return manifests.pods
    .filter(({ hasEnded }) => !hasEnded)
    .map((pod) => {
      const { kind, name, secrets, claims, isMirror } = pod
      const scope = scopeOf(pod)
      const account = `${scope}/${pod.account}`
      const isMounted =
        pod.projectsToken ||
        (pod.mountsToken ?? accounts.get(account)?.some(({ mountsToken }) => mountsToken !== false) ?? true)
      const id = idOf(kind, scope, name)
      const count = (counts.get(id) ?? 0) + 1
      counts.set(id, count)
      const claimedPath = volumes.openPath(scope, claims)
      return {
        // Spread into so large an object, these would make it a hash table, which is slow to build and to keep.
        name,
        secrets,
        isMirror,
        configMaps: pod.configMaps,
        optional: pod.optional,
        runtimeClass: pod.runtimeClass,
        owner: pod.owner,
        needsOfNode: pod.needsOfNode,
        isDormant: pod.isDormant,
        node: pod.node,
        hasStdin: pod.hasStdin,
        beyondBaseline: pod.beyondBaseline,
        span: pod.span,
        id: count > 1 ? `${id} (${count})` : id,
        resource: POD_RESOURCES[kind] as string,
        scope,
        account,
        tokens: [
          ...(isMounted && !isMirror ? [account] : []),
          ...secrets.flatMap((secret) => accountOf.get(idOf('Secret', scope, secret)) ?? []),
        ],
        // A CronJob's next pod is yet to be placed.
        hasListedPods:
          !!pod.isLive && !pod.isDormant && listed.has(`${scope}/${name}`) && kind !== 'Pod' && kind !== 'CronJob',
        isTokenWithheld: !isMounted && pod.mountsToken === undefined,
        claims: claims.map((claim) => claim.name),
        hasHostVolume: claims.some((claim) => volumes.behind(scope, claim).length > 0),
        opening: pod.opening ?? (claimedPath && `claims ${claimedPath} of its node`),
      }
    })
}

/** No step tells the replicas on one node apart, unless a rule names one, so the first stands for the rest. */
export function withoutReplicas(pods: readonly Pod[], namedByRules: ReadonlySet<string>): Pod[] {
  const seen = new Set<string>()
  return pods.filter((pod) => {
    // A fix names each pod that it changes or refuses.
    const isSpecial = pod.opening ?? pod.beyondBaseline
    if (pod.resource !== 'pods' || !pod.node || isSpecial || namedByRules.has(pod.name)) return true
    const key = JSON.stringify(Object.values({ ...pod, id: '', name: '', span: undefined }))
    return !seen.has(key) && seen.add(key)
  })
}

/** Whether a controller makes another when the pod is gone. */
export function isReplaced({ resource, owner, isMirror }: Pod): boolean {
  return !isMirror && (resource !== 'pods' || owner !== undefined)
}

/** Whether it is on one node, and its replacement could be on another. */
export function isReschedulable(pod: Pod): boolean {
  return pod.hasListedPods || (pod.resource === 'pods' && pod.node !== undefined && isReplaced(pod))
}

/** A workload's pods have its name and a suffix. */
export function isCalled({ resource, name }: Pod, asked: string): boolean {
  return resource === 'pods' ? asked === name : asked === NO_NAME || asked.startsWith(`${name}-`)
}

/** The control plane's first. A node that is not listed may be one of those. */
export function nodesIn({ nodes }: Manifests, pods: readonly Pod[], named: readonly string[]): Identity[] {
  const listed = new Set(nodes.map(({ name }) => name))
  const others = new Set([
    ...(nodes.length === 0 ? ['(any)', ...named] : []),
    ...pods.flatMap(({ node }) => (node && !listed.has(node) ? node : [])),
  ])
  return [...nodes, ...[...others].map((name) => ({ name, isControlPlane: true }))]
    .map(({ name, isControlPlane }) => ({ ...identityOf(`node:${name}`), isControlPlane }))
    .sort((a, b) => Number(b.isControlPlane) - Number(a.isControlPlane))
}
