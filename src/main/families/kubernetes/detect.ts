import { isRendering } from '../../../shared/families/kubernetes/repository'
import type { InputFile } from '../../input/file'

const LOOKED_AT_BYTES = 2 ** 23

/** A key at the start of a line or of a flow mapping, in YAML or JSON. */
function key(name: string, value: string): RegExp {
  return new RegExp(`(^[ \\t-]*|[{,][ \\t]*)["']?${name}["']?[ \\t]*:\\s*["']?${value}`, 'm')
}

const VERSION = key('apiVersion', '')
const KIND = key('kind', '')
const RBAC_KIND = key('kind', '(Cluster)?Role(Binding)?\\b')
/** How YAML or JSON can begin, which no model or policy of another family does. */
const OPENING = /^([-{[%&!"']|[\w$./-]+[ \t]*:(\s|$))/

/** The first line of the file that says how a folder's manifests go together. */
export const LAYOUT_HEADING = 'leakpath layout 1\n'

export function hasObjects(text: string): boolean {
  return (VERSION.test(text) && KIND.test(text)) || RBAC_KIND.test(text)
}

/** `start` is the text from its first word on. */
export function isManifest(text: string, start: string): boolean {
  if (!OPENING.test(start) || /^(safe|unsafe|any|only|policy):/i.test(start)) return false
  return hasObjects(text)
}

/** A policy of another family may come with a pod that uses it, but hardly with roles, or with more manifests than files. */
export function claimsFolder(files: readonly InputFile[], foreignFiles: number): boolean {
  let manifests = 0
  for (const { name, bytes } of files) {
    const text = Buffer.from(bytes.subarray(0, LOOKED_AT_BYTES)).toString('latin1').replaceAll('\0', '')
    if (isRendering(name) || RBAC_KIND.test(text) || (hasObjects(text) && ++manifests > foreignFiles)) return true
  }
  return false
}
