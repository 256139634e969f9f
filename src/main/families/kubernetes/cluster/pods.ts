import { groupBy } from '../../collections'
import { type Manifests, POD_RESOURCES, type Written } from '../manifests/objects'
import { CLUSTER, NO_NAME } from '../rbac/rules'
import { ANY_NODE, identityOf } from './identities'
import { type Grant, type Identity, idOf, type Pod, Role, type Token } from './things'

type ScopeOf = (written: Pick<Written, 'namespace'>) => string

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

export function podsIn(manifests: Manifests, tokens: readonly Token[], scopeOf: ScopeOf): Pod[] {
  const accounts = groupBy(manifests.accounts, (account) => `${scopeOf(account)}/${account.name}`)
  const accountOf = new Map(tokens.map(({ id, account }) => [id, account]))
  const hostClaims = new Set(
    manifests.hostVolumes.flatMap(({ claim }) => (claim ? `${scopeOf(claim)}/${claim.name}` : [])),
  )
  const counts = new Map<string, number>()
  return manifests.pods
    .filter(({ hasEnded }) => !hasEnded)
    .map((pod) => {
      const { kind, name, secrets, node, hasStdin, beyondBaseline, span } = pod
      const scope = scopeOf(pod)
      const account = `${scope}/${pod.account}`
      const isMounted =
        pod.projectsToken ||
        (pod.mountsToken ?? accounts.get(account)?.some(({ mountsToken }) => mountsToken !== false) ?? true)
      const id = idOf(kind, scope, name)
      const count = (counts.get(id) ?? 0) + 1
      counts.set(id, count)
      const hasHostClaim = pod.claims.some((claim) => hostClaims.has(`${scope}/${claim}`))
      return {
        ...{ scope, name, account, secrets, node, hasStdin, beyondBaseline, span },
        id: count > 1 ? `${id} (${count})` : id,
        resource: POD_RESOURCES[kind] as string,
        tokens: [
          ...(isMounted ? [account] : []),
          ...secrets.flatMap((secret) => accountOf.get(idOf('Secret', scope, secret)) ?? []),
        ],
        opening: pod.opening ?? (hasHostClaim ? 'claims a path of its node' : undefined),
      }
    })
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

/** The Node authorizer lets a node read the Secrets of its pods. */
export function nodeGrants(pods: readonly Pod[]): Grant[] {
  return pods
    .filter(({ secrets }) => secrets.length > 0)
    .map(({ id, scope, node, secrets }) => {
      const role = new Role(CLUSTER, id, `the Node authorizer for ${id}`)
      role.clauses = [
        {
          verbs: ['get', 'list', 'watch'],
          groups: [''],
          resources: ['secrets'],
          names: secrets,
          urls: [],
          owner: role.id,
          isBuiltIn: true,
        },
      ]
      return { subject: node ? `node:${node}` : ANY_NODE, role, scope }
    })
}
