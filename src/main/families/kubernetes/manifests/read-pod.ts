import type { Field } from './field'
import type { Written, WrittenPod } from './objects'
import { claimsIn, hostPathsIn, openPathIn } from './read-volumes'

/** Each lets a process leave its container with no flaw in the kernel. */
export const ESCAPING_CAPABILITIES = /^(CAP_)?(ALL|SYS_ADMIN|SYS_MODULE|SYS_RAWIO|SYS_BOOT|DAC_READ_SEARCH)$/i
/** With PERFMON, it reads the memory of every process on the node. */
export const BPF = /^(CAP_)?BPF$/i

/** Those that a container may add under the baseline level of Pod Security. */
const BASELINE_CAPABILITIES =
  /^(AUDIT_WRITE|CHOWN|DAC_OVERRIDE|FOWNER|FSETID|KILL|MKNOD|NET_BIND_SERVICE|SETFCAP|SETGID|SETPCAP|SETUID|SYS_CHROOT)$/
const SHARED_WITH_NODE = { hostNetwork: 'network', hostIPC: 'IPC' }
/** NodeRestriction keeps Kubernetes' own labels from a node, but for these. */
const RESERVED_LABEL = /(^|\.)(kubernetes|k8s)\.io\//
const KUBELET_LABEL =
  /(^|\.)(kubelet|node)\.kubernetes\.io\/|^(beta\.)?kubernetes\.io\/(hostname|os|arch|instance-type)$|^(topology|failure-domain\.beta)\.kubernetes\.io\/(zone|region)$/
/** Each pod is given it, and a controller puts it back as soon as it is changed. */
const ROOT_CERTIFICATE = 'kube-root-ca.crt'
/** The volumes whose driver is given a Secret, which the node may therefore read. */
const DRIVERS = ['csi', 'azureFile', 'cephfs', 'cinder', 'flexVolume', 'iscsi', 'rbd', 'scaleIO', 'storageos']
/** The API server refuses a token that is meant for one of these. Any other audience may be its own. */
const OTHER_AUDIENCES = /^(vault|istio-ca|spire-server|identity\.l5d\.io|system:konnectivity-server)$/

export function specOf(object: Field, kind: string): Field {
  if (kind === 'Pod') return object.at('spec')
  return (kind === 'CronJob' ? object.at('spec', 'jobTemplate') : object).at('spec', 'template', 'spec')
}

export function containersOf(spec: Field): Field[] {
  return ['containers', 'initContainers', 'ephemeralContainers'].flatMap((key) => spec.at(key).items())
}

function openingOf(spec: Field, containers: readonly Field[]): string | undefined {
  const contexts = [spec, ...containers].map((each) => each.at('securityContext'))
  if (contexts.some((each) => each.at('privileged').flag() || each.at('windowsOptions', 'hostProcess').flag()))
    return 'is privileged'
  const path = openPathIn(spec.at('volumes').items(), containers)
  if (path) return `mounts ${path} of its node`
  const added = contexts.flatMap((each) => each.at('capabilities', 'add').names())
  const capability = added.find((name) => ESCAPING_CAPABILITIES.test(name))
  if (capability) return `has the capability ${capability}`
  if ([BPF, /^(CAP_)?PERFMON$/i].every((one) => added.some((name) => one.test(name))))
    return 'has the capabilities BPF and PERFMON'
  return spec.at('hostPID').flag() ? 'shares the processes of its node' : undefined
}

/** What the baseline level refuses besides an opening. Its limits on sysctls, SELinux and /proc are not looked at. */
function beyondBaseline(spec: Field, containers: readonly Field[]): string | undefined {
  const [path] = hostPathsIn(spec.at('volumes').items())
  if (path) return `mounts ${path.at('hostPath', 'path').text()} of its node`
  const shared = Object.entries(SHARED_WITH_NODE).find(([key]) => spec.at(key).flag())
  if (shared) return `shares the ${shared[1]} of its node`
  const ports = containers.flatMap((each) => each.at('ports').keptItems())
  if (ports.some((port) => (port.at('hostPort').number() ?? 0) > 0)) return 'opens a port of its node'
  const contexts = [spec, ...containers].map((each) => each.at('securityContext'))
  const capability = contexts
    .flatMap((each) => each.at('capabilities', 'add').names())
    .find((name) => !BASELINE_CAPABILITIES.test(name))
  if (capability) return `has the capability ${capability}`
  const profiles = contexts.flatMap((each) => [each.at('seccompProfile', 'type'), each.at('appArmorProfile', 'type')])
  return textsOf(profiles).includes('Unconfined') ? 'is unconfined' : undefined
}

function textsOf(fields: readonly Field[]): string[] {
  return fields.flatMap((field) => field.text() ?? [])
}

