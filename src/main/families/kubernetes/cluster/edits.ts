// The texts of `--cut-rule` and `--add-rule`. Each says what is taken out or added:
//
//   Role shop/ci: create pods
//   Role shop/ci: get secrets not named db,cache                  `resourceNames` are put on the rule
//   RoleBinding shop/ci: subject shop/robot
//   ClusterRoleBinding ci: subject shop/robot outside shop        a RoleBinding takes its place
//   Namespace shop: privileged pods                               a Pod Security label forbids them
//   DaemonSet ops/agent: privileges                               all that lets its pods reach their node

import { InputError } from '../../../../shared/api/input-error'
import { subjectNamed } from '../rbac/defaults'
import { parseLine, printLine, type RuleLine } from '../rbac/notation'
import { CLUSTER, takesNames } from '../rbac/rules'
import { subjectId } from './identities'

interface Written {
  readonly text: string
  /** The id of the role, binding, namespace or workload. */
  readonly owner: string
}

export interface RuleEdit extends Written {
  readonly kind: 'rule'
  readonly line: RuleLine
  /** The names for which the permissions stay. */
  readonly kept: readonly string[]
}

export interface SubjectEdit extends Written {
  readonly kind: 'subject'
  readonly subject: string
  /** The namespaces in which the subject keeps the role. */
  readonly kept: readonly string[]
}

export interface LabelEdit extends Written {
  readonly kind: 'label'
}

export interface PrivilegesEdit extends Written {
  readonly kind: 'privileges'
}

export type Edit = RuleEdit | SubjectEdit | LabelEdit | PrivilegesEdit

export function ofKind<Kind extends Edit['kind']>(kind: Kind, edits: readonly Edit[]): Extract<Edit, { kind: Kind }>[] {
  return edits.filter((edit): edit is Extract<Edit, { kind: Kind }> => edit.kind === kind)
}

export function ruleText(owner: string, line: RuleLine, kept: readonly string[] = []): string {
  return `${owner}: ${printLine(line)}${kept.length > 0 ? ` not named ${kept}` : ''}`
}

export function subjectText(binding: string, subject: string, kept: readonly string[] = []): string {
  return `${binding}: subject ${subject}${kept.length > 0 ? ` outside ${kept}` : ''}`
}

export function labelText(namespace: string): string {
  return `Namespace ${namespace}: privileged pods`
}

export function privilegesText(workload: string): string {
  return `${workload}: privileges`
}

/** The text before the words, and the list after them. */
function splitAt(words: string, text: string): [string, string[]] {
  const [, before = text, list] = new RegExp(`^(.+?) +${words} +(\\S+(?:, +\\S+)*)$`).exec(text) ?? []
  return [before, [...new Set(list?.split(/, */).filter(Boolean))]]
}

export function findEdit(text: string): Edit | undefined {
  const [, namespace] = /^Namespace +(\S+): +privileged +pods$/.exec(text.trim()) ?? []
  if (namespace) return { kind: 'label', text, owner: namespace }
  const [, workload] = /^(\w+ \S+\/.+): +privileges$/.exec(text.trim()) ?? []
  if (workload) return { kind: 'privileges', text, owner: workload }
  const [, kind = '', name, rest = ''] = /^((?:Cluster)?Role(?:Binding)?) +(.+?): +(.+)$/.exec(text.trim()) ?? []
  const owner = `${kind} ${name}`
  if (!kind.endsWith('Binding')) {
    const [permissions, kept] = splitAt('not +named', rest)
    const line = parseLine(permissions)
    return line && { kind: 'rule', text, owner, line, kept }
  }
  const [who, kept] = splitAt('outside', rest)
  const subject = subjectNamed(/^subject +(.+)$/.exec(who)?.[1] ?? '')
  return subject && { kind: 'subject', text, owner, subject: subjectId(subject, CLUSTER), kept }
}

function faultOf(edit: Edit): string | undefined {
  if (!('kept' in edit) || edit.kept.length === 0) return undefined
  if (edit.kind === 'subject')
    return edit.owner.startsWith('Cluster') ? undefined : 'a RoleBinding is for one namespace already'
  const { verbs, resources, names } = edit.line
  if (names.length > 0) return 'it has both "named" and "not named"'
  const [nameless] = resources.flatMap((resource) =>
    verbs.filter((verb) => !takesNames(verb, resource)).map((verb) => `${verb} ${resource}`),
  )
  return nameless && `resourceNames cannot limit ${nameless}, since such a request may carry no name`
}

export function readCut(text: string): Edit {
  const edit = findEdit(text)
  if (!edit)
    throw new InputError(
      `"${text}" is no rule or subject. Write it as "Role shop/ci: get,list secrets,jobs.batch" or "ClusterRoleBinding ops: subject shop/robot".`,
    )
  const fault = faultOf(edit)
  if (fault) throw new InputError(`"${text}" does not fit: ${fault}.`)
  return edit
}

export function readAddition(text: string): Edit {
  const edit = readCut(text)
  if (!('kept' in edit) || edit.kept.length > 0)
    throw new InputError(`"${text}" can only be cut. What is added is a whole rule or subject.`)
  return edit
}
