import text from '../../../../../../resources/kubernetes/controllers/openshift.acm?raw'
import { NEW, roleId } from '../../cluster/things'
import { CLUSTER } from '../../rbac/rules'
import { NAMESPACES } from '../common-kinds'
import { because, type Controller, inGroup } from '../controller'
import { type Description, permissionsOn } from '../description'
import { anObjectOf } from '../phrases'
import type { Site } from '../site'
import {
  CONSTRAINT_RESOURCE,
  CONSTRAINTS,
  type Constraint,
  DEFAULT_CONSTRAINTS,
  DEPLOYMENT_CONFIG_RESOURCE,
  DEPLOYMENT_CONFIGS,
  GROUP_RESOURCE,
  GROUPS,
} from './openshift-objects'

/** Only OpenShift serves these, so manifests with an object of one cannot be applied anywhere else. */
const OWN_GROUPS = /^(security|apps|build|route|user|project|image|config)\.openshift\.io$/
const EXEMPT = ['default', 'kube-system', 'kube-public', 'openshift', 'openshift-infra', 'openshift-node']
const LOGGED_IN = 'group:system:authenticated:oauth'
const BUILDS = inGroup('build.openshift.io', 'builds', 'buildconfigs')
/** Each decides who is logged in as whom, or what runs on the nodes. */
const CLUSTER_SETTINGS = [
  ...inGroup('oauth.openshift.io', 'oauthaccesstokens', 'oauthauthorizetokens', 'oauthclients'),
  ...inGroup('user.openshift.io', 'users', 'identities', 'useridentitymappings'),
  ...inGroup('config.openshift.io', 'oauths', 'authentications', 'apiservers', 'clusterversions'),
  ...inGroup('machineconfiguration.openshift.io', 'machineconfigs'),
]

function isOpenShift(site: Site): boolean {
  const { roles, bindings } = site.cluster.manifests
  return (
    [...site.objects.groups].some((group) => OWN_GROUPS.test(group)) ||
    site
      .listed(NAMESPACES)
      .some(({ spec }) => spec.annotations.some((key) => key.startsWith('openshift.io/sa.scc.'))) ||
    [...roles.map(({ name }) => name), ...bindings.map(({ roleName }) => roleName)].some((name) =>
      name.startsWith('system:openshift:'),
    )
  )
}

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

function describeConstraints(site: Site, description: Description): void {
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
function groupsOf(site: Site, user: string): string[] {
  const groups = site.listed(GROUPS).filter(({ spec }) => spec.includes(user))
  return [...groups.map(({ name }) => `group:${name}`), ...(user.startsWith('user:system:') ? [] : [LOGGED_IN])]
}

function describe(site: Site, description: Description): void {
  if (!isOpenShift(site)) return
  const { users, groups } = site.cluster
  describeConstraints(site, description)
  description.serve([CONSTRAINT_RESOURCE, GROUP_RESOURCE], [CLUSTER])
  description.serve([DEPLOYMENT_CONFIG_RESOURCE, ...BUILDS], site.namespaces)
  for (const { id } of users.all)
    for (const group of groupsOf(site, id)) if (groups.find(group)) description.add('openShiftMember', id, group)
  for (const { id, name } of groups.all) if (!name.includes(':')) description.add('OpenShiftGroup', id)
  description.add('openShiftNewProject', NEW, roleId(CLUSTER, 'admin'))
  description.assume(
    `The cluster is OpenShift, where a privileged or hostPath pod takes a security context constraint. ${
      site.lists(CONSTRAINT_RESOURCE) ? 'Default ones that the input lacks' : 'The input has none, so the default ones'
    } are taken to be as they are installed.`,
  )
  description.miss(
    {
      id: 'openshift:cluster-settings',
      what: 'OpenShift’s users, OAuth objects or machine configuration can be written, and no step follows that.',
      remedy: 'Take that permission away, or describe what it gives with a step of your own.',
    },
    { permissions: permissionsOn(CLUSTER_SETTINGS, [CLUSTER]) },
  )
}

export const OPENSHIFT: Controller = {
  title: 'OpenShift',
  steps: { name: 'openshift.acm', text },
  groups: /\.openshift\.io$/,
  components: /^openshift(-[^/]*)?\//,
  kinds: [CONSTRAINTS, GROUPS, DEPLOYMENT_CONFIGS],
  followed: [
    CONSTRAINT_RESOURCE,
    GROUP_RESOURCE,
    DEPLOYMENT_CONFIG_RESOURCE,
    ...BUILDS,
    ...CLUSTER_SETTINGS,
    'builds.build.openshift.io/custom',
    'projectrequests.project.openshift.io',
  ],
  harmless: {
    ...because(
      'It starts or reports a build that is written already.',
      inGroup(
        'build.openshift.io',
        'buildconfigs/instantiate',
        'buildconfigs/webhooks',
        'builds/clone',
        'builds/details',
        'buildlogs',
      ),
    ),
    ...because(
      'It allows a strategy to whoever may write builds.',
      inGroup(
        'build.openshift.io',
        'builds/docker',
        'builds/source',
        'builds/jenkinspipeline',
        'builds/optimizeddocker',
      ),
    ),
    ...because(
      'It rolls out what is written already.',
      inGroup(
        'apps.openshift.io',
        'deploymentconfigs/instantiate',
        'deploymentconfigs/rollback',
        'deploymentconfigrollbacks',
      ),
    ),
    '*.route.openshift.io': 'It exposes a Service of its own namespace.',
    '*.template.openshift.io': 'A template is processed with the rights of whoever asks.',
    '*.authorization.openshift.io': 'It asks what is allowed, or writes RBAC with the rights of whoever asks.',
    '*.image.openshift.io': 'It changes the images of its own namespace. What is in an image is not followed.',
    ...because(
      'It only asks what would be admitted.',
      inGroup(
        'security.openshift.io',
        'podsecuritypolicyreviews',
        'podsecuritypolicysubjectreviews',
        'podsecuritypolicyselfsubjectreviews',
      ),
    ),
    'projects.project.openshift.io': 'Only a project’s name for display and its description can be changed.',
  },
  sentences: {
    openShiftUseConstraint: ({ i, s, n }) => `${i} uses the security context constraint ${n} in ${s}`,
    openShiftEditConstraint: ({ i, s }) =>
      `${i} writes a security context constraint that admits the attacker's privileged pods in ${s}`,
    openShiftSetRunLevel: ({ i, s }) =>
      `${i} gives the namespace ${s} a run level, so that no security context constraint is checked there`,
    openShiftDeploy: ({ i, a }) => `${i} writes a DeploymentConfig that runs as ${a}`,
    openShiftBuild: ({ i, k, s }) => `${i} writes ${anObjectOf(k)} that takes the Secrets of ${s} as its input`,
    openShiftCustomBuild: ({ i, k, a }) =>
      `${i} writes ${anObjectOf(k)} with the custom strategy, whose privileged pod runs the attacker's image as ${a}`,
    openShiftReadPullSecret: ({ a }, { uses }) =>
      `${uses[0]?.identity.id} reads the token of ${a} in its image pull Secret`,
    openShiftMembership: ({ u, g }) => `${u} logs in, and is a member of ${g}`,
    openShiftEditGroup: ({ i, g }) => `${i} makes a user of the attacker's a member of ${g}`,
    openShiftRequestProject: ({ i }) => `${i} requests a new project, and becomes its admin`,
  },
  describe,
}
