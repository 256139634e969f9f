import { distinctGaps, type Gap } from '../../../../shared/api/gaps'
import { InputError } from '../../../../shared/api/input-error'
import { isLayout } from '../../../../shared/families/made-files'
import { positionOf, type Source, type Span, textOf } from '../../../../shared/language/span'
import { inWords } from '../../../../shared/reports/words'
import { distinct, groupBy, memoizeWeakly } from '../../collections'
import { readForControllers } from '../controllers/read'
import { addWorkload } from '../controllers/workloads'
import { type Piece, type Unit, unitsIn } from '../repository/layout'
import { type KindReader, RBAC, READERS } from './built-in-kinds'
import { keyOfFound, placed } from './changed'
import { type FoundObject, objectsIn } from './documents'
import type { Field } from './field'
import { type Manifests, noManifests, type UnseenPods, type Written } from './objects'
import { gapOfObject, isLive } from './passed-over'
import type { Warn } from './read-rbac'
import { ReleaseInputs } from './release-inputs'
import { textAt } from './tree'
import { mayGrant } from './unread'
import { dependingOn, unreadGap } from './unread-gaps'
import { unseenPodsOf } from './unseen-pods'
import { objectsOfTemplate, readOperator, unfilledIn, workloadMadeBy } from './wrapped'
import type { OnFault } from './yaml'

const MOST_WARNINGS = 5
const MOST_CHARACTERS_KEPT = 4_000_000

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
    isLive: isLive(object),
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

const parsed = memoizeWeakly((source: Source) => {
  const faults: Parameters<OnFault>[] = []
  return { objects: [...objectsIn(source, (...fault) => faults.push(fault))], faults }
})

/** A file that several alternatives read is parsed once, unless its tree would be too large to keep. */
function objectsOf(source: Source, onFault: OnFault, isShared: boolean): Iterable<FoundObject> {
  if (!isShared || source.text.length > MOST_CHARACTERS_KEPT) return objectsIn(source, onFault)
  const { objects, faults } = parsed(source)
  for (const fault of faults) onFault(...fault)
  return objects
}

class Reading {
  readonly manifests = noManifests()
  readonly gaps: Gap[] = []
  readonly gapsOfListed: Gap[] = []
  readonly podsOfListed: UnseenPods[] = []
  readonly releaseInputs = new ReleaseInputs()
  /** What a listed object has made is in the cluster too, and so in a listing of it. */
  hasListedBindings = false
  hasObjects = false
  unsaid = 0

  /** `followed` has the keys of the objects whose content is in the input. */
  constructor(private readonly followed: ReadonlySet<string>) {}

  /** A file that was named: its first fault is an error. */
  file(source: Source): void {
    for (const found of objectsIn(source)) this.object(found, source.name.split(/[\\/]/).at(-1) as string)
  }

  /** A file of a folder: what is broken in it is a gap, if it may matter. */
  piece(source: Source, { path, placings = [] }: Piece, isShared: boolean): void {
    const skip = (fault: InputError, span: Span): void => {
      const what = `Not read, though it may hold roles or workloads: ${fault.message}`
      if (mayGrant(textOf(span))) this.gaps.push(unreadGap('file', path as string, what, textOf(span)))
    }
    const byKey = new Map(placings.map((each) => [each.key, each]))
    for (const found of objectsOf(source, skip, isShared)) {
      const placing = byKey.size > 0 ? byKey.get(keyOfFound(found)) : undefined
      try {
        if (!placing?.isLeftOut) this.object(placing ? placed(found, placing) : found, path as string)
      } catch (error) {
        if (!(error instanceof InputError)) throw error
        const what = `Not read: ${error.message}`
        if (READERS.has(found.kind ?? ''))
          this.gaps.push(unreadGap('file', path as string, what, textOf(found.object.span)))
        else skip(error, found.object.span)
      }
    }
  }

  private readonly warn: Warn = (field, message) => {
    const { warnings } = this.manifests
    if (warnings.length < MOST_WARNINGS) warnings.push(`${placeOf(field.span)}: ${message}`)
    else this.unsaid++
  }

