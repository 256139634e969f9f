// An object that is passed over may still make roles or pods, once a tool or an operator has read it.

import { childrenOf, type YamlNode } from './yaml'

function someWithin(node: YamlNode, test: (entries: ReadonlyMap<string, YamlNode>) => boolean): boolean {
  return (node.kind === 'mapping' && test(node.entries)) || childrenOf(node).some((child) => someWithin(child, test))
}

function grants(entries: ReadonlyMap<string, YamlNode>): boolean {
  const rules = entries.get('rules')
  const hasVerbs = (rule: YamlNode): boolean => rule.kind === 'mapping' && rule.entries.has('verbs')
  const isRole = entries.has('metadata') || entries.has('serviceAccountName')
  return entries.has('roleRef') || (isRole && rules?.kind === 'sequence' && rules.items.some(hasVerbs))
}

/** What an answer may miss for the object's not being read, as it follows the object's kind in a sentence. */
export function unreadIn(object: YamlNode, kind: string): string | undefined {
  if (kind === 'CustomResourceDefinition') return undefined
  if (childrenOf(object).some((child) => someWithin(child, grants)))
    return 'holds roles or bindings, which are not read. Render it first, or add what it makes.'
  if (someWithin(object, (entries) => entries.get('serviceAccountName')?.kind === 'scalar'))
    return 'names a service account. The pods that are made for it are not seen.'
  return undefined
}
