import type { Field } from '../manifests/field'
import type { WrittenPod } from '../manifests/objects'
import type { ContainerSettings } from './settings'

export interface Placed {
  readonly name: string
  /** Absent where it is left to `--namespace`, and for an object of the whole cluster. */
  readonly namespace?: string
}

export interface Listed<Spec = unknown> extends Placed {
  /** As `PLURAL.GROUP`. */
  readonly resource: string
  readonly spec: Spec
}

/** The names that a CustomResourceDefinition gives its resource. */
export interface CustomNames {
  readonly kind?: string
  readonly singular?: string
  readonly shortNames: readonly string[]
  readonly isClusterWide: boolean
}

/** A workload or pod, as far as it tells which program it runs, and how. */
export interface Program extends Placed {
  readonly account: string
  /** Something else made it, such as the Deployment of a ReplicaSet. */
  readonly isOwned: boolean
  /** The values of the labels that name an application or its component. */
  readonly labels: readonly string[]
  readonly containers: readonly ContainerSettings[]
}

/** What the input says of controllers and of their settings. */
export interface ControllerObjects {
  /** The resources that the input's CustomResourceDefinitions declare, as `PLURAL.GROUP`. */
  readonly customResources: Set<string>
  readonly customNames: Map<string, CustomNames>
  /** The API groups of the input's objects. */
  readonly groups: Set<string>
  /** Those that are alike are kept once. */
  readonly programs: Map<string, Program>
  /** The objects of each resource that a controller's steps follow. */
  readonly names: Map<string, Placed[]>
  /** By the `Kinds` that read them. */
  readonly listed: Map<object, Listed[]>
  /** What is wrong with the first object of each resource that could not be read. */
  readonly faults: Map<string, string>
  /** The workloads that controllers make of custom resources. */
  readonly workloads: WrittenPod[]
  /** The ids of users whom only a controller's objects name. */
  readonly users: Set<string>
}

export function noControllerObjects(): ControllerObjects {
  return {
    customResources: new Set(),
    customNames: new Map(),
    groups: new Set(),
    programs: new Map(),
    names: new Map(),
    listed: new Map(),
    faults: new Map(),
    workloads: [],
    users: new Set(),
  }
}

export function placedAs(object: Field): Placed {
  const metadata = object.at('metadata')
  return { name: metadata.at('name').text() ?? '', namespace: metadata.at('namespace').text() || undefined }
}
