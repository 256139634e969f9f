// A rule on one line, as Leakpath prints it and as `--cut-rule` takes it: `get,list secrets,jobs.batch named a,b`.

import { type Rule, resourcesOf, splitResource, URL_PREFIX } from './rules'

/** Each verb on each resource. Unlike a rule, it may pair each resource with a group of its own. */
export interface RuleLine {
  readonly verbs: readonly string[]
  readonly resources: readonly string[]
  readonly names: readonly string[]
}

export function lineOf(rule: Rule): RuleLine {
  return { verbs: rule.verbs, resources: resourcesOf(rule), names: rule.names }
}

export function printLine({ verbs, resources, names }: RuleLine): string {
  return `${verbs} ${resources}${names.length > 0 ? ` named ${names}` : ''}`
}

export function printRule(rule: Rule): string {
  return printLine(lineOf(rule))
}

export function parseLine(text: string): RuleLine | undefined {
  const [, verbs, resources, names] = /^(\S+) +(\S+)(?: +named +(.+))?$/.exec(text.trim().replace(/, +/g, ',')) ?? []
  if (!verbs || !resources) return undefined
  const withPrefix = (resource: string): string => (resource.startsWith('/') ? `${URL_PREFIX}${resource}` : resource)
  return { verbs: verbs.split(','), resources: resources.split(',').map(withPrefix), names: names?.split(',') ?? [] }
}

/** One rule for each API group. */
export function rulesOf({ verbs, resources, names }: RuleLine): Rule[] {
  const urls = resources.filter((each) => each.startsWith(URL_PREFIX)).map((each) => each.slice(URL_PREFIX.length))
  const pairs = resources.filter((each) => !each.startsWith(URL_PREFIX)).map(splitResource)
  return [
    ...[...new Set(pairs.map(([group]) => group))].map((group) => ({
      ...{ verbs, names, groups: [group], urls: [] },
      resources: pairs.filter(([other]) => other === group).map(([, resource]) => resource),
    })),
    ...(urls.length > 0 ? [{ verbs, names: [], groups: [], resources: [], urls }] : []),
  ]
}

function less(words: readonly string[], gone: readonly string[]): string[] {
  return words.filter((word) => !gone.includes(word))
}

/**
 * What is left of a rule without the line's permissions, as far as it spells them out: a `*` goes only for a `*`.
 * A resource goes in all of the rule's groups. The rule itself is returned where the line takes nothing from it.
 * For the names in `kept`, the permissions stay, in a rule of their own.
 */
export function subtract(rule: Rule, line: RuleLine, kept: readonly string[] = []): Rule[] {
  const isCut = (part: Partial<Rule>): boolean =>
    resourcesOf({ ...rule, resources: [], urls: [], ...part }).some((each) => line.resources.includes(each))
  const resources = rule.resources.filter((resource) => isCut({ resources: [resource] }))
  const urls = rule.urls.filter((url) => isCut({ urls: [url] }))
  const verbs = less(rule.verbs, line.verbs)
  const isSameNames = rule.names.length === line.names.length && less(rule.names, line.names).length === 0
  if (!isSameNames || verbs.length === rule.verbs.length || resources.length + urls.length === 0) return [rule]
  const others = { ...rule, resources: less(rule.resources, resources), urls: less(rule.urls, urls) }
  return [
    ...(others.resources.length + others.urls.length > 0 ? [others] : []),
    ...(verbs.length > 0 ? [{ ...rule, verbs, resources, urls }] : []),
    ...(kept.length > 0 ? [{ ...rule, verbs: less(rule.verbs, verbs), resources, urls, names: kept }] : []),
  ]
}
