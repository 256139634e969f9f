import { InputError } from '../../../../shared/api/input-error'
import { hasTarget } from '../../../../shared/api/question'
import { defaultName, type SuiteQuestion } from '../../../../shared/api/saved-question'
import type { InputFile } from '../../../input/file'
import { readFile } from '../../../input/read-files'
import { policyKind } from '../../../operations/open/open-policy'
import { assumedInProject } from '../answering'
import { refuseClashes, writeReport } from '../ci/write-report'
import { givenOptions, type JsonFlag, type RunFlags } from '../flags'
import { readPolicyFiles, type TableFlags } from '../table-flags'
import { printError, printJson, printLines } from '../terminal'
import { junitReport } from './junit'
import { exitCodeOf, type Outcome, type SuiteRun, statusOf, tally } from './outcome'
import { readSuite } from './read-suite'
import { runSuite } from './run'
import { sarifReport } from './sarif'
import { closingLines, outcomeLines } from './text'

export interface SuiteFlags extends RunFlags, TableFlags, JsonFlag {
  assume?: string[]
  junit?: string
  sarif?: string
  sarifPerRule?: boolean
  project?: string
  db?: string
}

function jsonOf({ suite, policy, outcomes }: SuiteRun): object {
  const questions = outcomes.map((outcome) => {
    const { entry, result, error } = outcome
    const { name, line, expected, question } = entry
    return { name, line, expected, status: statusOf(outcome), question, ...result, graph: undefined, error }
  })
  return { suite, policy, counts: tally(outcomes), questions }
}

async function record(project: string, db: string | undefined, files: InputFile[], all: Outcome[]): Promise<void> {
  const { recordRuns } = await import('../../../workbench/record-run')
  const runs = all
    .filter((outcome) => outcome.result !== undefined)
    .map((run) => ({ ...run, asked: run.entry.question }))
  // A run that was stopped may not have found out which leak its question means.
  const questions = runs
    .filter(({ result: { question } }) => hasTarget(question))
    .map(({ entry, result: { question } }): SuiteQuestion => {
      if (entry.question.only) return entry
      const isUnnamed = entry.name === defaultName(entry.question)
      return {
        ...entry,
        question: { ...question, assume: entry.question.assume },
        name: isUnnamed ? defaultName(question) : entry.name,
      }
    })
  await recordRuns({ project, db, files, kind: policyKind(files), runs, questions })
  printError(`Recorded in the project ${project}.`)
}

export async function checkSuite(suitePath: string, paths: string[], flags: SuiteFlags): Promise<void> {
  const { json, junit, sarif, project, db } = flags
  const suiteFile = readFile(suitePath)
  const suite = readSuite(suiteFile)
  const policy = paths.length > 0 ? paths : suite.policy
  if (policy.length === 0)
    throw new InputError(`Name the policy: as an argument, or in ${suitePath} as \`policy FILE\`.`)
  refuseClashes([suitePath, ...policy], [junit, sarif])

  const files = await readPolicyFiles(policy, flags)
  const outcomes = await runSuite(files, suite.questions, {
    overrides: givenOptions(flags),
    assume: [...(flags.assume ?? []), ...(await assumedInProject(flags))],
    forProject: project !== undefined,
    onOutcome: (outcome) => json || printLines(outcomeLines(outcome)),
  })
  const run = { suite: suitePath, policy, outcomes }
  if (json) printJson(jsonOf(run))
  else printLines(closingLines(run))
  if (junit !== undefined) writeReport(junit, junitReport(run))
  if (sarif !== undefined) writeReport(sarif, await sarifReport(suiteFile, files, outcomes, flags.sarifPerRule))
  if (project !== undefined) await record(project, db, files, outcomes)
  process.exitCode = exitCodeOf(outcomes)
}
