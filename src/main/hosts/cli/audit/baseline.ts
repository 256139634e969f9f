import {
  type AuditedTarget,
  type AuditFinding,
  type Baseline,
  type Exposure,
  type JudgedFinding,
  SEVERITIES,
  type UndecidedTarget,
} from '../../../../shared/api/audit'
import type { SourcedGap } from '../../../../shared/api/gaps'
import { InputError } from '../../../../shared/api/input-error'
import type { Effort } from '../../../../shared/api/who'
import { readFile } from '../../../input/read-files'
import { decodeText } from '../../../input/text'

type Test<Item> = (value: Partial<Item> | null) => boolean

function isNames(value: unknown): value is string[] {
  return Array.isArray(value) && value.every((each) => typeof each === 'string')
}

function isCount(value: unknown): boolean {
  return Number.isInteger(value) && (value as number) >= 0
}

/** Each count may be absent. */
function isEffort({ steps = 0, exploits = 0, victims = 0 }: Partial<Effort>): boolean {
  return [steps, exploits, victims].every(isCount)
}

const isFinding: Test<AuditFinding> = (value) => {
  const { id, target, title, severity, sources } = value ?? {}
  return (
    isNames([id, target, title]) &&
    isNames(sources) &&
    SEVERITIES.some((each) => each === severity) &&
    isEffort(value ?? {})
  )
}

const isExposure: Test<Exposure> = (value) => {
  const { source, target, steps, atLeast = { steps }, within = [] } = value ?? {}
  return (
    isNames([source, target]) &&
    isNames(within) &&
    isCount(steps) &&
    isCount(atLeast?.steps) &&
    isEffort(value ?? {}) &&
    isEffort(atLeast)
  )
}

const isUndecided: Test<UndecidedTarget> = (value) => isNames([value?.target])

const isTarget: Test<AuditedTarget> = (value) => isNames([value?.id, value?.phrase])

const isGap: Test<SourcedGap> = (value) => {
  const { id, sources = [], digest = '' } = value ?? {}
  return isNames([id, digest]) && isNames(sources)
}

/** What `audit --json` printed. One from before exposures were recorded has findings only, and covers no gap. */
export function readBaseline(path: string): Baseline {
  const text = decodeText(readFile(path))
  const refusal = (cause: string): InputError =>
    new InputError(`${path} is not what \`leakpath audit --json\` prints: ${cause}.`)
  let document: Record<string, unknown> | null
  try {
    document = JSON.parse(text)
  } catch (error) {
    throw refusal((error as Error).message)
  }
  const listOf = <Item>(key: keyof Baseline, item: string, isSound: Test<Item>, needs: string): Item[] | undefined => {
    const list = document?.[key]
    if (list === undefined) return undefined
    if (!Array.isArray(list)) throw refusal(`it has no list of ${item}s`)
    const faulty = list.findIndex((each) => !isSound(each))
    if (faulty >= 0) throw refusal(`${item} ${faulty + 1} lacks its ${needs}`)
    return list
  }
  const findingsOf = (key: keyof Baseline): AuditFinding[] | undefined =>
    listOf(key, 'finding', isFinding, 'id, severity, title, sources or target')
  const exposuresOf = (key: keyof Baseline): Exposure[] | undefined =>
    listOf(key, 'exposure', isExposure, 'source, target or cost')
  const findings = findingsOf('findings')
  if (!findings) throw refusal('it has no list of findings')
  return {
    // What an earlier comparison said of them is no part of the baseline.
    findings: findings.map(
      ({ change: _, gained: __, worsened: ___, isRegrouped: ____, ...finding }: JudgedFinding) => finding,
    ),
    byDesign: findingsOf('byDesign'),
    exposures: exposuresOf('exposures'),
    privilegedExposures: exposuresOf('privilegedExposures'),
    gaps: listOf('gaps', 'gap', isGap, 'id or sources'),
    assumed: listOf('assumed', 'assumed gap', isGap, 'id or sources'),
    targets: listOf('targets', 'target', isTarget, 'id or phrase'),
    undecided: listOf('undecided', 'undecided target', isUndecided, 'target'),
    ...(isNames(document?.privileged) && { privileged: document.privileged }),
  }
}
