import text from '../../../../../../resources/kubernetes/controllers/flux.acm?raw'
import { roleId } from '../../cluster/things'
import { CLUSTER } from '../../rbac/rules'
import { type Controller, inGroup } from '../controller'
import { CHANGING, type Description, permissionsOn } from '../description'
import { type Installation, installationsOf, type Signs } from '../installations'
import { anObjectOf, UNSEEN_SETTINGS, whereIn } from '../phrases'
import { UNSEEN } from '../settings'
import type { Site } from '../site'
import { describeFeeds, type Instance } from './flux-feeds'
import {
  APPLIERS,
  CHARTS,
  DERIVED_SOURCES,
  EXTERNAL_ARTIFACTS,
  HELM_REPOSITORIES,
  KUSTOMIZATIONS,
  RELEASES,
  REPOSITORIES,
  SOURCES,
} from './flux-objects'

const IMAGE_UPDATES = inGroup('image.toolkit.fluxcd.io', 'imagerepositories', 'imagepolicies', 'imageupdateautomations')
const SECRET_USERS = [
  ...REPOSITORIES,
  HELM_REPOSITORIES,
  'providers.notification.toolkit.fluxcd.io',
  IMAGE_UPDATES[0] as string,
]
const SIGNS: Readonly<Record<string, Signs>> = {
  [KUSTOMIZATIONS]: {
    certain: /(^|[-/])kustomize-controller$/,
    likely: /^kustomize-controller-/,
    reports: `${KUSTOMIZATIONS}/status`,
  },
  [RELEASES]: {
    certain: /flux.*[-/]helm-controller$/,
    likely: /(^|-)helm-controller(-|$)/,
    reports: `${RELEASES}/status`,
  },
}

function instanceOf(site: Site, resource: string, installation: Installation): Instance {
  const { settings, namespace } = installation
  const runtime = settings.variable('RUNTIME_NAMESPACE')
  const account = settings.value('default-service-account')
  return {
    ...installation,
    resource,
    watched: site.limitedTo(
      settings.is('watch-all-namespaces', false) && (typeof runtime === 'string' ? runtime : namespace),
    ),
    defaultAccount: account === UNSEEN ? undefined : account,
  }
}

function describeSources(site: Site, description: Description, { resource, watched, settings }: Instance): void {
  const taken = resource === RELEASES ? [...REPOSITORIES, HELM_REPOSITORIES] : REPOSITORIES
  const usable = [...taken, EXTERNAL_ARTIFACTS, ...(resource === RELEASES ? [CHARTS] : [])]
  const stocked = new Set(usable.flatMap((each) => site.objects.names.get(each) ?? []).map(site.cluster.scopeOf))
  const crosses = !settings.is('no-cross-namespace-refs', true) && !settings.is('watch-all-namespaces', false)
  // An input without a single source does not show which there are, and one whose object is listed has one.
  const isUnlisted = !site.lists(...SOURCES)
  for (const { scope } of site.listed(APPLIERS).filter((each) => each.resource === resource && each.spec.source))
    stocked.add(scope)
  for (const source of taken) description.add('fluxTakes', resource, source)
  for (const namespace of watched) {
    description.add('fluxLooksIn', resource, namespace, crosses ? CLUSTER : namespace)
    if (isUnlisted || stocked.has(namespace) || (crosses && stocked.size > 0))
      description.add('fluxHasSource', resource, namespace)
  }
}

function describeAccounts(site: Site, description: Description, instance: Instance): void {
  const { resource, watched, account, settings, defaultAccount } = instance
  const gates = settings.list('feature-gates')
  const sendsTokens = gates !== UNSEEN && gates.some((gate) => /^ObjectLevelWorkloadIdentity=(true|t|1)$/i.test(gate))
  for (const namespace of watched) {
    const own = (verb: string, on: string): string[] => site.accountsFor(account, verb, on, [namespace])
    for (const each of [...(defaultAccount ? [] : [account]), ...own('impersonate', 'serviceaccounts')])
      description.add('fluxAppliesAs', resource, namespace, each)
    for (const each of sendsTokens ? own('create', 'serviceaccounts/token') : [])
      description.add('fluxExposes', resource, namespace, each)
    if (settings.is('insecure-kubeconfig-exec', true)) description.add('fluxExposes', resource, namespace, account)
  }
}

