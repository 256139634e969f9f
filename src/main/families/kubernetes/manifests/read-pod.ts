import type { Field } from './field'
import type { Written, WrittenPod } from './objects'

/** Each lets a process leave its container with no flaw in the kernel. */
const ESCAPING_CAPABILITIES = /^(CAP_)?(ALL|SYS_ADMIN|SYS_MODULE|SYS_RAWIO|DAC_READ_SEARCH)$/i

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

function textsOf(fields: readonly Field[]): string[] {
  return fields.flatMap((field) => field.text() ?? [])
}

export function readPod(object: Field, written: Written): WrittenPod {
  const spec = specOf(object, written.kind)
  const containers = ['containers', 'initContainers', 'ephemeralContainers'].flatMap((key) => spec.at(key).items())
  const volumes = spec.at('volumes').items()
  const projected = volumes.flatMap((volume) => volume.at('projected', 'sources').items())
  const inContainers = (key: string): Field[] => containers.flatMap((container) => container.at(key).items())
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
    opening: openingOf(spec, containers),
    hasEnded: written.kind === 'Pod' && ['Succeeded', 'Failed'].includes(object.at('status', 'phase').text() ?? ''),
  }
}
