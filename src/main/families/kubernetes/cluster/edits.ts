// The rules of `--cut-rule` and `--add-rule`: `Role shop/ci: create pods` and `RoleBinding shop/ci: subject shop/robot`.

import { InputError } from '../../../../shared/api/input-error'
import { subjectNamed } from '../rbac/defaults'
import { parseLine, printLine, type RuleLine } from '../rbac/notation'
import { CLUSTER } from '../rbac/rules'
import { subjectId } from './identities'

export type Edit = { readonly text: string; readonly owner: string } & (
  | { readonly line: RuleLine; readonly subject?: undefined }
  | { readonly subject: string; readonly line?: undefined }
)

export function ruleText(owner: string, line: RuleLine): string {
  return `${owner}: ${printLine(line)}`
}

export function subjectText(binding: string, subject: string): string {
  return `${binding}: subject ${subject}`
}

export function findEdit(text: string): Edit | undefined {
  const [, kind = '', name, rest = ''] = /^((?:Cluster)?Role(?:Binding)?) +(.+?): +(.+)$/.exec(text.trim()) ?? []
  const owner = `${kind} ${name}`
  if (!kind.endsWith('Binding')) {
    const line = parseLine(rest)
    return line && { text, owner, line }
  }
  const subject = subjectNamed(/^subject +(.+)$/.exec(rest)?.[1] ?? '')
  return subject && { text, owner, subject: subjectId(subject, CLUSTER) }
}

export function readEdit(text: string): Edit {
  const edit = findEdit(text)
  if (edit) return edit
  throw new InputError(
    `"${text}" is no rule or subject. Write it as "Role shop/ci: get,list secrets,jobs.batch" or "ClusterRoleBinding ops: subject shop/robot".`,
  )
}
