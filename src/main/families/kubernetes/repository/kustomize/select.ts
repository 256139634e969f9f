import { type Dict, dictAt, groupOf, kindOf, textAt } from '../values'
import { idOf, idsOf, type Resource } from './names'
import { Unapplied } from './patches'

/** kustomize's patterns take linear time, and JavaScript's need not. So only simple ones are followed. */
const SIMPLE_PATTERN = /^[\w.:|^$()[\]-]*(?:(?<!\))[*+?][\w.:|^$()[\]-]*){0,3}$/
const REQUIREMENT = /^(!?)\s*([\w./-]+)\s*(?:(==?|!=)\s*([\w./-]*)|\s(in|notin)\s*\((.*)\))?$/

function fits(pattern: string | undefined, text: string): boolean {
  if (pattern === undefined) return true
  try {
    if (SIMPLE_PATTERN.test(pattern)) return new RegExp(`^(?:${pattern})$`).test(text)
  } catch {
    // A bracket is not closed.
  }
  throw new Unapplied()
}

function meets(selector: string | undefined, pairs: Dict): boolean {
  return (selector?.split(/,(?![^(]*\))/) ?? []).every((requirement) => {
    const [, not, key, sign, one, word, several] = REQUIREMENT.exec(requirement.trim()) ?? []
    if (key === undefined) throw new Unapplied()
    const value = textAt(pairs, key)
    if (!sign && !word) return Object.hasOwn(pairs, key) !== (not === '!')
    const values = (one ?? several ?? '').split(',').map((each) => each.trim())
    return (value !== undefined && values.includes(value)) !== (sign === '!=' || word === 'notin')
  })
}

/** A target may give an object's first name or its present one. */
export function isTarget(target: Dict, resource: Resource): boolean {
  const { value } = resource
  const ids = [idsOf(resource)[0], idOf(value)]
  return (
    fits(textAt(target, 'kind'), kindOf(value)) &&
    fits(textAt(target, 'group'), groupOf(value)) &&
    fits(textAt(target, 'version'), textAt(value, 'apiVersion')?.split('/').at(-1) ?? '') &&
    ids.some((id) => fits(textAt(target, 'name'), id?.name ?? '')) &&
    ids.some((id) => fits(textAt(target, 'namespace'), id?.namespace ?? '')) &&
    meets(textAt(target, 'labelSelector'), dictAt(value, 'metadata', 'labels')) &&
    meets(textAt(target, 'annotationSelector'), dictAt(value, 'metadata', 'annotations'))
  )
}

/** For a patch or a generator that names its object by what it writes itself. */
export function isNamesake(named: Dict, resource: Resource): boolean {
  const { name, namespace } = idOf(named)
  return (
    kindOf(named) === kindOf(resource.value) &&
    groupOf(named) === groupOf(resource.value) &&
    idsOf(resource).some((id) => id.name === name && id.namespace === namespace)
  )
}
