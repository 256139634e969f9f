import { MOST_PERMISSIONS_IN_RULE } from '../../../../shared/api/limits'
import { NO_NAME, type Rule } from '../rbac/rules'
import type { Field } from './field'
import type { Requirement, Written, WrittenBinding, WrittenRole, WrittenSubject } from './objects'

export type Warn = (field: Field, message: string) => void

const RULE_KEYS = ['verbs', 'apiGroups', 'resources', 'resourceNames', 'nonResourceURLs']
const OPERATORS = ['In', 'NotIn', 'Exists', 'DoesNotExist'] as const

function oneOf<Word extends string>(field: Field, words: readonly Word[], what: string): Word {
  const word = words.find((each) => each === field.name())
  if (!word) throw field.fault(`${what} must be one of ${words.join(', ')}.`)
  return word
}

function warnOfStrangeKeys(field: Field, known: readonly string[], warn: Warn): void {
  for (const key of field.keys().filter((each) => !known.includes(each))) {
    warn(field.at(key), `"${key}" is none of ${known.join(', ')}, and is passed over.`)
  }
}

export function readRule(field: Field, warn: Warn): Rule {
  const [verbs = [], groups = [], resources = [], names = [], urls = []] = RULE_KEYS.map((key) => field.at(key).names())
  warnOfStrangeKeys(field, RULE_KEYS, warn)
  if (verbs.length === 0 || (urls.length === 0 && (groups.length === 0 || resources.length === 0))) {
    warn(
      field,
      'this rule grants nothing, and a server refuses it: it needs verbs, and apiGroups with resources or nonResourceURLs.',
    )
  }
  if (
    verbs.length * (groups.length * resources.length * (names.length || 1) + urls.length) >
    MOST_PERMISSIONS_IN_RULE
  ) {
    throw field.fault(
      `this rule multiplies out to more than ${MOST_PERMISSIONS_IN_RULE.toLocaleString('en')} permissions.`,
    )
  }
  return { verbs, groups, resources, names: names.map((name) => name || NO_NAME), urls, span: field.span }
}

export function readSelector(field: Field): Requirement[] {
  return [
    ...[...field.at('matchLabels').pairs()].map(
      ([key, value]): Requirement => ({ key, operator: 'In', values: [value] }),
    ),
    ...field
      .at('matchExpressions')
      .items()
      .map((each) => ({
        key: each.at('key').requiredName('the expression'),
        operator: oneOf(each.at('operator'), OPERATORS, 'the operator'),
        values: each.at('values').names(),
      })),
  ]
}

export function readRole(object: Field, written: Written, warn: Warn): WrittenRole {
  warnOfStrangeKeys(object, ['apiVersion', 'kind', 'metadata', 'rules', 'aggregationRule'], warn)
  const selectors = object.at('aggregationRule', 'clusterRoleSelectors').items().map(readSelector)
  return {
    ...written,
    rules: object
      .at('rules')
      .items()
      .filter(({ isGiven }) => isGiven)
      .map((rule) => readRule(rule, warn)),
    labels: object.at('metadata', 'labels').pairs(),
    ...(written.kind === 'ClusterRole' && selectors.length > 0 && { selectors }),
  }
}

function readSubject(field: Field, isAlpha: boolean): WrittenSubject {
  const kind = oneOf(field.at('kind'), ['ServiceAccount', 'User', 'Group'], "a subject's kind")
  const name = field.at('name').requiredName('the subject')
  // Only the first version of the API had a wildcard for users.
  if (isAlpha && kind === 'User' && name === '*')
    return { kind: 'Group', name: 'system:authenticated', span: field.span }
  return { kind, name, namespace: field.at('namespace').name(), span: field.span }
}

export function readBinding(object: Field, written: Written, warn: Warn): WrittenBinding {
  warnOfStrangeKeys(object, ['apiVersion', 'kind', 'metadata', 'roleRef', 'subjects'], warn)
  const owner = `the roleRef of ${written.kind} ${written.name}`
  const roleName = object.at('roleRef', 'name').requiredName(owner)
  const kinds = written.kind === 'RoleBinding' ? (['Role', 'ClusterRole'] as const) : (['ClusterRole'] as const)
  const isAlpha = object.at('apiVersion').text()?.endsWith('v1alpha1') ?? false
  return {
    ...written,
    roleKind: oneOf(object.at('roleRef', 'kind'), kinds, `the kind in ${owner}`),
    roleName,
    labels: object.at('metadata', 'labels').pairs(),
    subjects: object
      .at('subjects')
      .items()
      .filter(({ isGiven }) => isGiven)
      .map((each) => readSubject(each, isAlpha)),
  }
}
