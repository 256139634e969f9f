import { createHash } from 'node:crypto'
import { isAbsolute, relative, sep } from 'node:path'
import { pathToFileURL } from 'node:url'
import { version } from '../../../../../package.json'
import { questionIdentity } from '../../../../shared/api/question-identity'
import type { WitnessStep } from '../../../../shared/api/result'
import { stepTitle } from '../reports/check'
import { complaint, type Outcome, type SuiteRun, statusOf } from './outcome'

const RULES = {
  unsafe: ['unexpected-leak', 'error', 'A question that should be safe has a leak.'],
  safe: ['expected-path-closed', 'error', 'A path that should be open is proved closed.'],
  unknown: ['undecided', 'warning', 'A question was neither proved safe nor shown to leak.'],
  error: ['bad-question', 'error', 'A question does not fit the policy.'],
} as const

/** Relative to the working folder where it can be, which is how code scanning finds a file in a repository. */
function uriOf(path: string): string {
  const near = relative('.', path)
  const parts = near.split(sep)
  return parts[0] === '..' || isAbsolute(near) ? pathToFileURL(path).href : parts.map(encodeURIComponent).join('/')
}

/** In a SARIF message, brackets make links and braces make placeholders. */
function message(text: string): { text: string } {
  return { text: text.replace(/[[\]\\]/g, '\\$&').replace(/[{}]/g, '$&$&') }
}

function codeFlow(witness: readonly WitnessStep[], physicalLocation: object): object {
  const locations = witness.map((step) => ({
    location: { physicalLocation, message: message([stepTitle(step), ...step.because].join('\n')) },
  }))
  return { threadFlows: [{ locations }] }
}

function resultOf(outcome: Outcome, uri: string): object {
  const { entry, result } = outcome
  const [ruleId, level] = RULES[result?.verdict ?? 'error']
  const physicalLocation = { artifactLocation: { uri }, region: { startLine: entry.line } }
  return {
    ruleId,
    level,
    message: message(`${entry.name}: ${complaint(outcome)}`),
    locations: [{ physicalLocation }],
    ...(result?.witness?.length && { codeFlows: [codeFlow(result.witness, physicalLocation)] }),
    partialFingerprints: { 'question/v1': createHash('sha256').update(questionIdentity(entry.question)).digest('hex') },
  }
}

/** SARIF 2.1.0, with a result for each question that did not pass. */
export function sarifReport({ suite, policy, outcomes }: SuiteRun): string {
  const rules = Object.values(RULES).map(([id, level, text]) => ({
    id,
    shortDescription: { text },
    defaultConfiguration: { level },
  }))
  const run = {
    tool: { driver: { name: 'Leakpath', version, rules } },
    artifacts: [...new Set(policy.map(uriOf))].map((uri) => ({ location: { uri }, roles: ['analysisTarget'] })),
    results: outcomes.filter((each) => statusOf(each) !== 'passed').map((each) => resultOf(each, uriOf(suite))),
  }
  const log = { $schema: 'https://json.schemastore.org/sarif-2.1.0.json', version: '2.1.0', runs: [run] }
  return `${JSON.stringify(log, null, 2)}\n`
}
