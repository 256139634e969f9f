import text from '../../../../../../resources/kubernetes/controllers/prometheus-operator.acm?raw'
import type { Requirement } from '../../manifests/objects'
import type { Controller, Kinds } from '../controller'
import { type Description, permissionsOn } from '../description'
import { type Installation, installationsOf, type Signs } from '../installations'
import { selectorIn } from '../patterns'
import { anObjectOf, runsPods } from '../phrases'

import type { Site } from '../site'
import { addWorkload } from '../workloads'

const GROUP = 'monitoring.coreos.com'
const SERVICE_MONITORS = `servicemonitors.${GROUP}`
/** By kind: its resource, how its StatefulSet's name starts, and the flag that says where it is watched. */
const SERVER_KINDS = new Map(
  Object.entries({
    Prometheus: { resource: `prometheuses.${GROUP}`, prefix: 'prometheus-', flag: 'prometheus' },
    PrometheusAgent: { resource: `prometheusagents.${GROUP}`, prefix: 'prom-agent-', flag: 'prometheus' },
    Alertmanager: { resource: `alertmanagers.${GROUP}`, prefix: 'alertmanager-', flag: 'alertmanager' },
    ThanosRuler: { resource: `thanosrulers.${GROUP}`, prefix: 'thanos-ruler-', flag: 'thanos-ruler' },
  }),
)
const SERVER_RESOURCES = Array.from(SERVER_KINDS.values(), ({ resource }) => resource)
/** By how the names of a server's selectors start. */
const MONITORS = {
  serviceMonitor: SERVICE_MONITORS,
  podMonitor: `podmonitors.${GROUP}`,
  probe: `probes.${GROUP}`,
  scrapeConfig: `scrapeconfigs.${GROUP}`,
  alertmanagerConfig: `alertmanagerconfigs.${GROUP}`,
}
const SIGNS: Signs = {
  certain: /(^|[-/])prometheus-operator$|kube-prom.*-operator$/,
  likely: /prom(etheus)?.*-operator$/,
  reports: `prometheuses.${GROUP}/status`,
}

interface Server {
  readonly account: string
  readonly sendsFiles: boolean
  /** The writer chooses a monitor's labels, so only its namespace decides. No selector means the server's own. */
  readonly selects: readonly { readonly resource: string; readonly namespaces?: readonly Requirement[] }[]
}

const SERVERS: Kinds<Server> = {
  resources: SERVER_RESOURCES,
  isWhole: true,
  read(object, into) {
    const spec = object.at('spec')
    addWorkload(into, object, 'Pod', 'StatefulSet', SERVER_KINDS.get(object.at('kind').text() ?? '')?.prefix)
    return {
      account: spec.at('serviceAccountName').name() ?? 'default',
      sendsFiles:
        !spec.at('arbitraryFSAccessThroughSMs', 'deny').flag() &&
        spec.at('automountServiceAccountToken').flag() !== false,
      selects: Object.entries(MONITORS).flatMap(([key, resource]) =>
        spec.at(`${key}Selector`).isGiven
          ? { resource, namespaces: selectorIn(spec.at(`${key}NamespaceSelector`)) }
          : [],
      ),
    }
  },
}

/** A flag of its own for the kind goes before the general ones. */
function watchedBy({ namespaces }: Site, { settings }: Installation, flag?: string): readonly string[] {
  const [own, allowed, denied] = [
    flag ? settings.list(flag) : [],
    settings.list('namespaces'),
    settings.list('deny-namespaces'),
  ]
  const named = [own, allowed].find((list) => !Array.isArray(list) || list.length > 0)
  if (typeof named === 'symbol') return namespaces
  return namespaces.filter((name) => (named ? named.includes(name) : !Array.isArray(denied) || !denied.includes(name)))
}

function describeMonitors(site: Site, description: Description, installation: Installation): void {
  const watchedFor = (resource: string): string[] =>
    site.whereReadsSecrets(
      installation.account,
      watchedBy(
        site,
        installation,
        resource === MONITORS.alertmanagerConfig ? 'alertmanager-config-namespaces' : undefined,
      ),
    )
  if (!site.lists(...SERVER_RESOURCES)) {
    for (const resource of Object.values(MONITORS)) description.serve([resource], watchedFor(resource))
    description.miss(
      {
        id: 'prometheus-operator:servers',
        what: 'A ServiceMonitor can have a Prometheus send out its account’s token, and the input has no Prometheus objects to show which would.',
        remedy: 'Add the Prometheus and PrometheusAgent objects to the input.',
      },
      { permissions: permissionsOn([SERVICE_MONITORS], watchedBy(site, installation)) },
    )
  }
  for (const { scope, spec } of site.listed(SERVERS))
    for (const { resource, namespaces } of spec.selects) {
      const selected = new Set(namespaces ? site.selected(namespaces) : [scope])
      const served = watchedFor(resource).filter((name) => selected.has(name))
      description.serve([resource], served)
      if (resource === SERVICE_MONITORS && spec.sendsFiles && site.cluster.accounts.find(`${scope}/${spec.account}`))
        for (const name of served) description.add('prometheusSendsFiles', name, `${scope}/${spec.account}`)
    }
}

function describe(site: Site, description: Description): void {
  for (const installation of installationsOf(site, SIGNS)) {
    const { account } = installation
    const anywhere = new Set<string>()
    for (const { resource, flag } of SERVER_KINDS.values()) {
      const watched = site.where(
        account,
        ['create'],
        'statefulsets.apps',
        watchedBy(site, installation, `${flag}-instance-namespaces`),
      )
      description.serve([resource], watched)
      for (const name of watched) anywhere.add(name)
    }
    description.accounts.add(account)
    describeMonitors(site, description, installation)
    description.assume(runsPods('The Prometheus Operator', installation, [...anywhere], site))
  }
}

export const PROMETHEUS_OPERATOR: Controller = {
  title: 'Prometheus Operator',
  steps: { name: 'prometheus-operator.acm', text },
  kinds: [SERVERS],
  followed: [...SERVER_RESOURCES, ...Object.values(MONITORS)],
  harmless: { [`prometheusrules.${GROUP}`]: 'It holds queries, which read no file and no Secret.' },
  wholeGroups: [GROUP],
  sentences: {
    prometheusRunServer: ({ i, k, a }) =>
      `${i} writes ${anObjectOf(k)} whose pod runs the attacker's container as ${a}`,
    prometheusSendToken: ({ i, s, a }) =>
      `${i} writes a ServiceMonitor in ${s} whose bearerTokenFile has Prometheus send the attacker the token of ${a}`,
    prometheusReadSecrets: ({ i, k, s }) =>
      `${i} writes ${anObjectOf(k)} that has the Secrets of ${s} sent to the attacker as credentials`,
  },
  describe,
}
