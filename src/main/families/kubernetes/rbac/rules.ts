// This folder is Kubernetes' RBAC with no cluster around it: what a rule allows, when rules cover others, and the defaults.

import type { Span } from '../../../../shared/language/span'

/** The scope of ClusterRoleBindings, and of requests that name no namespace. No namespace can be called so. */
export const CLUSTER = '(cluster)'
/** The name in a request that has none, such as one that creates or lists. */
export const NO_NAME = '(no name)'

export interface Rule {
  readonly verbs: readonly string[]
  readonly groups: readonly string[]
  readonly resources: readonly string[]
  /** Empty for any. */
  readonly names: readonly string[]
  readonly urls: readonly string[]
  readonly span?: Span
}

/** `resource` is written `RESOURCE[.GROUP][/SUBRESOURCE]`, or is a URL after `url:`. */
export interface Permission {
  readonly verb: string
  readonly resource: string
  readonly name: string
}

export const URL_PREFIX = 'url:'

export const EVERY_RULE: readonly Rule[] = [
  { verbs: ['*'], groups: ['*'], resources: ['*'], names: [], urls: [] },
  { verbs: ['*'], groups: [], resources: [], names: [], urls: ['*'] },
]

/** `deployments/scale` in `apps` is `deployments.apps/scale`. */
export function joinResource(group: string, resource: string): string {
  return group ? resource.replace(/\/|$/, (slash) => `.${group}${slash}`) : resource
}

export function splitResource(text: string): [group: string, resource: string] {
  const [, resource, group = '', subresource = ''] = /^([^./]*)(?:\.([^/]*))?(\/.*)?$/s.exec(text) as RegExpExecArray
  return [group, `${resource}${subresource}`]
}

function lists(words: readonly string[], word: string): boolean {
  return words.includes(word) || words.includes('*')
}

export function matchesResource(written: string, resource: string): boolean {
  const slash = resource.indexOf('/')
  return written === '*' || written === resource || (slash >= 0 && written === `*${resource.slice(slash)}`)
}

export function matchesUrl(written: string, url: string): boolean {
  return written === url || (written.endsWith('*') && url.startsWith(written.replace(/\*+$/, '')))
}

/** Whether the rule allows this for some name. */
export function concerns(rule: Rule, verb: string, resource: string): boolean {
  if (!lists(rule.verbs, verb)) return false
  if (resource.startsWith(URL_PREFIX))
    return rule.urls.some((url) => matchesUrl(url, resource.slice(URL_PREFIX.length)))
  const [group, path] = splitResource(resource)
  return lists(rule.groups, group) && rule.resources.some((written) => matchesResource(written, path))
}

export function allowsName({ names }: Rule, name: string): boolean {
  return names.length === 0 || names.includes(name)
}

/** Whether every such request carries a name, so that `resourceNames` limit it and do not just forbid it. */
export function takesNames(verb: string, resource: string): boolean {
  if (resource.startsWith(URL_PREFIX) || ['list', 'watch', 'deletecollection', '*'].includes(verb)) return false
  return verb !== 'create' || resource.includes('/')
}

export function resourcesOf({ groups, resources, urls }: Rule): string[] {
  return [
    ...resources.flatMap((resource) => groups.map((group) => joinResource(group, resource))),
    ...urls.map((url) => `${URL_PREFIX}${url}`),
  ]
}

/** Stands for every name, which only a rule without names covers. */
export const EVERY_NAME = '(every name)'

/**
 * The single permissions that a rule multiplies out to. Whoever grants the rule must hold each of them, and a `*` in
 * one is taken literally, so that only `*` covers it.
 */
export function permissionsOf(rule: Rule): Permission[] {
  return rule.verbs.flatMap((verb) =>
    resourcesOf(rule).flatMap((resource) =>
      (rule.names.length > 0 && !resource.startsWith(URL_PREFIX) ? rule.names : [EVERY_NAME]).map((name) => ({
        verb,
        resource,
        name,
      })),
    ),
  )
}

export function allows(rule: Rule, { verb, resource, name }: Permission): boolean {
  return concerns(rule, verb, resource) && allowsName(rule, name)
}
