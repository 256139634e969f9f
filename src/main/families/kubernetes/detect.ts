/** A key at the start of a line or of a flow mapping, in YAML or JSON. */
function key(name: string, value: string): RegExp {
  return new RegExp(`(^[ \\t-]*|[{,][ \\t]*)["']?${name}["']?[ \\t]*:\\s*["']?${value}`, 'm')
}

const VERSION = key('apiVersion', '')
const KIND = key('kind', '')
const RBAC_KIND = key('kind', '(Cluster)?Role(Binding)?\\b')
/** How YAML or JSON can begin, which no model or policy of another family does. */
const OPENING = /^([-{[%&!"']|[\w./-]+[ \t]*:(\s|$))/

export function hasObjects(text: string): boolean {
  return (VERSION.test(text) && KIND.test(text)) || RBAC_KIND.test(text)
}

/** `start` is the text from its first word on. */
export function isManifest(text: string, start: string): boolean {
  if (!OPENING.test(start) || /^(safe|unsafe|any|only|policy):/i.test(start)) return false
  return hasObjects(text)
}
