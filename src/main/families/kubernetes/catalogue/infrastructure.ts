// Configuration, networks, storage, devices and the API server's own machinery.

import {
  AVAILABILITY,
  clusterWide,
  type Entry,
  harmless,
  NO_CREDENTIAL,
  namespaced,
  notFollowed,
  step,
  TRAFFIC,
  withStatus,
} from './entry'

const NETWORKING = 'networking.k8s.io'
const STORAGE = 'storage.k8s.io'
const DEVICES = 'resource.k8s.io'
const FLOW = 'flowcontrol.apiserver.k8s.io'

const DIVERTS = 'it may send the calls of an admission webhook to the attacker, who also needs the webhook’s key'
const BEFORE_WEBHOOK = notFollowed('everything', 'webhookServices', DIVERTS)
const RECORD = { all: harmless('It is a record, on which nothing grants access or runs code.') }
const DATA = { all: harmless('It bears on where data is kept, and data is not a permission.') }
const DEVICE = { all: harmless('It hands out devices. What a driver lets a device do is left out.') }
const LEADERSHIP = { all: harmless('To hold a lease stops its controller, and gives none of its rights.') }
const NAMES_SECRET = notFollowed(
  'everything',
  'any',
  'a node may read any Secret, of any namespace, that a volume of one of its pods names',
  'node',
)
const DRIVEN = {
  'read,remove': NO_CREDENTIAL,
  'create,change': notFollowed('hostVolume', 'any', 'it may have a storage driver hand out a path of a node'),
}

export const INFRASTRUCTURE: readonly Entry[] = [
  namespaced('configmaps ConfigMap cm', {
    read: NO_CREDENTIAL,
    remove: AVAILABILITY,
    'create,change': [
      notFollowed('pods', 'usedByPods', 'a pod that uses it may run what it holds'),
      notFollowed('everything', 'controlPlaneSettings', 'nodes or the control plane take their settings from it'),
      notFollowed('everything', 'policyParameters', 'a mutating admission policy may put what it holds into pods'),
    ],
  }),
  namespaced('events Event ev', RECORD),
  namespaced('events.events.k8s.io Event ev', RECORD),
  clusterWide('componentstatuses ComponentStatus cs', { read: NO_CREDENTIAL }),
  namespaced('leases.coordination.k8s.io Lease', LEADERSHIP),
  namespaced('leasecandidates.coordination.k8s.io LeaseCandidate', LEADERSHIP),

  namespaced('services Service svc', {
    read: NO_CREDENTIAL,
    remove: AVAILABILITY,
    'create,change': [step('redirectApi'), BEFORE_WEBHOOK],
  }),
  namespaced('services/status', { get: NO_CREDENTIAL, change: TRAFFIC }),
  namespaced('services/proxy', { 'get,create,change,delete': TRAFFIC }),
  namespaced('endpoints Endpoints ep', { 'read,remove': TRAFFIC, 'create,change': BEFORE_WEBHOOK }),
  namespaced('endpointslices.discovery.k8s.io EndpointSlice', {
    'read,remove': TRAFFIC,
    'create,change': notFollowed('everything', 'webhookNamespaces', DIVERTS),
  }),
  namespaced(`networkpolicies.${NETWORKING} NetworkPolicy netpol`, { all: TRAFFIC }),
  namespaced(`networkpolicies.${NETWORKING}/status`, { 'get,change': TRAFFIC }, 28),
  namespaced('networkpolicies.extensions', { all: TRAFFIC }, 18),
  clusterWide(`ingressclasses.${NETWORKING} IngressClass`, { all: TRAFFIC }),
  clusterWide(`ipaddresses.${NETWORKING} IPAddress ip`, { all: TRAFFIC }),
  clusterWide(`clustercidrs.${NETWORKING} ClusterCIDR cc`, { all: TRAFFIC }, 29),
  ...withStatus(
    namespaced(`ingresses.${NETWORKING} Ingress ing`, { all: TRAFFIC }),
    namespaced('ingresses.extensions Ingress ing', { all: TRAFFIC }, 22),
    clusterWide(`servicecidrs.${NETWORKING} ServiceCIDR`, { all: TRAFFIC }),
  ),

  ...withStatus(
    clusterWide('persistentvolumes PersistentVolume pv', {
      read: NO_CREDENTIAL,
      remove: AVAILABILITY,
      'create,change': step('claimHostVolume'),
      create: NAMES_SECRET,
    }),
    namespaced('persistentvolumeclaims PersistentVolumeClaim pvc', {
      read: NO_CREDENTIAL,
      'create,patch,remove': step('claimHostVolume'),
      update: harmless('A claim that is bound keeps its volume.'),
    }),
    clusterWide(`volumeattachments.${STORAGE} VolumeAttachment`, DATA),
  ),
  clusterWide(`storageclasses.${STORAGE} StorageClass sc`, { ...DRIVEN, create: NAMES_SECRET }),
  clusterWide(`csidrivers.${STORAGE} CSIDriver`, DRIVEN),
  clusterWide(`csinodes.${STORAGE} CSINode`, DATA),
  namespaced(`csistoragecapacities.${STORAGE} CSIStorageCapacity`, DATA),
  clusterWide(`volumeattributesclasses.${STORAGE} VolumeAttributesClass vac`, DATA),

  clusterWide(`deviceclasses.${DEVICES} DeviceClass`, DEVICE),
  clusterWide(`resourceslices.${DEVICES} ResourceSlice`, DEVICE),
  namespaced(`resourceclaimtemplates.${DEVICES} ResourceClaimTemplate`, DEVICE),
  clusterWide(`resourceclasses.${DEVICES} ResourceClass`, DEVICE, 31),
  namespaced(`resourceclaimparameters.${DEVICES} ResourceClaimParameters`, DEVICE, 31),
  namespaced(`resourceclassparameters.${DEVICES} ResourceClassParameters`, DEVICE, 31),
  ...withStatus(
    namespaced(`resourceclaims.${DEVICES} ResourceClaim`, DEVICE),
    clusterWide(`devicetaintrules.${DEVICES} DeviceTaintRule`, { all: AVAILABILITY }),
    namespaced(`podschedulings.${DEVICES} PodScheduling`, DEVICE, 27),
    namespaced(`podschedulingcontexts.${DEVICES} PodSchedulingContext`, DEVICE, 32),
  ),

  ...withStatus(
    clusterWide('apiservices.apiregistration.k8s.io APIService', {
      read: NO_CREDENTIAL,
      write: step('redirectApi'),
      'create,change': notFollowed('everything', 'servedApis', 'controllers act on what the API’s server tells them'),
    }),
    clusterWide('customresourcedefinitions.apiextensions.k8s.io CustomResourceDefinition crd crds', {
      'read,remove': AVAILABILITY,
      create: harmless('A new kind has no objects, and writing those is a permission of its own.'),
      change: notFollowed('watchers', 'customResources', 'its defaults and conversion webhook rewrite its objects'),
    }),
    clusterWide(`flowschemas.${FLOW} FlowSchema`, { all: AVAILABILITY }),
    clusterWide(`prioritylevelconfigurations.${FLOW} PriorityLevelConfiguration`, { all: AVAILABILITY }),
    clusterWide('storageversions.internal.apiserver.k8s.io StorageVersion', RECORD),
    clusterWide('storageversionmigrations.storagemigration.k8s.io StorageVersionMigration', {
      all: harmless('It has objects stored again as they are.'),
    }),
  ),
]
