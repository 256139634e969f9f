// What an API server makes for itself, in the notation of `notation.ts`. A line that starts with `24+` holds from
// version 1.24 on, and one with `22-` before 1.22. `read`, `write` and `change` stand for several verbs.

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
const storage = (resources: string): string => within('storage.k8s.io', resources)

function runs(resource: string): string[] {
  const parts = (part: string): string => resource.replace(/,|$/g, `/${part}$&`)
  return [`read,update ${resource}`, `update ${parts('status')},${parts('finalizers')}`, EVENTS]
}

function leads(name: string): string[] {
  return [
    `create ${LEASES}`,
    `get,update ${LEASES} named ${name}`,
    '24- create endpoints',
    `24- get,update endpoints named ${name}`,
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
  'cronjob-controller': [...runs('cronjobs.batch'), 'read,create,change,delete jobs.batch', 'list,delete pods'],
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
    EVENTS,
  ],
  'endpointslice-controller': [
    'read nodes,pods,services',
    'update services/finalizers',
    `get,list,create,update,delete ${SLICES}`,
    EVENTS,
  ],
  'endpointslicemirroring-controller': [
    'read endpoints,services',
    'update services/finalizers,endpoints/finalizers',
    `get,list,create,update,delete ${SLICES}`,
    EVENTS,
  ],
  'ephemeral-volume-controller': [
    '21+ read pods',
    '21+ update pods/finalizers',
    `21+ read,create ${CLAIMS}`,
    `21+ ${EVENTS}`,
  ],
  'expand-controller': [
    'read,change persistentvolumes',
    `change ${CLAIMS}/status`,
    `read ${CLAIMS},${storage('storageclasses')}`,
    'get endpoints,services,secrets',
    EVENTS,
  ],
  'generic-garbage-collector': ['read,change,delete *.*', EVENTS],
  'horizontal-pod-autoscaler': [
    `read ${AUTOSCALERS}`,
    `update ${AUTOSCALERS}/status`,
    'get,update *.*/scale',
    'list pods,pods.metrics.k8s.io',
    'get,list *.custom.metrics.k8s.io',
    '25+ get,list *.external.metrics.k8s.io',
    '25- get services/proxy named http:heapster:,https:heapster:',
    EVENTS,
  ],
  'job-controller': [...runs('jobs.batch'), '22+ patch jobs.batch', MANAGES_PODS],
  'legacy-service-account-token-cleaner': [
    '29+ get configmaps named kube-apiserver-legacy-service-account-token-tracking',
    '29+ patch,delete secrets',
  ],
  'namespace-controller': [
    'read,delete namespaces',
    'update namespaces/finalize,namespaces/status',
    'get,list,delete,deletecollection *.*',
  ],
  'node-controller': [
    'get,list,change,delete nodes',
    'change nodes/status',
    'update pods/status',
    '26+ patch pods/status',
    'list,delete pods',
    '26+ get pods',
    EVENTS,
  ],
  'persistent-volume-binder': [
    'read,create,update,delete persistentvolumes',
    `update persistentvolumes/status,${CLAIMS}/status`,
    `read,update ${CLAIMS}`,
    'read,create,delete pods',
    `read ${storage('storageclasses')}`,
    'get,create,update,delete endpoints',
    'get,create,delete services',
    'get secrets',
    'get,list nodes',
    'watch events',
    EVENTS,
  ],
  'pod-garbage-collector': ['list,watch,delete pods', 'get,list nodes', '26+ patch pods/status'],
  'pv-protection-controller': ['read,update persistentvolumes', EVENTS],
  'pvc-protection-controller': [`read,update ${CLAIMS}`, 'read pods', EVENTS],
  'replicaset-controller': [...runs(apps('replicasets')), MANAGES_PODS],
  'replication-controller': [...runs('replicationcontrollers'), MANAGES_PODS],
  'resourcequota-controller': ['list,watch *.*', 'update resourcequotas/status', EVENTS],
  'root-ca-cert-publisher': ['create,update configmaps', EVENTS],
  'route-controller': ['list,watch nodes', 'patch nodes/status', EVENTS],
  'service-account-controller': ['create serviceaccounts', EVENTS],
  'service-controller': ['read services', 'change services/status', 'list,watch nodes', EVENTS],
  'statefulset-controller': [
    'read statefulsets.apps',
    'update statefulsets.apps/status,statefulsets.apps/finalizers',
    'read,create,change,delete pods',
    REVISIONS,
    `get,create ${CLAIMS}`,
    `27+ update,delete ${CLAIMS}`,
    EVENTS,
  ],
  'ttl-after-finished-controller': ['21+ read,delete jobs.batch', `21+ ${EVENTS}`],
  'ttl-controller': ['list,watch,change nodes', EVENTS],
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
    '23+ create pods/eviction',
    '24+ create serviceaccounts/token',
    `23+ read,write ${LEASES}`,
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
  ],
  'system:auth-delegator': [REVIEWS],
  'system:basic-user': [
    `create ${within('authorization.k8s.io', 'selfsubjectaccessreviews,selfsubjectrulesreviews')}`,
    '27+ create selfsubjectreviews.authentication.k8s.io',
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
    'read,delete pods',
    'create bindings,pods/binding',
    'change pods/status',
    REVIEWS,
    EVENTS,
  ],
  'system:kubelet-api-admin': ['read,proxy nodes', '* nodes/log,nodes/metrics,nodes/proxy,nodes/spec,nodes/stats'],
  'system:monitoring': ['get /healthz,/healthz/*,/livez,/livez/*,/metrics,/readyz,/readyz/*'],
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
  ],
  'system:node-bootstrapper': [`read,create ${CSR}`],
  'system:node-problem-detector': ['get nodes', 'patch nodes/status', EVENTS],
  'system:node-proxier': [`list,watch endpoints,services,${SLICES}`, 'read nodes', EVENTS],
  'system:persistent-volume-provisioner': [
    'read,create,delete persistentvolumes',
    `read,update ${CLAIMS}`,
    `read ${storage('storageclasses')}`,
    'watch events',
    EVENTS,
  ],
  'system:public-info-viewer': ['get /healthz,/livez,/readyz,/version,/version/'],
  'system:service-account-issuer-discovery': ['get /.well-known/openid-configuration,/openid/v1/jwks'],
  'system:volume-scheduler': [`read,change persistentvolumes,${CLAIMS}`, `read ${storage('storageclasses')}`],
}

function locks(name: string): string[] {
  return ['watch configmaps', `get,update configmaps named ${name}`]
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
  ],
  'kube-system/system::leader-locking-kube-scheduler': ['user:system:kube-scheduler', 'kube-system/kube-scheduler'],
  'kube-system/system:controller:bootstrap-signer': ['kube-system/bootstrap-signer'],
  'kube-system/system:controller:cloud-provider': ['kube-system/cloud-provider'],
  'kube-system/system:controller:token-cleaner': ['kube-system/token-cleaner'],
}
