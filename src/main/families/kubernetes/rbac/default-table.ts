// What an API server makes for itself, in the notation of `notation.ts`. A line that starts with `24+` holds from
// version 1.24 on, and one with `22-` before 1.22. `read`, `write` and `change` stand for several verbs.
// What changed between 1.26 and 1.29 is marked so that each of those versions allows the most that it might.

export const VERB_SETS: Readonly<Record<string, readonly string[]>> = {
  read: ['get', 'list', 'watch'],
  change: ['update', 'patch'],
  write: ['create', 'update', 'patch', 'delete', 'deletecollection'],
}

type Table = Readonly<Record<string, readonly string[]>>

const EVENTS = 'create,change events,events.events.k8s.io'
const CSR = 'certificatesigningrequests.certificates.k8s.io'
const SIGNERS = 'signers.certificates.k8s.io named'
const REVIEWS = 'create tokenreviews.authentication.k8s.io,subjectaccessreviews.authorization.k8s.io'
const LEASES = 'leases.coordination.k8s.io'
const CANDIDATES = 'leasecandidates.coordination.k8s.io'
const POLICIES = 'validatingadmissionpolicies.admissionregistration.k8s.io'
const SLICES = 'endpointslices.discovery.k8s.io'
const BUDGETS = 'poddisruptionbudgets.policy'
const AUTOSCALERS = 'horizontalpodautoscalers.autoscaling'
const CLAIMS = 'persistentvolumeclaims'
const MANAGES_PODS = 'list,watch,create,patch,delete pods'
const REVISIONS = 'read,create,change,delete controllerrevisions.apps'

/** Each of the resources in each of the groups. */
function within(groups: string, resources: string): string {
  const place = (group: string): string => resources.replace(/(^|,)([a-z]+)/g, `$1$2.${group}`)
  return groups.split(',').map(place).join()
}

const apps = (resources: string): string => within('apps,extensions', resources)
const devices = (resources: string): string => within('resource.k8s.io', resources)
const networking = (resources: string): string => within('networking.k8s.io', resources)
const since = (minor: number, ...lines: string[]): string[] => lines.map((line) => `${minor}+ ${line}`)
const storage = (resources: string): string => within('storage.k8s.io', resources)

function runs(resource: string): string[] {
  const parts = (part: string): string => resource.replace(/,|$/g, `/${part}$&`)
  return [`read,update ${resource}`, `update ${parts('status')},${parts('finalizers')}`, EVENTS]
}

function leads(name: string): string[] {
  return [
    `create ${LEASES}`,
    `get,update ${LEASES} named ${name}`,
    '29- create endpoints',
    `29- get,update endpoints named ${name}`,
  ]
}

