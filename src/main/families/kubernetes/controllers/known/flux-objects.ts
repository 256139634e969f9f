import type { Field } from '../../manifests/field'
import { joinResource } from '../../rbac/rules'
import { inGroup, type Kinds, pluralOf } from '../controller'
import type { Placed } from '../objects'

const SOURCE_GROUP = 'source.toolkit.fluxcd.io'
export const KUSTOMIZATIONS = 'kustomizations.kustomize.toolkit.fluxcd.io'
export const RELEASES = 'helmreleases.helm.toolkit.fluxcd.io'
export const CHARTS = `helmcharts.${SOURCE_GROUP}`
export const REPOSITORIES = inGroup(SOURCE_GROUP, 'gitrepositories', 'ocirepositories', 'buckets')
export const HELM_REPOSITORIES = `helmrepositories.${SOURCE_GROUP}`
export const EXTERNAL_ARTIFACTS = `externalartifacts.${SOURCE_GROUP}`
export const SOURCES = [...REPOSITORIES, HELM_REPOSITORIES, CHARTS, EXTERNAL_ARTIFACTS]

/** Without a namespace, it is in that of the object that has it. */
export interface Reference extends Placed {
  readonly resource: string
  /** It need not be there. */
  readonly isOptional?: boolean
}

interface Applier {
  readonly account?: string
  readonly isRemote: boolean
  readonly source?: Reference
  /** A HelmRelease that names a chart has a HelmChart made for it, beside the source. */
  readonly makesChart: boolean
  readonly values: readonly Reference[]
}

function readReference(reference: Field, group: string): Reference | undefined {
  const [kind, name] = [reference.at('kind').text(), reference.at('name').name()]
  if (!kind || !name) return undefined
  return {
    resource: joinResource(group, pluralOf(kind)),
    name,
    namespace: reference.at('namespace').text() || undefined,
    isOptional: reference.at('optional').flag(),
  }
}

export const APPLIERS: Kinds<Applier> = {
  resources: [KUSTOMIZATIONS, RELEASES],
  read(object) {
    const spec = object.at('spec')
    const ofChart = spec.at('chart', 'spec', 'sourceRef')
    const source = [spec.at('sourceRef'), spec.at('chartRef')].find(({ isGiven }) => isGiven) ?? ofChart
    return {
      account: spec.at('serviceAccountName').text() || undefined,
      isRemote: spec.at('kubeConfig').isGiven,
      source: readReference(source, SOURCE_GROUP),
      makesChart: ofChart.isGiven,
      values: [...spec.at('valuesFrom').items(), ...spec.at('postBuild', 'substituteFrom').items()].flatMap(
        (each) => readReference(each, '') ?? [],
      ),
    }
  },
}

/** The sources that are made of other sources. */
export const DERIVED_SOURCES: Kinds<readonly Reference[]> = {
  resources: [CHARTS, REPOSITORIES[0] as string],
  read(object) {
    const included = object
      .at('spec', 'include')
      .items()
      .map((each) => ({ resource: REPOSITORIES[0] as string, name: each.at('repository', 'name').text() ?? '' }))
    return [...included, readReference(object.at('spec', 'sourceRef'), SOURCE_GROUP) ?? []].flat()
  },
}
