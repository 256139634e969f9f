import text from '../../../../../../resources/kubernetes/controllers/argo-cd.acm?raw'
import { CLUSTER } from '../../rbac/rules'
import { type Controller, inGroup } from '../controller'
import { type Description, permissionsOn } from '../description'
import { type Installation, installationsOf, type Signs } from '../installations'
import { matchingAny } from '../patterns'
import { anObjectOf, whereIn } from '../phrases'
import { UNSEEN } from '../settings'
import type { Site } from '../site'
import {
  allowancesIn,
  DEFAULT_PROJECT,
  impersonatedBy,
  isUnlimited,
  PROJECT_RESOURCE,
  PROJECTS,
  type Project,
} from './argo-cd-projects'
import { describeUsers } from './argo-cd-users'

const [APPLICATIONS, SETS] = inGroup('argoproj.io', 'applications', 'applicationsets') as [string, string]
const RESOURCES = [APPLICATIONS, SETS, PROJECT_RESOURCE]
const SETTINGS = {
  configmaps: ['argocd-cm', 'argocd-rbac-cm', 'argocd-cmd-params-cm'],
  secrets: ['argocd-secret'],
}
const CONTROLLER: Signs = {
  certain: /argo-?cd(-.*)?-application-controller$/,
  likely: /(^|-)application-controller$/,
  reports: `${APPLICATIONS}/status`,
}
const SET_CONTROLLER: Signs = {
  certain: /argo-?cd(-.*)?-applicationset-controller$/,
  likely: /(^|-)applicationset-controller$/,
  reports: `${SETS}/status`,
}
const SERVER: Signs = {
  certain: /argo-?cd-server$/,
  likely: /^openshift-gitops-server$/,
  reports: `${PROJECT_RESOURCE}/status`,
}

/** The namespaces besides its own in which it takes these objects. Where that cannot be seen, it may be any. */
function enabledFor(
  site: Site,
  home: string,
  patterns: string[] | typeof UNSEEN,
  key: string,
): string[] | typeof UNSEEN {
  const parameters = site.configMap(home, 'argocd-cmd-params-cm')
  const seen = patterns === UNSEEN && parameters ? (parameters.get(key) ?? '').split(/\s*,\s*/) : patterns
  return seen === UNSEEN ? seen : [...matchingAny(seen, site.namespaces)].filter((name) => name !== home)
}

function othersFor(site: Site, { namespace, settings }: Installation): Record<string, string[] | typeof UNSEEN> {
  const ofApplications = settings.list('application-namespaces', 'ARGOCD_APPLICATION_NAMESPACES')
  const applications = enabledFor(site, namespace, ofApplications, 'application.namespaces')
  const maker = installationsOf(site, SET_CONTROLLER).find((each) => each.namespace === namespace)
  const ofSets =
    maker?.settings.list('applicationset-namespaces', 'ARGOCD_APPLICATIONSET_CONTROLLER_NAMESPACES') ?? UNSEEN
  const sets = enabledFor(site, namespace, ofSets, 'applicationsetcontroller.namespaces')
  // An ApplicationSet makes Applications in its own namespace, so both must be enabled there.
  if (sets === UNSEEN || applications === UNSEEN)
    return { [APPLICATIONS]: applications, [SETS]: sets === UNSEEN ? applications : sets }
  return { [APPLICATIONS]: applications, [SETS]: sets.filter((name) => applications.includes(name)) }
}

/** Only its own account, unless it is seen to impersonate and never to fall back. */
function appliersOf(site: Site, { account, namespace }: Installation, project: Project): string[] {
  const settings = site.configMap(namespace, 'argocd-cm')
  const isEnabled = settings?.get('application.sync.impersonation.enabled') === 'true'
  if (!isEnabled) return [account]
  const fallsBack = settings?.get('application.sync.impersonation.enforced') === 'false'
  return [...(fallsBack ? [account] : []), ...impersonatedBy(site, project)]
}

