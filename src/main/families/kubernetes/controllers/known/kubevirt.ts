import text from '../../../../../../resources/kubernetes/controllers/kubevirt.acm?raw'
import { because, type Controller, inGroup, type Kinds } from '../controller'
import { type Description, permissionsOn } from '../description'
import { installationsOf, type Signs } from '../installations'
import { textsIn } from '../patterns'
import { anObjectOf, whereIn } from '../phrases'
import type { Site } from '../site'

const MACHINES = [
  ...inGroup('kubevirt.io', 'virtualmachines', 'virtualmachineinstances', 'virtualmachineinstancereplicasets'),
  'virtualmachinepools.pool.kubevirt.io',
]
/** The operator makes the controller when it runs, so KubeVirt's own manifests show only the operator. */
const SIGNS: Signs = {
  certain: /(^|\/)(kube)?virt-(controller|operator)$/,
  likely: /virt-(controller|operator)$/,
  reports: 'virtualmachines.kubevirt.io/status',
}

/** Its feature gates. */
const CONFIGURATIONS: Kinds<readonly string[]> = {
  resources: ['kubevirts.kubevirt.io'],
  read: (object) => textsIn(object.at('spec', 'configuration', 'developerConfiguration', 'featureGates')),
}

function describe(site: Site, description: Description): void {
  const accounts = installationsOf(site, SIGNS).map(({ account }) => account)
  const configurations = site.listed(CONFIGURATIONS)
  if (accounts.length + configurations.length === 0) return
  const watched = site.namespaces.filter(
    (name) => accounts.length === 0 || accounts.some((each) => site.may(each, 'create', 'pods', name)),
  )
  const hasHostDisks = configurations.some(({ spec }) => spec.includes('HostDisk'))
  for (const account of accounts) description.accounts.add(account)
  description.serve(MACHINES, watched)
  for (const namespace of hasHostDisks ? watched : []) description.add('KubeVirtHostDisks', namespace)
  description.assume(
    `KubeVirt runs virtual machines in ${whereIn(watched, site.namespaces)}, ${hasHostDisks ? 'with' : 'without'} disks of their nodes. A machine's console asks for a login.`,
  )
  if (configurations.length > 0) return
  description.miss(
    {
      id: 'kubevirt:feature-gates',
      what: 'The input has no KubeVirt object, so it does not show whether a virtual machine may have a file of its node as a disk.',
      remedy: 'Add the KubeVirt object to the input.',
    },
    {
      permissions: permissionsOn(
        MACHINES,
        watched.filter((name) => !site.cluster.guarded.has(name)),
      ),
    },
  )
}

export const KUBEVIRT: Controller = {
  title: 'KubeVirt',
  steps: { name: 'kubevirt.acm', text },
  components: /^kubevirt-/,
  kinds: [CONFIGURATIONS],
  followed: MACHINES,
  harmless: {
    ...because('It copies the machines or disks of its own namespace.', [
      '*.snapshot.kubevirt.io',
      '*.clone.kubevirt.io',
      '*.export.kubevirt.io',
    ]),
    ...because('It sets the size and devices of a machine, and no volume.', [
      '*.instancetype.kubevirt.io',
      'virtualmachineinstancepresets.kubevirt.io',
    ]),
    ...because('It moves a machine to another node.', [
      '*.migrations.kubevirt.io',
      'virtualmachineinstancemigrations.kubevirt.io',
    ]),
    '*.subresources.kubevirt.io':
      'It starts, stops or connects to a machine, or adds a claim of its own namespace to one.',
  },
  sentences: {
    kubeVirtMountAccount: ({ i, k, a }) => `${i} writes ${anObjectOf(k)} that has the token of ${a} as a disk`,
    kubeVirtMountSecrets: ({ i, k, s }) => `${i} writes ${anObjectOf(k)} that has the Secrets of ${s} as disks`,
    kubeVirtMountHostDisk: ({ i, k, a }) =>
      `${i} writes ${anObjectOf(k)} that runs as ${a}, and has a file of its node as a disk`,
  },
  describe,
}
