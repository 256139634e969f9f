import { positionOf, type Source, type Span } from '../../../../shared/language/span'
import { readForControllers } from '../controllers/read'
import { type KindReader, RBAC, READERS } from './built-in-kinds'
import { type FoundObject, objectsIn } from './documents'
import type { Field } from './field'
import { type Manifests, noManifests, type Written } from './objects'
import type { Warn } from './read-rbac'
import { unreadIn } from './unread'

const MOST_WARNINGS = 20

export function placeOf(span: Span): string {
  return `${span.source.name}:${positionOf(span).line}`
}

function identify(object: Field, kind: string, { isClusterWide }: KindReader): Written {
  const metadata = object.at('metadata')
  const stem = metadata.at('generateName').name()
  const updates = metadata.at('annotations', 'rbac.authorization.kubernetes.io/autoupdate').text()
  return {
    kind,
    name:
      metadata.at('name').name() ?? (stem ? `${stem}(generated)` : metadata.at('name').requiredName(`this ${kind}`)),
    namespace: isClusterWide ? undefined : metadata.at('namespace').name(),
    span: object.span,
    isLive: metadata.at('uid').isGiven || metadata.at('resourceVersion').isGiven,
    isBuiltIn: metadata.at('labels', 'kubernetes.io/bootstrapping').text() === 'rbac-defaults' && updates !== 'false',
  }
}

/** Passing over what may be a role or a binding could make a cluster look safe. */
function refuseMisspelt({ object, kind, group }: FoundObject): void {
  const looksLikeRbac = object.node?.kind === 'mapping' && (object.at('roleRef').isGiven || RBAC.includes(group ?? ''))
  const meant = [...READERS.keys()].find((known) => known.toLowerCase() === kind?.toLowerCase())
  if (kind === undefined && looksLikeRbac) throw object.fault('this object has no kind.')
  if (RBAC.includes(group ?? '') && !kind?.endsWith('List'))
    throw object.at('kind').fault(`${group} has no kind ${kind}.${meant ? ` Did you mean ${meant}?` : ''}`)
  // OpenShift turns these into objects of RBAC, from fields of its own.
  if (group === 'authorization.openshift.io' && meant)
    throw object.fault(`this ${kind} is in OpenShift's older form. Give it as one of ${RBAC[0]}.`)
  if (group === '' && meant) throw object.fault(`apiVersion and kind do not fit a ${meant}.`)
}

/** Secret values are not read at all. */
export function readManifests(sources: readonly Source[]): Manifests {
  const manifests = noManifests()
  const { warnings, passedOver } = manifests
  let unsaid = 0
  const warn: Warn = (field, message) => {
    if (warnings.length < MOST_WARNINGS) warnings.push(`${placeOf(field.span)}: ${message}`)
    else unsaid++
  }
  for (const source of sources) {
    for (const found of objectsIn(source)) {
      const { object, kind, group } = found
      const isForController = readForControllers(manifests.controllers, found)
      const reader = READERS.get(kind ?? '')
      if (kind && reader && (group === undefined || reader.groups.includes(group))) {
        reader.read(manifests, object, identify(object, kind, reader), warn)
        continue
      }
      if (isForController) continue
      refuseMisspelt(found)
      if (kind === 'Kustomization' && !group?.includes('fluxcd')) {
        warn(
          object,
          'this kustomization is not applied, and may change names, namespaces and rules. Run: kubectl kustomize FOLDER | leakpath audit -',
        )
      } else if (reader?.groups === RBAC && (object.at('roleRef').isGiven || object.at('rules').isGiven)) {
        warn(object, `this ${kind} is of ${group}, not of ${RBAC[0]}, and is passed over.`)
      } else if (kind && object.node) {
        const unread = unreadIn(object.node, kind)
        if (unread) warn(object, `this ${kind} ${unread}`)
      }
      const label = kind ?? 'no kind'
      passedOver.set(label, (passedOver.get(label) ?? 0) + 1)
    }
  }
  if (unsaid > 0) warnings.push(`There are ${unsaid} more such warnings.`)
  return manifests
}
