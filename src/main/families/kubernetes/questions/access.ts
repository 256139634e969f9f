// Reads `--access`. A misspelt permission is one that nobody holds, and the answer would be "safe".

import { InputError } from '../../../../shared/api/input-error'
import { NAMESPACE_NAME } from '../../../../shared/families/kubernetes/names'
import { didYouMean } from '../../../../shared/language/suggest'
import { eitherInWords } from '../../../../shared/reports/words'
import { distinct } from '../../collections'
import { CATALOGUE, entryFor, resourcesCalled } from '../catalogue'
import type { Cluster } from '../cluster/cluster'
import { vocabularyOf, withoutSubresource } from '../cluster/vocabulary'
import { CLUSTER, NO_NAME, type Permission, splitResource, URL_PREFIX } from '../rbac/rules'
import { hasNamespace, nearNamespace } from './tenants'

export interface Wanted extends Permission {
  readonly scope: string
}

export function readWanted(text: string): Wanted {
  const [, urlVerb, url] = /^([^:\s]+):(\/.*)$/.exec(text) ?? []
  if (urlVerb && url) return { verb: urlVerb, resource: `${URL_PREFIX}${url}`, scope: CLUSTER, name: NO_NAME }
  const [verb, resource, namespace, ...name] = text.split(':')
  // A request about one Namespace is made within it, so its RoleBindings count.
  const scope = namespace || (/^namespaces(\/|$)/.test(resource ?? '') && name[0]) || CLUSTER
  if (verb && resource && !/\s/.test(verb + resource)) return { verb, resource, scope, name: name.join(':') || NO_NAME }
  throw new InputError(
    `"${text}" is no permission. Write VERB:RESOURCE[.GROUP][/SUBRESOURCE][:NAMESPACE[:NAME]], such as list:secrets:kube-system.`,
  )
}

/** `widgets`, `classes` or `policies` for the singular. */
function isPluralOf(plural: string, word: string): boolean {
  return [word, `${word}s`, `${word}es`, word.replace(/y$/, 'ies')].includes(plural)
}

/** What the word stands for, by each source of names in the order that `kubectl` prefers them. */
function candidatesFor(cluster: Cluster, word: string): string[][] {
  const declared = [...cluster.manifests.controllers.customNames]
    .filter(([resource, { kind, singular, shortNames }]) =>
      [splitResource(resource)[1], kind?.toLowerCase(), singular, ...shortNames].includes(word),
    )
    .map(([resource]) => resource)
  const mentioned = [...vocabularyOf(cluster).kinds].filter((each) => {
    const [group, plural] = splitResource(each)
    return !['', '*'].includes(group) && isPluralOf(plural, word)
  })
  return [resourcesCalled(word), declared, mentioned]
}

/** A short name, a singular or a kind, with or without a version and a group, as the resource that rules name. */
function resolved(cluster: Cluster, kind: string, text: string): string {
  const [written, word] = splitResource(kind)
  if (entryFor(kind) || word === '*' || written === '*') return kind
  const group = written.replace(/^v\d\w*(\.|$)/, '')
  if (written && vocabularyOf(cluster).kinds.has(kind)) return kind
  const [builtIn = [], ...others] = candidatesFor(cluster, word.toLowerCase()).map((some) =>
    some.filter((each) => !group || splitResource(each)[0] === group),
  )
  const custom = distinct(others.find(({ length }) => length > 0) ?? [])
  if (builtIn.length === 0 && custom.length > 1)
    throw new InputError(`In "${text}", ${kind} may be ${eitherInWords(custom)}. Write the one that is meant.`)
  return builtIn[0] ?? custom[0] ?? kind
}

function doubtsAbout(cluster: Cluster, { verb, resource }: Wanted, text: string): string[] {
  const { verbs, resources, kinds } = vocabularyOf(cluster)
  const doubt = (what: string, word: string, hint: string | undefined): string => {
    if (hint) throw new InputError(`In "${text}", no rule mentions the ${what} ${word}; ${hint}`)
    return `No rule mentions the ${what} ${word}, so only a wildcard grants it.`
  }
  const doubts = verbs.has(verb) ? [] : [doubt('verb', verb, didYouMean(verb, verbs))]
  const kind = withoutSubresource(resource)
  const [group, plain] = splitResource(kind)
  if (resource.startsWith(URL_PREFIX) || resources.has(resource) || entryFor(resource) || plain === '*') return doubts
  if (kinds.has(kind) || entryFor(kind)) {
    const known = [...resources].flatMap((each) => (each.startsWith(`${kind}/`) ? each.slice(kind.length) : []))
    const subresource = resource.slice(kind.length)
    return [...doubts, doubt('subresource', subresource, didYouMean(subresource, known))]
  }
  if (cluster.manifests.controllers.customNames.has(kind)) return doubts
  const known = distinct([...kinds, ...CATALOGUE.map((entry) => withoutSubresource(entry.resource))])
  const sharesAPart = (each: string): boolean => splitResource(each)[0] === group || splitResource(each)[1] === plain
  const nearPlural = (): string | undefined =>
    didYouMean(
      kind,
      known.map((each) => splitResource(each)[1]),
    )
  const hint = group ? didYouMean(kind, known.filter(sharesAPart)) : nearPlural()
  // Every plural ends so, and the short name of a custom resource is known only from its definition.
  const isShort = !group && !/^[a-z]{3,}s$/.test(kind)
  const advice = isShort ? 'write it as PLURAL.GROUP, or add its CustomResourceDefinition.' : undefined
  return [...doubts, doubt('resource', kind, hint ?? advice)]
}

function doubtsAboutScope(cluster: Cluster, { scope }: Wanted, text: string): string[] {
  if (scope === CLUSTER || hasNamespace(cluster, scope)) return []
  if (!NAMESPACE_NAME.test(scope))
    throw new InputError(
      `In "${text}", no namespace can be called ${scope}. Leave it out to ask about the whole cluster, or give --access once for each namespace.`,
    )
  const hint = nearNamespace(cluster, scope)
  if (hint)
    throw new InputError(
      `In "${text}", the manifests have no namespace ${scope}; ${hint} If it exists all the same, add --subject ${scope}/default.`,
    )
  return [`The manifests have no namespace ${scope}, so only what is granted for the whole cluster counts there.`]
}

/** The permission as rules name it, and what is doubtful about it. Throws an `InputError` for a likely slip. */
export function wantedIn(cluster: Cluster, text: string): { wanted: Wanted; warnings: string[] } {
  const [verb, written = '', ...rest] = text.split(':')
  const kind = withoutSubresource(written)
  const resource = kind === '' ? written : `${resolved(cluster, kind, text)}${written.slice(kind.length)}`
  const wanted = readWanted(kind === '' ? text : [verb, resource, ...rest].join(':'))
  return { wanted, warnings: [...doubtsAbout(cluster, wanted, text), ...doubtsAboutScope(cluster, wanted, text)] }
}