/** Each is the ClusterRole `system:controller:NAME`, bound to the account `kube-system/NAME`. */
export const CONTROLLERS: Table = {
  'attachdetach-controller': [
    `list,watch persistentvolumes,${CLAIMS},pods`,
    `read nodes,${storage('csidrivers,csinodes')}`,
    'change nodes/status',
    `read,create,delete ${storage('volumeattachments')}`,
    EVENTS,
  ],
  'certificate-controller': [
    `read,delete ${CSR}`,
    `update ${CSR}/approval,${CSR}/status`,
    `approve ${SIGNERS} kubernetes.io/kube-apiserver-client-kubelet`,
    `sign ${SIGNERS} ${['kube-apiserver-client', 'kube-apiserver-client-kubelet', 'kubelet-serving', 'legacy-unknown'].map((name) => `kubernetes.io/${name}`)}`,
    'create subjectaccessreviews.authorization.k8s.io',
    EVENTS,
  ],
  'clusterrole-aggregation-controller': ['read,change,escalate clusterroles.rbac.authorization.k8s.io'],
  'cronjob-controller': [
    ...runs('cronjobs.batch'),
    'read,create,change,delete jobs.batch',
    'list,delete pods',
    '32+ watch pods',
  ],
  'daemon-set-controller': [
    `read ${apps('daemonsets')}`,
    `update ${apps('daemonsets/status,daemonsets/finalizers')}`,
    'list,watch nodes',
    MANAGES_PODS,
    'create pods/binding',
    REVISIONS,
    EVENTS,
  ],
  'deployment-controller': [
    ...runs(apps('deployments')),
    `read,create,change,delete ${apps('replicasets')}`,
    'read,update pods',
  ],
  'disruption-controller': [
    `read ${apps('deployments,replicasets')},replicationcontrollers,statefulsets.apps,${BUDGETS}`,
    `update ${BUDGETS}/status`,
    'get *.*/scale',
    '26+ change pods/status',
    EVENTS,
  ],
  'endpoint-controller': [
    'read pods,services',
    'get,list,create,update,delete endpoints',
    'create endpoints/restricted',
    '32+ watch endpoints',
    EVENTS,
  ],
  'endpointslice-controller': [
    'read nodes,pods,services',
    'update services/finalizers',
    `32+ watch ${SLICES}`,
    `get,list,create,update,delete ${SLICES}`,
    EVENTS,
  ],
  'endpointslicemirroring-controller': [
    'read endpoints,services',
    'update services/finalizers,endpoints/finalizers',
    `32+ watch ${SLICES}`,
    `get,list,create,update,delete ${SLICES}`,
    EVENTS,
  ],
  'ephemeral-volume-controller': [...since(21, 'read pods', 'update pods/finalizers', `read,create ${CLAIMS}`, EVENTS)],
  'expand-controller': [
    'read,change persistentvolumes',
    `change ${CLAIMS}/status`,
    `read ${CLAIMS}`,
    'get services',
    `32- read ${storage('storageclasses')}`,
    '32- get endpoints,secrets',
    EVENTS,
  ],
  'generic-garbage-collector': ['read,change,delete *.*', EVENTS],
  'horizontal-pod-autoscaler': [
    `read ${AUTOSCALERS}`,
    `update ${AUTOSCALERS}/status`,
    'get,update *.*/scale',
    'list pods,pods.metrics.k8s.io',
    'get,list *.custom.metrics.k8s.io',
    '32+ watch pods,pods.metrics.k8s.io,*.custom.metrics.k8s.io,*.external.metrics.k8s.io',
    '24+ get,list *.external.metrics.k8s.io',
    '29- get services/proxy named http:heapster:,https:heapster:',
    EVENTS,
  ],
  'job-controller': [...runs('jobs.batch'), '22+ patch jobs.batch', MANAGES_PODS],
  'legacy-service-account-token-cleaner': [
    '26+ get configmaps named kube-apiserver-legacy-service-account-token-tracking',
    '26+ patch,delete secrets',
  ],
  'namespace-controller': [
    'read,delete namespaces',
    'update namespaces/finalize,namespaces/status',
    'get,list,delete,deletecollection *.*',
    '32+ watch *.*',
  ],
  'node-controller': [
    'get,list,change,delete nodes',
    'change nodes/status',
    'update pods/status',
    '26+ patch pods/status',
    'list,delete pods',
    '26+ get pods',
    `25+ 30- get,list,create,update ${networking('clustercidrs')}`,
    '32+ watch nodes,pods',
    EVENTS,
  ],
  'persistent-volume-binder': [
    'read,create,update,delete persistentvolumes',
    `update persistentvolumes/status,${CLAIMS}/status`,
    `read,update ${CLAIMS}`,
    'read,create,delete pods',
    `read ${storage('storageclasses')}`,
    '32- get,create,update,delete endpoints',
    '32- create,delete services',
    '32- get secrets,nodes',
    'get services',
    'list nodes',
    '32+ watch nodes',
    'watch events',
    EVENTS,
  ],
  'pod-garbage-collector': ['list,watch,delete pods', 'get,list nodes', '26+ patch pods/status', '32+ watch nodes'],
  'pv-protection-controller': ['read,update persistentvolumes', EVENTS],
  'pvc-protection-controller': [`read,update ${CLAIMS}`, 'read pods', EVENTS],
  'replicaset-controller': [...runs(apps('replicasets')), MANAGES_PODS],
  'replication-controller': [...runs('replicationcontrollers'), MANAGES_PODS],
  'resource-claim-controller': since(
    34,
    'read pods',
    'update pods/finalizers',
    `change pods/status,${devices('resourceclaims/status')}`,
    `read,create,change,delete ${devices('resourceclaims')}`,
    EVENTS,
  ),
  'resourcequota-controller': ['list,watch *.*', 'update resourcequotas/status', EVENTS],
  'root-ca-cert-publisher': ['create,update configmaps', EVENTS],
  'route-controller': ['list,watch nodes', 'patch nodes/status', EVENTS],
  'selinux-warning-controller': since(33, `read pods,persistentvolumes,${CLAIMS},${storage('csidrivers')}`, EVENTS),
  'service-account-controller': ['create serviceaccounts', EVENTS],
  'service-cidrs-controller': since(
    33,
    `read ${networking('servicecidrs,ipaddresses')}`,
    `change ${networking('servicecidrs,servicecidrs/status,servicecidrs/finalizers')}`,
    EVENTS,
  ),
  'service-controller': ['read services', 'change services/status', 'list,watch nodes', EVENTS],
  'statefulset-controller': [
    'read statefulsets.apps',
    'update statefulsets.apps/status,statefulsets.apps/finalizers',
    'read,create,change,delete pods',
    REVISIONS,
    `get,create ${CLAIMS}`,
    `26+ update,delete ${CLAIMS}`,
    ...since(31, `list,watch ${CLAIMS}`, 'update pods/finalizers'),
    EVENTS,
  ],
  'ttl-after-finished-controller': since(21, 'read,delete jobs.batch', EVENTS),
  'ttl-controller': ['list,watch,change nodes', EVENTS],
  'validatingadmissionpolicy-status-controller': since(30, `read ${POLICIES}`, `get,change ${POLICIES}/status`, EVENTS),
  'volumeattributesclass-protection-controller': since(
    34,
    `read persistentvolumes,${CLAIMS}`,
    `read,update ${storage('volumeattributesclasses')}`,
    EVENTS,
  ),
}