function needsOfNode(spec: Field): WrittenPod['needsOfNode'] {
  const terms = spec.at(
    'affinity',
    'nodeAffinity',
    'requiredDuringSchedulingIgnoredDuringExecution',
    'nodeSelectorTerms',
  )
  const expressions = terms.items().flatMap((term) => term.at('matchExpressions').items())
  // Nearly every node has the label of its system already.
  const labels = [...spec.at('nodeSelector').keys(), ...textsOf(expressions.map((each) => each.at('key')))].filter(
    (key) => !key.endsWith('kubernetes.io/os'),
  )
  if (labels.length === 0) return 'nothing'
  return labels.every((key) => !RESERVED_LABEL.test(key) || KUBELET_LABEL.test(key)) ? 'ownLabels' : 'more'
}

function ownerOf(object: Field): WrittenPod['owner'] {
  const references = object.at('metadata', 'ownerReferences').items()
  const owner = references.find((each) => each.at('controller').flag()) ?? references[0]
  return owner && { kind: owner.at('kind').text() ?? '', name: owner.at('name').text() ?? '' }
}

function hasEnded(object: Field, kind: string): boolean {
  if (kind === 'Pod') return ['Succeeded', 'Failed'].includes(object.at('status', 'phase').text() ?? '')
  const isFinal = (condition: Field): boolean =>
    ['Complete', 'Failed'].includes(condition.at('type').text() ?? '') && condition.at('status').text() === 'True'
  return kind === 'Job' && object.at('status', 'conditions').items().some(isFinal)
}

function isDormant(object: Field, kind: string): boolean {
  const spec = object.at('spec')
  if (kind.endsWith('Job')) return spec.at('suspend').flag() === true || spec.at('parallelism').number() === 0
  return kind !== 'Pod' && kind !== 'DaemonSet' && spec.at('replicas').number() === 0
}

export function readPod(object: Field, written: Written): WrittenPod {
  const spec = specOf(object, written.kind)
  const containers = containersOf(spec)
  const volumes = spec.at('volumes').items()
  const projected = volumes.flatMap((volume) => volume.at('projected', 'sources').items())
  const inContainers = (key: string): Field[] => containers.flatMap((container) => container.at(key).keptItems())
  const referencesTo = (kind: string): Field[] =>
    [
      ...[...volumes, ...projected].map((each) => each.at(kind)),
      ...inContainers('envFrom').map((each) => each.at(`${kind}Ref`)),
      ...inContainers('env').map((each) => each.at('valueFrom', `${kind}KeyRef`)),
    ].filter(({ isGiven }) => isGiven)
  const namesIn = (references: readonly Field[]): string[] => [
    ...new Set(references.flatMap((each) => each.at('secretName').text() ?? each.at('name').text() ?? [])),
  ]
  const [secrets, configMaps] = [referencesTo('secret'), referencesTo('configMap')]
  const ofDrivers = volumes
    .flatMap((volume) => DRIVERS.map((key) => volume.at(key)).filter(({ isGiven }) => isGiven))
    .flatMap((driver) => [driver, driver.at('secretRef'), driver.at('nodePublishSecretRef')])
  const tokens = projected.map((source) => source.at('serviceAccountToken')).filter(({ isGiven }) => isGiven)
  const opening = openingOf(spec, containers)
  // Spread into so large an object, these would make it a hash table, at four times the memory.
  const { kind, name, namespace, span, isLive } = written
  return {
    kind,
    name,
    namespace,
    span,
    isLive,
    account: spec.at('serviceAccountName').name() ?? spec.at('serviceAccount').name() ?? 'default',
    mountsToken: spec.at('automountServiceAccountToken').flag(),
    projectsToken: tokens.some((token) => !OTHER_AUDIENCES.test(token.at('audience').text() ?? '')),
    secrets: namesIn([...secrets, ...ofDrivers, ...spec.at('imagePullSecrets').items()]),
    configMaps: namesIn(configMaps).filter((name) => name !== ROOT_CERTIFICATE),
    optional: namesIn([...secrets, ...configMaps].filter((each) => each.at('optional').flag())),
    claims: claimsIn(written, volumes, object.at('spec', 'volumeClaimTemplates').items(), containers),
    runtimeClass: spec.at('runtimeClassName').text(),
    owner: ownerOf(object),
    needsOfNode: needsOfNode(spec),
    isMirror: written.kind === 'Pod' && object.at('metadata', 'annotations', 'kubernetes.io/config.mirror').isGiven,
    isDormant: isDormant(object, written.kind),
    node: spec.at('nodeName').name(),
    hasStdin: containers.some((container) => container.at('stdin').flag()),
    opening,
    beyondBaseline: opening ?? beyondBaseline(spec, containers),
    hasEnded: hasEnded(object, written.kind),
  }
}
