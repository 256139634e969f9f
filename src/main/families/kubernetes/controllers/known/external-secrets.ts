import text from '../../../../../../resources/kubernetes/controllers/external-secrets.acm?raw'
import type { Requirement } from '../../manifests/objects'
import { CLUSTER } from '../../rbac/rules'
import { type Controller, inGroup, type Kinds } from '../controller'
import { type Description, permissionsOn } from '../description'
import { installationsOf, type Signs } from '../installations'
import type { Placed } from '../objects'
import { matchingRegex, selectorIn, textsIn } from '../patterns'
import { anObjectOf, whereIn } from '../phrases'
import type { Located, Site } from '../site'

const GROUP = 'external-secrets.io'
const EXTERNAL_SECRETS = `externalsecrets.${GROUP}`
const CLUSTER_STORES = `clustersecretstores.${GROUP}`
const NAMESPACED = [
  EXTERNAL_SECRETS,
  ...inGroup(GROUP, 'secretstores', 'pushsecrets'),
  `vaultdynamicsecrets.generators.${GROUP}`,
]
/** Each with the flag that turns it off. */
const CLUSTER_WIDE = {
  [CLUSTER_STORES]: 'enable-cluster-store-reconciler',
  [`clusterexternalsecrets.${GROUP}`]: 'enable-cluster-external-secret-reconciler',
  [`clusterpushsecrets.${GROUP}`]: 'enable-cluster-push-secret-reconciler',
  [`clustergenerators.generators.${GROUP}`]: '',
}
const SIGNS: Signs = {
  certain: /external-secrets\/external-secrets$/,
  likely: /(^|-)external-secrets(-controller|-operator)?$/,
  reports: `${EXTERNAL_SECRETS}/status`,
  otherCommand: /^(webhook|certcontroller)$/,
}

/** A store whose provider is Kubernetes. */
interface Store {
  readonly remoteNamespace: string
  readonly account?: Placed
  /** Any one lets a namespace use it. With none, all may. */
  readonly conditions: readonly {
    names: readonly string[]
    patterns: readonly string[]
    selector?: readonly Requirement[]
  }[]
}

const STORES: Kinds<Store> = {
  resources: [`secretstores.${GROUP}`, CLUSTER_STORES],
  read(object) {
    const provider = object.at('spec', 'provider', 'kubernetes')
    const account = provider.at('auth', 'serviceAccount')
    if (!provider.isGiven) return undefined
    return {
      remoteNamespace: provider.at('remoteNamespace').name() ?? 'default',
      account: account.isGiven
        ? { name: account.at('name').name() ?? '', namespace: account.at('namespace').name() }
        : undefined,
      conditions: object
        .at('spec', 'conditions')
        .items()
        .map((each) => ({
          names: each.at('namespaces').names(),
          patterns: textsIn(each.at('namespaceRegexes')),
          selector: selectorIn(each.at('namespaceSelector')),
        })),
    }
  },
}

function usersOf(site: Site, { resource, scope, spec }: Located<Store>): readonly string[] {
  if (resource !== CLUSTER_STORES) return [scope]
  if (spec.conditions.length === 0) return site.namespaces
  return spec.conditions.flatMap(({ names, patterns, selector }) => [
    ...names,
    ...patterns.flatMap((pattern) => matchingRegex(pattern, site.namespaces)),
    ...(selector ? site.selected(selector) : []),
  ])
}

/** A store that logs in with a token or a certificate may have any rights. */
function describeStores(site: Site, description: Description, watched: ReadonlySet<string>): void {
  for (const store of site.listed(STORES)) {
    const { remoteNamespace, account } = store.spec
    if (!site.cluster.namespaces.find(remoteNamespace)) continue
    for (const namespace of usersOf(site, store).filter((name) => watched.has(name))) {
      const id = account && `${(store.resource === CLUSTER_STORES && account.namespace) || namespace}/${account.name}`
      if (!id || (site.isBound(id) && site.whereReadsSecrets(id, [remoteNamespace]).length > 0))
        description.add('externalSecretsCopies', namespace, remoteNamespace)
    }
  }
}

function describe(site: Site, description: Description): void {
  for (const { account, settings } of installationsOf(site, SIGNS)) {
    const watched = site.whereReadsSecrets(account, site.limitedTo(settings.value('namespace')))
    const clusterWide = Object.entries(CLUSTER_WIDE).flatMap(([resource, flag]) =>
      flag && settings.is(flag, false) ? [] : resource,
    )
    description.accounts.add(account)
    description.serve(NAMESPACED, watched)
    description.serve(clusterWide, [CLUSTER])
    for (const namespace of watched) description.add('ExternalSecretsNamespace', namespace)
    for (const each of site.accountsFor(account, 'create', 'serviceaccounts/token', watched))
      description.add('ExternalSecretsAccount', each)
    describeStores(site, description, new Set(watched))
    description.assume(
      `External Secrets runs as ${account}, and serves ${whereIn(watched, site.namespaces)}. What a store outside the cluster holds is not followed.`,
    )
    if (site.isLive && clusterWide.includes(CLUSTER_STORES) && !site.lists(...STORES.resources))
      description.miss(
        {
          id: 'external-secrets:stores',
          what: 'The input has no stores, so it does not show whether an ExternalSecret can copy the Secrets of another namespace.',
          remedy: 'Add the ClusterSecretStores and SecretStores to the input.',
        },
        { permissions: permissionsOn([EXTERNAL_SECRETS], watched) },
      )
    if (settings.is('unsafe-allow-generic-targets', true))
      description.miss(
        {
          id: 'external-secrets:generic-targets',
          what: 'With --unsafe-allow-generic-targets, an ExternalSecret can make other objects than Secrets, and no step follows that.',
          remedy: 'Turn that flag off, or describe what it gives with a step of your own.',
        },
        { permissions: permissionsOn([EXTERNAL_SECRETS], watched) },
      )
  }
}

export const EXTERNAL_SECRETS_OPERATOR: Controller = {
  title: 'External Secrets',
  steps: { name: 'external-secrets.acm', text },
  components: /external-secrets/,
  kinds: [STORES],
  followed: [...NAMESPACED, ...Object.keys(CLUSTER_WIDE)],
  harmless: {
    [`*.generators.${GROUP}`]:
      'It makes a value for its own namespace, with the credentials that are meant for its provider.',
  },
  wholeGroups: [GROUP],
  sentences: {
    externalSecretsSendToken: ({ i, k, a }) =>
      `${i} writes ${anObjectOf(k)} by which External Secrets sends a token of ${a} to the attacker's server`,
    externalSecretsRead: ({ i, k, s }) =>
      `${i} writes ${anObjectOf(k)} by which External Secrets sends out the Secrets of ${s}`,
    externalSecretsWrite: ({ i, k, s }) =>
      `${i} writes ${anObjectOf(k)} that makes a Secret of the attacker's design in ${s}`,
    externalSecretsCopy: ({ i, k, s, t }) => `${i} writes ${anObjectOf(k)} that copies the Secrets of ${t} into ${s}`,
  },
  describe,
}