export const CLUSTER_ROLES: Table = {
  'cluster-admin': ['* *.*', '* url:*'],
  'system:aggregate-to-admin': [
    'create localsubjectaccessreviews.authorization.k8s.io',
    `read,write ${within('rbac.authorization.k8s.io', 'roles,rolebindings')}`,
  ],
  'system:aggregate-to-edit': [
    'read,write pods/attach,pods/exec,pods/portforward,pods/proxy,secrets,services/proxy',
    'impersonate serviceaccounts',
    `write pods,configmaps,${CLAIMS},replicationcontrollers,replicationcontrollers/scale,serviceaccounts,services`,
    '22- write endpoints',
    '22+ write events',
    '24+ create pods/eviction',
    '24+ create serviceaccounts/token',
    `25+ read,write ${LEASES}`,
    `34+ write ${devices('resourceclaims,resourceclaimtemplates')}`,
    `write ${apps('daemonsets,deployments,deployments/rollback,deployments/scale,replicasets,replicasets/scale')},statefulsets.apps,statefulsets.apps/scale`,
    `write ${AUTOSCALERS},cronjobs.batch,jobs.batch,${BUDGETS},replicationcontrollers.extensions/scale,${within('extensions,networking.k8s.io', 'ingresses,networkpolicies')}`,
  ],
  'system:aggregate-to-view': [
    `read configmaps,endpoints,${CLAIMS},${CLAIMS}/status,serviceaccounts,services,services/status,bindings,events,limitranges`,
    'read pods,pods/log,pods/status,namespaces,namespaces/status,resourcequotas,resourcequotas/status',
    'read replicationcontrollers,replicationcontrollers/scale,replicationcontrollers/status,replicationcontrollers.extensions/scale',
    `read ${apps('daemonsets,daemonsets/status,deployments,deployments/scale,deployments/status,replicasets,replicasets/scale,replicasets/status')}`,
    `read ${within('apps', 'controllerrevisions,statefulsets,statefulsets/scale,statefulsets/status')},${within('batch', 'cronjobs,cronjobs/status,jobs,jobs/status')}`,
    `read ${AUTOSCALERS},${AUTOSCALERS}/status,${BUDGETS},${BUDGETS}/status,${within('extensions,networking.k8s.io', 'ingresses,ingresses/status,networkpolicies')}`,
    `22+ read ${SLICES}`,
    `34+ read ${devices('resourceclaims,resourceclaims/status,resourceclaimtemplates')}`,
  ],
  'system:auth-delegator': [REVIEWS],
  'system:basic-user': [
    `create ${within('authorization.k8s.io', 'selfsubjectaccessreviews,selfsubjectrulesreviews')}`,
    '26+ create selfsubjectreviews.authentication.k8s.io',
  ],
  ...Object.fromEntries(
    ['nodeclient', 'selfnodeclient'].map((part) => [
      `system:certificates.k8s.io:certificatesigningrequests:${part}`,
      [`create ${CSR}/${part}`],
    ]),
  ),
  ...Object.fromEntries(
    ['kube-apiserver-client', 'kube-apiserver-client-kubelet', 'kubelet-serving', 'legacy-unknown'].map((signer) => [
      `system:certificates.k8s.io:${signer}-approver`,
      [`approve ${SIGNERS} kubernetes.io/${signer}`],
    ]),
  ),
  'system:discovery': ['get /api,/api/*,/apis,/apis/*,/healthz,/livez,/openapi,/openapi/*,/readyz,/version,/version/'],
  'system:heapster': ['read events,namespaces,nodes,pods,deployments.extensions'],
  'system:kube-aggregator': ['read endpoints,services'],
  'system:kube-controller-manager': [
    ...leads('kube-controller-manager'),
    'get,create,update secrets,serviceaccounts',
    'delete secrets',
    'get configmaps,namespaces',
    'list,watch *.*',
    'create serviceaccounts/token',
    REVIEWS,
    EVENTS,
  ],
  'system:kube-dns': ['list,watch endpoints,services'],
  'system:kube-scheduler': [
    ...leads('kube-scheduler'),
    `read nodes,replicationcontrollers,services,${apps('replicasets')},statefulsets.apps,${BUDGETS},${CLAIMS},persistentvolumes,${storage('csinodes')}`,
    `21+ read namespaces,${storage('csidrivers,csistoragecapacities')}`,
    ...since(31, `read,write ${CANDIDATES}`, `list,watch ${LEASES} named kube-scheduler`),
    `32+ read ${storage('volumeattachments')}`,
    ...since(
      34,
      `read ${devices('deviceclasses,resourceslices')}`,
      `read,change ${devices('resourceclaims,resourceclaims/status')}`,
      'update pods/finalizers',
    ),
    'read,delete pods',
    'create bindings,pods/binding',
    'change pods/status',
    REVIEWS,
    EVENTS,
  ],
  'system:kubelet-api-admin': [
    'read,proxy nodes',
    '* nodes/log,nodes/metrics,nodes/proxy,nodes/stats',
    '29- * nodes/spec',
    '33+ * nodes/configz,nodes/healthz,nodes/pods',
  ],
  'system:monitoring': [
    'get /healthz,/healthz/*,/livez,/livez/*,/metrics,/readyz,/readyz/*',
    '26+ get /metrics/slis',
    '34+ get nodes/metrics',
  ],
  'system:node': [
    REVIEWS,
    'create localsubjectaccessreviews.authorization.k8s.io,pods/eviction,serviceaccounts/token',
    `read services,configmaps,secrets,${storage('csidrivers')},runtimeclasses.node.k8s.io`,
    'read,create,change nodes',
    'change nodes/status,pods/status',
    'create,change events',
    'read,create,delete pods',
    `get ${CLAIMS},persistentvolumes,endpoints,${storage('volumeattachments')}`,
    `read,create ${CSR}`,
    `get,create,change,delete ${LEASES},${storage('csinodes')}`,
    `get,change ${CLAIMS}/status`,
    ...since(34, `get serviceaccounts,${devices('resourceclaims')}`, `deletecollection ${devices('resourceslices')}`),
  ],
  'system:node-bootstrapper': [`read,create ${CSR}`],
  'system:node-problem-detector': ['get nodes', 'patch nodes/status', EVENTS],
  'system:node-proxier': [
    `list,watch endpoints,services,${SLICES}`,
    'read nodes',
    `33+ list,watch ${networking('servicecidrs')}`,
    EVENTS,
  ],
  'system:persistent-volume-provisioner': [
    'read,create,delete persistentvolumes',
    `read,update ${CLAIMS}`,
    `read ${storage('storageclasses')}`,
    'watch events',
    EVENTS,
  ],
  'system:public-info-viewer': ['get /healthz,/livez,/readyz,/version,/version/'],
  'system:service-account-issuer-discovery': [
    'get /.well-known/openid-configuration,/openid/v1/jwks',
    '26+ get /.well-known/openid-configuration/,/openid/v1/jwks/',
  ],
  'system:volume-scheduler': [`read,change persistentvolumes,${CLAIMS}`, `read ${storage('storageclasses')}`],
}

