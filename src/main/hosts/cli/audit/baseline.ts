import { type Audit, type AuditFinding, SEVERITIES } from '../../../../shared/api/audit'
import { InputError } from '../../../../shared/api/input-error'
import { readFile } from '../../../input/read-files'
import { decodeText } from '../../../input/text'

export type Baseline = Pick<Audit, 'findings'> & Partial<Pick<Audit, 'privileged'>>

function isNames(value: unknown): value is string[] {
  return Array.isArray(value) && value.every((each) => typeof each === 'string')
}

function isFinding(value: Partial<AuditFinding> | null): boolean {
  const { id, target, title, severity, sources } = value ?? {}
  return isNames([id, target, title]) && isNames(sources) && SEVERITIES.some((each) => each === severity)
}

export function readBaseline(path: string): Baseline {
  const text = decodeText(readFile(path))
  const refusal = (cause: string): InputError =>
    new InputError(`${path} is not what \`leakpath audit --json\` prints: ${cause}.`)
  let document: { findings?: unknown; privileged?: unknown } | null
  try {
    document = JSON.parse(text)
  } catch (error) {
    throw refusal((error as Error).message)
  }
  const { findings, privileged } = document ?? {}
  if (!Array.isArray(findings)) throw refusal('it has no list of findings')
  const faulty = findings.findIndex((each) => !isFinding(each))
  if (faulty >= 0) throw refusal(`finding ${faulty + 1} lacks its id, severity, title, sources or target`)
  return { findings, ...(isNames(privileged) && { privileged }) }
}
