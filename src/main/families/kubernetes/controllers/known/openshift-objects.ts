import { subjectId } from '../../cluster/identities'
import type { Manifests, WrittenRole } from '../../manifests/objects'
import { CLUSTER } from '../../rbac/rules'
import type { Kinds } from '../controller'
import { textsIn } from '../patterns'
import { addWorkload } from '../workloads'

export const CONSTRAINT_RESOURCE = 'securitycontextconstraints.security.openshift.io'
export const GROUP_RESOURCE = 'groups.user.openshift.io'
export const DEPLOYMENT_CONFIG_RESOURCE = 'deploymentconfigs.apps.openshift.io'
const ROLE_PREFIX = 'system:openshift:scc:'
const ESCAPING_CAPABILITIES = /^(\*|(CAP_)?(ALL|SYS_ADMIN|SYS_MODULE|SYS_RAWIO|SYS_BOOT|DAC_READ_SEARCH))$/i

export interface Constraint {
  /** It allows a pod that can leave its container. */
  readonly isOpen: boolean
  /** The ids of its users and groups. */
  readonly subjects: readonly string[]
}

const CLOSED = [
  'restricted',
  'restricted-v2',
  'restricted-v3',
  'nonroot',
  'nonroot-v2',
  'anyuid',
  'hostnetwork',
  'hostnetwork-v2',
  'nested-container',
]

/** Those that OpenShift 4 comes with. */
export const DEFAULT_CONSTRAINTS: ReadonlyMap<string, Constraint> = new Map([
  ...CLOSED.map((name): [string, Constraint] => [name, { isOpen: false, subjects: [] }]),
  ['hostaccess', { isOpen: true, subjects: [] }],
  ['hostmount-anyuid', { isOpen: true, subjects: ['openshift-infra/pv-recycler-controller'] }],
  ['hostmount-anyuid-v2', { isOpen: true, subjects: [] }],
  [
    'privileged',
    {
      isOpen: true,
      subjects: [
        'user:system:admin',
        'openshift-infra/build-controller',
        ...['cluster-admins', 'nodes', 'masters'].map((name) => `group:system:${name}`),
      ],
    },
  ],
])

function userId(name: string): string {
  return subjectId({ kind: 'User', name }, CLUSTER)
}

export const CONSTRAINTS: Kinds<Constraint> = {
  resources: [CONSTRAINT_RESOURCE],
  isWhole: true,
  read(object) {
    const volumes = textsIn(object.at('volumes'))
    const mountsHost =
      volumes.includes('hostPath') || (object.at('allowHostDirVolumePlugin').flag() ?? volumes.includes('*'))
    const capabilities = ['allowedCapabilities', 'defaultAddCapabilities'].flatMap((key) => textsIn(object.at(key)))
    const tracesHost = object.at('allowHostPID').flag() && capabilities.some((name) => /SYS_PTRACE$/i.test(name))
    return {
      isOpen:
        !!(object.at('allowPrivilegedContainer').flag() || mountsHost || tracesHost) ||
        capabilities.some((name) => ESCAPING_CAPABILITIES.test(name)),
      subjects: [
        ...object.at('users').names().map(userId),
        ...object
          .at('groups')
          .names()
          .map((name) => `group:${name}`),
      ],
    }
  },
}

/** The ids of its members. */
export const GROUPS: Kinds<readonly string[]> = {
  resources: [GROUP_RESOURCE],
  isWhole: true,
  read(object, { users }) {
    const members = object
      .at('users')
      .names()
      .filter(Boolean)
      .map((name) => `user:${name}`)
    for (const member of members) users.add(member)
    return members
  },
}

export const DEPLOYMENT_CONFIGS: Kinds<never> = {
  resources: [DEPLOYMENT_CONFIG_RESOURCE],
  isWhole: true,
  read: (object, into) => void addWorkload(into, object, 'ReplicationController', 'ReplicationController'),
}

/** OpenShift has a ClusterRole for the use of each of its constraints, which manifests bind and do not hold. */
export function missingConstraintRoles({ roles, bindings }: Manifests): WrittenRole[] {
  const named = new Set(
    bindings.flatMap(({ roleKind, roleName }) =>
      roleKind === 'ClusterRole' && roleName.startsWith(ROLE_PREFIX) ? roleName : [],
    ),
  )
  return [...named]
    .filter((name) => !roles.some((role) => role.kind === 'ClusterRole' && role.name === name))
    .map((name) => ({
      ...{ kind: 'ClusterRole', name, labels: new Map(), isBuiltIn: true },
      rules: [
        {
          verbs: ['use'],
          groups: ['security.openshift.io'],
          resources: ['securitycontextconstraints'],
          names: [name.slice(ROLE_PREFIX.length)],
          urls: [],
        },
      ],
    }))
}