function describeInstance(site: Site, description: Description, installation: Installation): void {
  const { account, namespace: home } = installation
  const listed = site.listed(PROJECTS).filter(({ scope }) => scope === home)
  const hasDefault = listed.some(({ name }) => name === 'default')
  const projects = hasDefault ? listed : [...listed, { name: 'default', spec: DEFAULT_PROJECT }]
  const others = othersFor(site, installation)
  const allowances = allowancesIn(site)
  description.accounts.add(account)
  if (installation.isNamed) description.observers.add(account)
  description.add('argoCdHome', home, account)
  description.serve(RESOURCES, [home])
  for (const [resource, enabled] of Object.entries(others))
    description.serve([resource], enabled === UNSEEN ? [] : enabled)

  for (const { name, spec } of projects) {
    // Several files may write one project differently, and then all count.
    let id = `${home}/${name}`
    for (let copy = 2; description.facts.get('ArgoCdProject')?.some(([other]) => other === id); copy++)
      id = `${home}/${name} (${copy})`
    description.add('ArgoCdProject', id)
    const sources = matchingAny(spec.sourceNamespaces, site.namespaces)
    for (const [resource, enabled] of Object.entries(others)) {
      const admitted = [home, ...(enabled === UNSEEN ? site.namespaces : enabled).filter((each) => sources.has(each))]
      description.serve([resource], admitted)
      for (const namespace of admitted) description.add('argoCdAdmits', id, resource, namespace)
    }
    for (const applier of appliersOf(site, installation, spec)) {
      if (isUnlimited(site, spec)) description.add('argoCdUnlimited', id, applier)
      else
        for (const [role, scope] of allowances(id, spec, applier)) {
          if (description.roles.at(-1) !== role) description.roles.push(role)
          description.add('argoCdAllows', id, role.id, scope)
        }
    }
  }

  const enabled = others[APPLICATIONS] ?? []
  const elsewhere =
    enabled === UNSEEN
      ? ' and in any that a project names'
      : enabled.length > 0
        ? ` and in ${whereIn(
            enabled,
            site.namespaces.filter((each) => each !== home),
          )}`
        : ''
  description.assume(
    `Argo CD runs as ${account}, and applies the Applications in ${home}${elsewhere}.${hasDefault ? '' : ' Its project default is not in the input, and so allows everything.'}`,
  )
  describeUsers(site, description, home)
  if (listed.length > 0) return
  const doubtful = Object.entries(others).flatMap(([resource, namespaces]) =>
    permissionsOn([resource], namespaces !== UNSEEN ? namespaces : site.namespaces.filter((each) => each !== home)),
  )
  description.miss(
    {
      id: 'argo-cd:projects',
      what: 'Argo CD may take Applications from other namespaces than its own, and the input has no AppProjects to show what those may apply.',
      remedy: 'Add the AppProjects, the application controller and the ConfigMap argocd-cmd-params-cm to the input.',
    },
    { permissions: doubtful },
  )
}

function describe(site: Site, description: Description): void {
  const found = installationsOf(site, CONTROLLER)
  const installations = found.filter(({ account }) => site.isBound(account))
  // Its replicas and shards share their projects.
  for (const each of new Map(
    installations.map((one) => [JSON.stringify([one.account, othersFor(site, one)]), one]),
  ).values())
    describeInstance(site, description, each)
  for (const { namespace } of installationsOf(site, SERVER)) description.add('ArgoCdServed', namespace)
  for (const [resource, names] of Object.entries(SETTINGS))
    for (const name of names) {
      description.add('Name', name)
      description.add('argoCdSetting', resource, name)
    }
  const placed = RESOURCES.flatMap((resource) => site.objects.names.get(resource) ?? []).map(site.cluster.scopeOf)
  if (installations.length > 0 || found.length + placed.length === 0) return
  const projects = site.listed(PROJECTS)
  const homes = [
    ...found.map(({ namespace }) => namespace),
    ...(projects.length > 0 ? projects.map(({ scope }) => scope) : placed),
  ]
  const sources = matchingAny(
    projects.flatMap(({ spec }) => spec.sourceNamespaces),
    site.namespaces,
  )
  const known = (names: Iterable<string>): string[] =>
    [...new Set(names)].map((name) => (site.cluster.namespaces.find(name) ? name : CLUSTER))
  description.assume('Argo CD is in use, but the input does not show its application controller with its rights.')
  for (const home of new Set(homes)) describeUsers(site, description, home)
  description.miss(
    {
      id: 'argo-cd:controller',
      what: 'Argo CD is in use, but the input lacks its application controller or that one’s bindings. As it is installed by default, it may do everything.',
      remedy: 'Add Argo CD’s own manifests to the input.',
    },
    {
      permissions: [
        ...permissionsOn([...RESOURCES, ...Object.keys(SETTINGS)], known(homes)),
        ...permissionsOn([APPLICATIONS, SETS], known([...sources, ...placed])),
      ],
    },
  )
}

export const ARGO_CD: Controller = {
  title: 'Argo CD',
  steps: { name: 'argo-cd.acm', text },
  components: /argo-?cd/,
  kinds: [PROJECTS],
  followed: RESOURCES,
  harmless: {},
  wholeGroups: ['argoproj.io'],
  sentences: {
    argoCdSync: ({ i, k, s, p, a }) =>
      `${i} writes ${anObjectOf(k)} in ${s} for the project ${p}, and Argo CD applies the attacker's manifests as ${a}`,
    argoCdSyncWithinProject: ({ i, k, s, p, t }) =>
      `${i} writes ${anObjectOf(k)} in ${s}, and has Argo CD make the requests that the project ${p} allows ${t === CLUSTER ? 'outside namespaces' : `in ${t}`}`,
    argoCdEditProject: ({ i, s, a }) =>
      `${i} writes an AppProject in ${s} that lets the attacker have anything applied as ${a}`,
    argoCdResetProject: ({ i, k, s, a }) =>
      `${i} writes ${anObjectOf(k)} in ${s} for the project default, which is deleted and comes back without limits, and Argo CD applies it as ${a}`,
    argoCdConfigure: ({ i, s, n, a }) => `${i} changes ${s}/${n} to administer Argo CD, which applies anything as ${a}`,
    argoCdAddCluster: ({ i, s, a }) => `${i} writes a cluster Secret in ${s}, whose command Argo CD runs as ${a}`,
    argoCdForgeSession: ({ s, a }, { uses }) =>
      `${uses[0]?.identity.id} reads the signing key in ${s}/argocd-secret, and so administers Argo CD, which applies anything as ${a}`,
    argoCdReadSecrets: ({ i, s }) => `${i} writes an ApplicationSet by which Argo CD gives away the Secrets of ${s}`,
  },
  describe,
}