function describeInstance(site: Site, description: Description, instance: Instance): void {
  const { account, namespace, resource, watched, settings, defaultAccount } = instance
  description.accounts.add(account)
  if (instance.isNamed) description.observers.add(account)
  description.serve([resource, ...SECRET_USERS], watched)
  describeSources(site, description, instance)
  describeAccounts(site, description, instance)
  describeFeeds(site, description, instance)
  const where = whereIn(watched, site.namespaces)
  const who = defaultAccount
    ? 'as an account of that namespace'
    : 'with its own rights, for want of a --default-service-account'
  description.assume(
    `Flux runs as ${account}, and applies ${anObjectOf(resource)} of ${where} ${who}.${settings.isSeen ? '' : UNSEEN_SETTINGS}`,
  )
  if (!site.lists(KUSTOMIZATIONS, RELEASES))
    description.miss(
      {
        id: 'flux:sources',
        what: 'The input has no Kustomizations or HelmReleases, so it does not show what Flux applies from a source that can be changed.',
        remedy: 'Add the Kustomizations and HelmReleases to the input.',
      },
      { permissions: permissionsOn(SOURCES, site.isLive ? watched : [namespace], CHANGING) },
    )
  const automated = (site.objects.names.get(IMAGE_UPDATES[2] as string) ?? []).map(site.cluster.scopeOf)
  description.miss(
    {
      id: 'flux:image-updates',
      what: 'Flux’s image automation commits to a repository, and the input does not show which workloads that changes.',
      remedy: 'Describe what the automation changes with a step of your own.',
    },
    {
      permissions: permissionsOn(
        IMAGE_UPDATES,
        [...new Set([namespace, ...automated])].filter((each) => watched.includes(each)),
      ),
    },
  )
}

function describe(site: Site, description: Description): void {
  const instances = Object.entries(SIGNS).flatMap(([resource, signs]) =>
    installationsOf(site, signs)
      .filter(({ account }) => site.isBound(account))
      .map((each) => instanceOf(site, resource, each)),
  )
  for (const instance of instances) describeInstance(site, description, instance)
  const isInUse = (resource: string): boolean =>
    site.lists(resource) || installationsOf(site, SIGNS[resource] as Signs).length > 0
  const unseen = [KUSTOMIZATIONS, RELEASES].filter((each) => !instances.some(({ resource }) => resource === each))
  if (!unseen.some(isInUse)) return
  description.assume('Flux is in use, but the input does not show all of its controllers with their rights.')
  description.miss(
    {
      id: 'flux:controllers',
      what: 'Flux is in use, but the input lacks its controllers or their bindings. As it is installed by default, it applies anything as cluster-admin for every editor of a namespace.',
      remedy: 'Add Flux’s own manifests to the input, such as gotk-components.yaml with its patches.',
    },
    {
      permissions: [...permissionsOn(unseen, site.namespaces), ...permissionsOn(SOURCES, site.namespaces, CHANGING)],
      // Its flux-edit role is missing too, which these take in.
      roles: instances.length > 0 ? [] : ['edit', 'admin'].map((name) => roleId(CLUSTER, name)),
    },
  )
}

export const FLUX: Controller = {
  title: 'Flux',
  steps: { name: 'flux.acm', text },
  ownGroups: /\.fluxcd\.io$/,
  components: /(^|-)(source|notification|image-reflector|image-automation)-controller$|^source-watcher$/,
  kinds: [APPLIERS, DERIVED_SOURCES],
  followed: [...new Set([KUSTOMIZATIONS, RELEASES, ...SOURCES, ...SECRET_USERS, ...IMAGE_UPDATES])],
  harmless: {
    'alerts.notification.toolkit.fluxcd.io': 'It sends events through a Provider of its own namespace.',
    'receivers.notification.toolkit.fluxcd.io': 'It has objects reconciled sooner, and does not change them.',
    'artifactgenerators.source.extensions.fluxcd.io': 'It copies sources into an artifact of its own namespace.',
  },
  wholeGroups: [
    ...['kustomize', 'helm', 'source', 'notification', 'image'].map((each) => `${each}.toolkit.fluxcd.io`),
    'source.extensions.fluxcd.io',
  ],
  sentences: {
    fluxApply: ({ i, k, s, a }) =>
      `${i} writes ${anObjectOf(k)} in ${s}, and Flux applies the attacker's manifests as ${a}`,
    fluxChangeSource: ({ i, k, s, n, a }) =>
      `${i} changes ${s}/${n}, ${anObjectOf(k)} whose contents Flux applies as ${a}`,
    fluxKubeconfig: ({ i, k, s, a }) =>
      `${i} writes ${anObjectOf(k)} in ${s} with a kubeconfig by which Flux gives away the token of ${a}`,
    fluxReadSecrets: ({ i, k, s }) => `${i} writes ${anObjectOf(k)} by which Flux gives away the Secrets of ${s}`,
  },
  describe,
}
