import text from '../../../../../../resources/kubernetes/controllers/cert-manager.acm?raw'
import { CLUSTER } from '../../rbac/rules'
import { because, type Controller, inGroup, type Kinds } from '../controller'
import { type Description, permissionsOn } from '../description'
import { type Installation, installationsOf, type Signs } from '../installations'
import { anObjectOf, whereIn } from '../phrases'
import { UNSEEN } from '../settings'
import type { Site } from '../site'

const [ISSUERS, CLUSTER_ISSUERS] = inGroup('cert-manager.io', 'issuers', 'clusterissuers') as [string, string]
const [CHALLENGES, ORDERS] = inGroup('acme.cert-manager.io', 'challenges', 'orders') as [string, string]
const SIGNS: Signs = {
  certain: /(^|[-/])cert-manager-controller$/,
  likely: /(^|-)cert-?manager$/,
  reports: `${ISSUERS}/status`,
}

/** Whether it is one of ACME. */
const CLUSTER_ISSUER_KINDS: Kinds<boolean> = {
  resources: [CLUSTER_ISSUERS],
  read: (object) => object.at('spec', 'acme').isGiven,
}

/** The program's default is kube-system, and its chart passes its own namespace. */
function clusterNamespacesOf({ settings, namespace }: Installation): string[] {
  const named = settings.value('cluster-resource-namespace')
  if (named === UNSEEN || (!named && settings.value('config'))) return [namespace, 'kube-system']
  return [named ?? 'kube-system']
}

function describe(site: Site, description: Description): void {
  for (const installation of installationsOf(site, SIGNS)) {
    const { account, settings } = installation
    const limit = settings.value('namespace')
    const watched = site.whereReadsSecrets(account, site.limitedTo(limit))
    const shared =
      typeof limit === 'string' ? [] : clusterNamespacesOf(installation).filter((name) => watched.includes(name))
    const hasAcme = site.listed(CLUSTER_ISSUER_KINDS).some(({ spec }) => spec)
    description.accounts.add(account)
    description.serve([ISSUERS, CHALLENGES, ORDERS], watched)
    description.serve([CLUSTER_ISSUERS], [CLUSTER])
    for (const namespace of shared) description.add('certManagerTakesFrom', CLUSTER_ISSUERS, CLUSTER, namespace)
    for (const namespace of watched) {
      description.add('certManagerTakesFrom', ISSUERS, namespace, namespace)
      // A Challenge has a solver of its own, which is given the Secrets of the issuer that it names.
      for (const resource of [CHALLENGES, ORDERS])
        for (const from of [namespace, ...(hasAcme ? shared : [])])
          description.add('certManagerTakesFrom', resource, namespace, from)
    }
    const tokens = site.isBound(account) ? site.accountsFor(account, 'create', 'serviceaccounts/token', watched) : []
    for (const each of tokens) description.add('CertManagerAccount', each)
    description.assume(
      `cert-manager runs as ${account}, and serves the issuers of ${whereIn(watched, site.namespaces)}${
        shared.length > 0 ? `. A ClusterIssuer has the Secrets of ${shared.join(' or ')}` : ''
      }. The API server trusts no issuer's certificates.`,
    )
    if (!site.isLive || site.lists(CLUSTER_ISSUERS) || shared.length === 0) continue
    description.miss(
      {
        id: 'cert-manager:cluster-issuers',
        what: 'A Challenge or an Order can have the Secrets of an ACME ClusterIssuer sent out, and the input does not show whether there is one.',
        remedy: 'Add the ClusterIssuers to the input.',
      },
      { permissions: [...permissionsOn([CHALLENGES], watched, ['create']), ...permissionsOn([ORDERS], watched)] },
    )
  }
}

export const CERT_MANAGER: Controller = {
  title: 'cert-manager',
  steps: { name: 'cert-manager.acm', text },
  components: /cert-manager(-cainjector|-webhook)?$/,
  kinds: [CLUSTER_ISSUER_KINDS],
  followed: [ISSUERS, CLUSTER_ISSUERS, CHALLENGES, ORDERS],
  harmless: because('It has a certificate issued into its own namespace, and reads no Secret out.', [
    ...inGroup('cert-manager.io', 'certificates', 'certificaterequests'),
    ...inGroup('gateway.networking.k8s.io', 'gateways', 'listenersets', 'httproutes'),
  ]),
  wholeGroups: ['cert-manager.io', 'acme.cert-manager.io'],
  sentences: {
    certManagerReadSecrets: ({ i, k, t }) =>
      `${i} writes ${anObjectOf(k)} by which cert-manager sends the Secrets of ${t} to the attacker's server`,
    certManagerSendToken: ({ i, k, a }) =>
      `${i} writes ${anObjectOf(k)} by which cert-manager sends a token of ${a} to the attacker's server`,
  },
  describe,
}
