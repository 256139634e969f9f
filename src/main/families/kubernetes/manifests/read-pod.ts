import type { Field } from './field'
import type { Written, WrittenPod } from './objects'

/** Each lets a process leave its container with no flaw in the kernel. */
const ESCAPING_CAPABILITIES = /^(CAP_)?(ALL|SYS_ADMIN|SYS_MODULE|SYS_RAWIO|DAC_READ_SEARCH)$/i

/** Those that a container may add under the baseline level of Pod Security. */
const BASELINE_CAPABILITIES =
  /^(AUDIT_WRITE|CHOWN|DAC_OVERRIDE|FOWNER|FSETID|KILL|MKNOD|NET_BIND_SERVICE|SETFCAP|SETGID|SETPCAP|SETUID|SYS_CHROOT)$/
const SHARED_WITH_NODE = { hostNetwork: 'network', hostPID: 'processes', hostIPC: 'IPC' }

function specOf(object: Field, kind: string): Field {
  if (kind === 'Pod') return object.at('spec')
  return (kind === 'CronJob' ? object.at('spec', 'jobTemplate') : object).at('spec', 'template', 'spec')
}

function openingOf(spec: Field, containers: readonly Field[]): string | undefined {
  const contexts = [spec, ...containers].map((each) => each.at('securityContext'))
  if (contexts.some((each) => each.at('privileged').flag() || each.at('windowsOptions', 'hostProcess').flag()))
    return 'is privileged'
  const path = spec
    .at('volumes')
    .items()
    .map((volume) => volume.at('hostPath', 'path').text())
    .find(Boolean)
  if (path) return `mounts ${path} of its node`
  const added = contexts.flatMap((each) => each.at('capabilities', 'add').names())
  const capability = added.find(
    (name) => ESCAPING_CAPABILITIES.test(name) || (/SYS_PTRACE$/i.test(name) && spec.at('hostPID').flag()),
  )
  return capability && `has the capability ${capability}`
}

/** What the baseline level refuses besides an opening. Its limits on sysctls, SELinux and /proc are not looked at. */
function beyondBaseline(spec: Field, containers: readonly Field[]): string | undefined {
  const shared = Object.entries(SHARED_WITH_NODE).find(([key]) => spec.at(key).flag())
  if (shared) return `shares the ${shared[1]} of its node`
  const ports = containers.flatMap((each) => each.at('ports').items())
  if (ports.some((port) => Number(port.at('hostPort').text()) > 0)) return 'opens a port of its node'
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

export function readPod(object: Field, written: Written): WrittenPod {
  const spec = specOf(object, written.kind)
  const containers = ['containers', 'initContainers', 'ephemeralContainers'].flatMap((key) => spec.at(key).items())
  const volumes = spec.at('volumes').items()
  const projected = volumes.flatMap((volume) => volume.at('projected', 'sources').items())
  const inContainers = (key: string): Field[] => containers.flatMap((container) => container.at(key).items())
  const opening = openingOf(spec, containers)
  return {
    ...written,
    account: spec.at('serviceAccountName').name() ?? spec.at('serviceAccount').name() ?? 'default',
    mountsToken: spec.at('automountServiceAccountToken').flag(),
    projectsToken: projected.some((source) => source.at('serviceAccountToken').isGiven),
    secrets: textsOf([
      ...volumes.map((volume) => volume.at('secret', 'secretName')),
      ...projected.map((source) => source.at('secret', 'name')),
      ...spec
        .at('imagePullSecrets')
        .items()
        .map((each) => each.at('name')),
      ...inContainers('envFrom').map((each) => each.at('secretRef', 'name')),
      ...inContainers('env').map((each) => each.at('valueFrom', 'secretKeyRef', 'name')),
    ]),
    claims: textsOf(volumes.map((volume) => volume.at('persistentVolumeClaim', 'claimName'))),
    node: spec.at('nodeName').name(),
    hasStdin: containers.some((container) => container.at('stdin').flag()),
    opening,
    beyondBaseline: opening ?? beyondBaseline(spec, containers),
    hasEnded: written.kind === 'Pod' && ['Succeeded', 'Failed'].includes(object.at('status', 'phase').text() ?? ''),
  }
}
