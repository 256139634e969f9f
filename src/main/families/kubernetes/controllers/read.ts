import type { FoundObject } from '../manifests/documents'
import type { ControllerObjects } from './objects'

/** Sees every object. Gives true for one that is wholly understood here, and so is neither passed over nor a gap. */
export function readForControllers(into: ControllerObjects, { object, kind }: FoundObject): boolean {
  const name = kind === 'CustomResourceDefinition' ? object.at('metadata', 'name').text() : undefined
  if (name) into.customResources.add(name)
  return false
}