  private object(found: FoundObject, path: string): void {
    const { manifests, followed, warn } = this
    const { object, kind, group } = found
    this.hasObjects ||= kind !== undefined
    this.hasListedBindings ||= /^(Cluster)?RoleBinding$/.test(kind ?? '') && group === RBAC[0] && isLive(object)
    this.releaseInputs.note(found)
    const isDeletion = textAt(object.node, '$patch') === 'delete'
    const isForController = !isDeletion && readForControllers(manifests.controllers, found)
    const reader = READERS.get(kind ?? '')
    const workload = workloadMadeBy(found)
    if (isDeletion) this.passOver(kind)
    else if (kind && reader && (group === undefined || reader.groups.includes(group)))
      reader.read(manifests, object, identify(object, kind, reader), warn)
    else if (kind === 'ClusterServiceVersion' && !isLive(object)) readOperator(manifests, object, warn)
    else if (kind === 'Template' && /^(|template\.openshift\.io)$/.test(group ?? '') && !isLive(object))
      this.template(found, path)
    else if (workload) addWorkload(manifests.controllers, object, 'Deployment', workload)
    else {
      if (!isForController) {
        refuseMisspelt(found)
        this.passOver(kind)
      }
      const isListed = isLive(object)
      if (isListed && this.hasListedBindings) return
      const place = (): string => (isListed ? object.source.name : placeOf(object.span))
      const gap = gapOfObject(found, { path, isForController, followed, place })
      const pods = gap?.id.startsWith('pods:') && object.node && unseenPodsOf(object.node, gap)
      if (pods) (isListed ? this.podsOfListed : manifests.unseenPods).push(pods)
      else if (gap) (isListed ? this.gapsOfListed : this.gaps).push(gap)
    }
  }

  private template(template: FoundObject, path: string): void {
    const objects = objectsOfTemplate(template.object)
    for (const found of objects) this.object(found, path)
    const unfilled = distinct(objects.flatMap(unfilledIn))
    if (unfilled.length === 0) return
    const { span } = template.object
    const what = `${placeOf(span)}: this Template has no default for ${inWords(unfilled)}, which decides who may do what.`
    const remedy = 'Fill it in, and give the output: oc process --local -f FILE -p NAME=VALUE'
    this.gaps.push(unreadGap('roles', keyOfFound(template), what, textOf(span), remedy))
  }

  private passOver(kind = 'no kind'): void {
    const { passedOver } = this.manifests
    passedOver.set(kind, (passedOver.get(kind) ?? 0) + 1)
  }
}

/** A version that moves from staging to prod is a change, though the folder had it before. */
function inAlternatives(gaps: readonly Gap[], units: readonly Unit[]): Gap[] {
  return gaps.flatMap((gap) => units.map(({ name, rivals }) => dependingOn(gap, rivals.length > 0 ? [name] : [])))
}

/** Secret values are not read at all. A layout among the sources says how to read the files that it names. */
export function readManifests(sources: readonly Source[]): Manifests {
  const layouts = sources.filter(({ name }) => isLayout(name))
  const units = layouts.flatMap(unitsIn)
  const pieces = groupBy(
    units.flatMap((unit) => unit.pieces.map((piece) => ({ piece, unit }))),
    ({ piece }) => piece.file,
  )
  const isShared = units.some(({ rivals, extra }) => rivals.length > 0 || extra !== undefined)
  const reading = new Reading(new Set(units.flatMap(({ followed }) => followed)))
  for (const source of sources.filter((each) => !layouts.includes(each))) {
    const own = pieces.get(source.name)
    if (!own) reading.file(source)
    for (const same of groupBy(own ?? [], ({ piece }) => JSON.stringify(piece)).values()) {
      const [{ piece }] = same as [(typeof same)[number]]
      const { gaps } = reading
      const { unseenPods } = reading.manifests
      const [knownGaps, knownPods] = [gaps.length, unseenPods.length]
      reading.piece(source, piece, isShared)
      const owners = same.map(({ unit }) => unit)
      gaps.push(...inAlternatives(gaps.splice(knownGaps), owners))
      for (const pods of unseenPods.splice(knownPods))
        unseenPods.push({ ...pods, gap: distinctGaps(inAlternatives([pods.gap], owners))[0] as Gap })
    }
  }
  const { manifests, hasObjects, unsaid } = reading
  const gaps = [...reading.gaps, ...(reading.hasListedBindings ? [] : reading.gapsOfListed)]
  if (!reading.hasListedBindings) for (const pods of reading.podsOfListed) manifests.unseenPods.push(pods)
  if (!hasObjects && layouts.length === 0 && manifests.passedOver.size > 0) {
    throw new InputError(
      `Not one Kubernetes object can be read from ${inWords(sources.map(({ name }) => name))}: each needs its own apiVersion and kind, as kubectl get -o yaml writes them.`,
    )
  }
  if (unsaid > 0) manifests.warnings.push(`There are ${unsaid} more such warnings.`)
  const all = [...gaps, ...units.flatMap((unit) => inAlternatives(unit.gaps, [unit]))]
  for (const gap of distinctGaps(reading.releaseInputs.appliedTo(all))) manifests.gaps.push(gap)
  return manifests
}
