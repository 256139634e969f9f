import type { Field } from '../manifests/field'
import { readPod } from '../manifests/read-pod'
import { type ControllerObjects, placedAs } from './objects'

/** Notes the workload that a controller makes of an object whose `spec` is shaped like that of the kind `shape`. */
export function addWorkload(into: ControllerObjects, object: Field, shape: string, kind: string, prefix = ''): void {
  const { name, namespace } = placedAs(object)
  const written = { kind: shape, name: `${prefix}${name}`, namespace, span: object.span }
  into.workloads.push({ ...readPod(object, written), kind })
}