function locks(name: string): string[] {
  return ['watch configmaps', `get,update configmaps named ${name}`, `31+ read,create,update ${LEASES},${CANDIDATES}`]
}

/** By `NAMESPACE/NAME`. */
export const ROLES: Table = {
  'kube-public/system:controller:bootstrap-signer': ['read configmaps', 'update configmaps named cluster-info', EVENTS],
  'kube-system/extension-apiserver-authentication-reader': ['read configmaps named extension-apiserver-authentication'],
  'kube-system/system::leader-locking-kube-controller-manager': locks('kube-controller-manager'),
  'kube-system/system::leader-locking-kube-scheduler': locks('kube-scheduler'),
  'kube-system/system:controller:bootstrap-signer': ['read secrets'],
  'kube-system/system:controller:cloud-provider': ['read,create configmaps'],
  'kube-system/system:controller:token-cleaner': ['read,delete secrets', EVENTS],
}

/** The subjects of each role's own binding. */
export const BINDINGS: Table = {
  'cluster-admin': ['group:system:masters'],
  'system:basic-user': ['group:system:authenticated'],
  'system:discovery': ['group:system:authenticated'],
  'system:kube-controller-manager': ['user:system:kube-controller-manager'],
  'system:kube-dns': ['kube-system/kube-dns'],
  'system:kube-scheduler': ['user:system:kube-scheduler'],
  'system:monitoring': ['group:system:monitoring'],
  'system:node': [],
  'system:node-proxier': ['user:system:kube-proxy'],
  'system:public-info-viewer': ['group:system:authenticated', 'group:system:unauthenticated'],
  'system:service-account-issuer-discovery': ['group:system:serviceaccounts'],
  'system:volume-scheduler': ['user:system:kube-scheduler'],
  'kube-public/system:controller:bootstrap-signer': ['kube-system/bootstrap-signer'],
  'kube-system/extension-apiserver-authentication-reader': [
    'user:system:kube-controller-manager',
    'user:system:kube-scheduler',
  ],
  'kube-system/system::leader-locking-kube-controller-manager': [
    'user:system:kube-controller-manager',
    'kube-system/kube-controller-manager',
    '31+ kube-system/leader-election-controller',
  ],
  'kube-system/system::leader-locking-kube-scheduler': ['user:system:kube-scheduler', 'kube-system/kube-scheduler'],
  'kube-system/system:controller:bootstrap-signer': ['kube-system/bootstrap-signer'],
  'kube-system/system:controller:cloud-provider': ['kube-system/cloud-provider'],
  'kube-system/system:controller:token-cleaner': ['kube-system/token-cleaner'],
}
