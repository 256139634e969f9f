// A pod's volumes, and the claims and PersistentVolumes behind them.

import type { Field } from './field'
import { mountGivesNode } from './host-paths'
import type { ClaimTerms, HostVolume, PodClaim, Written } from './objects'

interface Mount {
  readonly subPath: string
  readonly isReadOnly: boolean
}

function mountsOf(name: string | undefined, containers: readonly Field[]): Mount[] {
  return containers
    .flatMap((container) => [...container.at('volumeMounts').items(), ...container.at('volumeDevices').items()])
    .filter((mount) => mount.at('name').text() === name)
    .map((mount) => ({ subPath: mount.at('subPath').text() ?? '', isReadOnly: mount.at('readOnly').flag() ?? false }))
}

export function hostPathsIn(volumes: readonly Field[]): Field[] {
  return volumes.filter((volume) => volume.at('hostPath', 'path').text())
}

/** The first path that a container mounts and that gives the node away. */
export function openPathIn(volumes: readonly Field[], containers: readonly Field[]): string | undefined {
  for (const volume of hostPathsIn(volumes)) {
    const root = volume.at('hostPath', 'path').text() as string
    const isSocket = volume.at('hostPath', 'type').text() === 'Socket'
    for (const { subPath, isReadOnly } of mountsOf(volume.at('name').text(), containers)) {
      const path = subPath ? `${root.replace(/\/$/, '')}/${subPath}` : root
      if (isSocket || mountGivesNode(path, isReadOnly)) return path
    }
  }
  return undefined
}

export function termsOf(claim: Field): ClaimTerms {
  return {
    volume: claim.at('spec', 'volumeName').text() || undefined,
    storageClass: claim.at('spec', 'storageClassName').text(),
  }
}

/** `templates` are a StatefulSet's, whose claims are called `TEMPLATE-SET-NUMBER`. */
export function claimsIn(
  { name: owner }: Written,
  volumes: readonly Field[],
  templates: readonly Field[],
  containers: readonly Field[],
): PodClaim[] {
  const accessTo = (name: string | undefined, isReadOnly = false): PodClaim['use'] => {
    const mounts = mountsOf(name, containers)
    if (mounts.length === 0) return 'none'
    return isReadOnly || mounts.every((mount) => mount.isReadOnly) ? 'read' : 'write'
  }
  return [
    ...volumes.flatMap((volume): PodClaim[] => {
      const [named, template] = [volume.at('persistentVolumeClaim'), volume.at('ephemeral', 'volumeClaimTemplate')]
      if (!named.isGiven && !template.isGiven) return []
      const name = volume.at('name').text()
      if (template.isGiven) return [{ name: `${owner}-${name}`, terms: termsOf(template), use: accessTo(name) }]
      return [{ name: named.at('claimName').text() ?? '', use: accessTo(name, named.at('readOnly').flag()) }]
    }),
    ...templates.map((template) => {
      const name = template.at('metadata', 'name').text()
      return { name: `${name}-${owner}-0`, terms: termsOf(template), use: accessTo(name) }
    }),
  ]
}

/** Nothing for a PersistentVolume that is not a path of a node. */
export function readHostVolume(object: Field, written: Written): HostVolume | undefined {
  const spec = object.at('spec')
  const path = spec.at('hostPath', 'path').text() ?? spec.at('local', 'path').text()
  if (path === undefined) return undefined
  const ref = spec.at('claimRef')
  return {
    ...written,
    path,
    storageClass: spec.at('storageClassName').text() ?? '',
    claim: ref.isGiven ? { namespace: ref.at('namespace').name(), name: ref.at('name').name() } : undefined,
  }
}
