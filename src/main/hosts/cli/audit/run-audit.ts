import {
  type Acceptance,
  type Advice,
  type Audit,
  isAtLeast,
  type JudgedAudit,
  type Severity,
} from '../../../../shared/api/audit'
import { InputError } from '../../../../shared/api/input-error'
import type { RunOptions } from '../../../../shared/api/question'
import type { Unknown } from '../../../../shared/api/result'
import { doubtIn } from '../../../../shared/audit/gaps'
import { isOpen, judgeAudit, stoppedAudit } from '../../../../shared/audit/judge'
import { FIRST_FINDINGS } from '../../../../shared/audit/words'
import { onlyRepeats } from '../../../../shared/families/audit-settings'
import { namedInPart } from '../../../../shared/families/folder'
import type { InputFile } from '../../../input/file'
import { type AuditRequest, audit, evidenceForAll } from '../../../operations/audit/audit'
import { applySettings, notingSettings, type UnderSettings } from '../../../operations/audit-settings'
import { policyKind } from '../../../operations/open/open-policy'
import { hashesAsGiven } from '../../../operations/open/secrets'
import { refuseClashes, writeReport } from '../ci/write-report'
import { EXIT, verdictFor } from '../exit-codes'
import { type JsonFlag, optionsOf, type RunFlags } from '../flags'
import { flagsOf, type QuestionFlags, questionOf } from '../question-flags'
import { type ReportFlag, reportWriter } from '../report-files'
import { supervise } from '../supervise'
import { readPolicyFiles, type TableFlags } from '../table-flags'
import { printError, printJson, printLines } from '../terminal'
import { readBaseline } from './baseline'
import { auditLines } from './text'

export interface AuditFlags extends QuestionFlags, TableFlags, RunFlags, JsonFlag, ReportFlag {
  failOn?: Severity | 'none'
  baseline?: string
  all?: boolean
  advice?: boolean
  sarif?: string
  junit?: string
  project?: string
  db?: string
}

const MOST_IN_TITLE = 2

type Request = AuditRequest & UnderSettings & { acceptances: readonly Acceptance[] }

/** An audit that is ended from outside keeps the findings that it has. */
function supervisedAudit(files: readonly InputFile[], request: Request): Promise<Audit> {
  let soFar: (() => Audit) | undefined
  let noted = (found: Audit): Audit => ({ ...found, settings: request.settings })
  return supervise(
    files,
    request.options,
    (policy, options, onProgress) => {
      noted = notingSettings(policy, request)
      const asked = applySettings(policy, { ...request, options })
      return noted(audit(policy, asked, { onProgress, onStage: (stage) => (soFar = stage) }))
    },
    (unknown: Unknown) => noted(stoppedAudit(unknown, soFar?.())),
  )
}

async function withAdvice(files: readonly InputFile[], request: Request, found: Audit): Promise<Audit> {
  const { adviseOn } = await import('../../../operations/audit/advice')
  const advice = await supervise(
    files,
    request.options,
    (policy, options, onProgress) =>
      adviseOn(policy, applySettings(policy, { ...request, options }), found, onProgress),
    (): Advice => ({ cuts: [], switches: [], isComplete: false }),
  )
  return { ...found, advice }
}

function evidenceOf(
  files: readonly InputFile[],
  findings: Audit['findings'],
  options: RunOptions,
): Promise<ReturnType<typeof evidenceForAll>> {
  return supervise(
    files,
    options,
    (policy, remaining) => evidenceForAll(policy, findings, remaining),
    () => ({}),
  )
}

function jsonOf({ findings, undecided, ...rest }: JudgedAudit, counting: JudgedAudit['findings']): object {
  return {
    findings: findings.map((each) => ({ ...each, check: flagsOf(each.question), counts: counting.includes(each) })),
    undecided,
    gaps: [],
    ...rest,
  }
}

export async function runAudit(paths: string[], flags: AuditFlags): Promise<void> {
  const { project, db, sarif, junit, report = [], failOn = 'high' } = flags
  if (db !== undefined && project === undefined)
    throw new InputError('--db needs --project, to say where the audit goes.')
  const picture = report.find((path) => !/\.(html?|csv)$/i.test(path))
  if (picture !== undefined)
    throw new InputError(`--report ${picture}: the name must end in .html or .csv, which chooses the form.`)
  refuseClashes([...paths, ...(flags.baseline === undefined ? [] : [flags.baseline])], [sarif, junit, ...report])
  const write = reportWriter(flags, paths)
  const baseline = flags.baseline === undefined ? undefined : readBaseline(flags.baseline)
  const files = await readPolicyFiles(paths, flags)
  const records = project === undefined ? undefined : await import('../../../workbench/record-audit')
  const { marks = [], settings = {}, acceptances = [] } = records?.decisionsOf(project as string, db) ?? {}
  const options = optionsOf(flags)
  const request = { question: questionOf(flags), options, marks, settings, acceptances }

  let found = await supervisedAudit(files, request)
  const wasInterrupted = found.undecided.some(({ unknown }) => unknown.reason === 'cancelled')
  const wantsAdvice = flags.advice || report.some((path) => /\.html?$/i.test(path))
  if (wantsAdvice && !wasInterrupted) found = await withAdvice(files, request, found)
  const judged = judgeAudit(found, acceptances, baseline)
  const open = judged.findings.filter(isOpen)
  const news = open.filter(({ change }) => !baseline || change)
  const counting = news.filter(({ severity }) => failOn !== 'none' && isAtLeast(severity, failOn))
  const unknown = doubtIn(judged)
  const exitCode = counting.length > 0 ? EXIT.unsafe : unknown ? EXIT.unknown : EXIT.done
  // The answer is shown first, so that a file or a database that fails does not take it along.
  if (flags.json) printJson({ ...verdictFor(exitCode), unknown, ...jsonOf(judged, counting) })
  else printLines(auditLines(judged, counting, paths, policyKind(files), flags.all))

  await write?.(async () => {
    const { auditReport } = await import('../../../../shared/reports/audit-report')
    const evidence = await evidenceOf(files, wantsAdvice ? open.slice(0, FIRST_FINDINGS) : [], options)
    return auditReport({
      policy: namedInPart(paths, MOST_IN_TITLE),
      kind: policyKind(files),
      files: hashesAsGiven(files),
      audit: judged,
      evidence,
      time: Date.now(),
    })
  })
  if (sarif !== undefined || junit !== undefined) {
    const { auditJunit, auditSarif } = await import('./ci-reports')
    if (junit !== undefined) writeReport(junit, auditJunit(judged, counting, paths))
    if (sarif !== undefined) writeReport(sarif, auditSarif(judged, news, await evidenceOf(files, news, options), files))
  }
  if (records) {
    // An audit of some sources, or of a what-if, would stand in the history for the whole policy as it is.
    const isWhole = onlyRepeats(request.question, settings)
    await records.recordAudit(
      { project: project as string, db, files, kind: policyKind(files) },
      isWhole ? { audit: found, marks, settings } : undefined,
    )
    printError(
      isWhole
        ? `Recorded in the project ${project}.`
        : `The policy is in the project ${project}. A narrowed audit is not recorded, nor one with other settings than the project's.`,
    )
  }
  process.exitCode = exitCode
}
