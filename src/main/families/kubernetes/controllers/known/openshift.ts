import text from '../../../../../../resources/kubernetes/controllers/openshift.acm?raw'
import { NEW, roleId } from '../../cluster/things'
import { CLUSTER } from '../../rbac/rules'
import { NAMESPACES } from '../common-kinds'
import { because, type Controller, inGroup } from '../controller'
import { type Description, permissionsOn } from '../description'
import { anObjectOf } from '../phrases'
import type { Site } from '../site'
import { describeConstraints, groupsOf } from './openshift-constraints'
import {
  CONSTRAINT_RESOURCE,
  CONSTRAINTS,
  DEPLOYMENT_CONFIG_RESOURCE,
  DEPLOYMENT_CONFIGS,
  GROUP_RESOURCE,
  GROUPS,
} from './openshift-objects'

/** Only OpenShift serves these, so manifests with an object of one cannot be applied anywhere else. */
const OWN_GROUPS = /^(security|apps|build|route|user|project|image|config)\.openshift\.io$/
const INTERNAL_REGISTRY = /^(image-registry\.openshift-image-registry|docker-registry\.default)\.svc\b/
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

/** A DeploymentConfig's images mostly come from streams, and another workload's do if they are in the internal registry. */
function streamedIn({ cluster, objects }: Site): string[] {
  const pulling = [...objects.programs.values()].filter(({ containers }) =>
    containers.some(({ image }) => INTERNAL_REGISTRY.test(image)),
  )
  const configured = objects.workloads.filter(({ kind }) => kind === 'ReplicationController')
  const accounts = new Set([...pulling, ...configured].map((each) => `${cluster.scopeOf(each)}/${each.account}`))
  return cluster.pods.all.flatMap(({ id, account }) => (accounts.has(account) ? id : []))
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
  for (const pod of streamedIn(site)) description.add('OpenShiftStreamed', pod)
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
    '*.image.openshift.io': 'It is about the images of its own namespace, which a step follows to the workloads there.',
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
  wholeGroups: ['apps.openshift.io', 'build.openshift.io'],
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
    openShiftPushImage: ({ i, p }) => `${i} replaces the image that ${p} takes from an image stream`,
    openShiftReadPullSecret: ({ a }, { uses }) =>
      `${uses[0]?.identity.id} reads the token of ${a} in its image pull Secret`,
    openShiftMembership: ({ u, g }) => `${u} logs in, and is a member of ${g}`,
    openShiftEditGroup: ({ i, g }) => `${i} makes a user of the attacker's a member of ${g}`,
    openShiftRequestProject: ({ i }) => `${i} requests a new project, and becomes its admin`,
  },
  describe,
}
