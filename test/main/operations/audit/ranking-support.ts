import { expect } from 'vitest'
import { audit } from '../../../../src/main/operations/audit/audit'
import { openPolicy } from '../../../../src/main/operations/open/open-policy'
import { SharedBudget } from '../../../../src/main/operations/shared-budget'
import { DEFAULT_OPTIONS } from '../../../../src/shared/api/question'
import { effortOf, exposuresByFinding } from '../../../../src/shared/audit/exposures'

const options = { ...DEFAULT_OPTIONS, timeoutSeconds: 280 }

/** Audits a file, and checks what holds of any ranking. */
export async function ranked(file, request = {}) {
  const policy = await openPolicy([file])
  const result = audit(policy, { question: {}, options, ...request })
  const { findings, exposures, undecided } = result
  expect(undecided).toEqual([])
  expect(new Set(findings.map(({ id }) => id)).size).toBe(findings.length)
  const open = findings.filter(({ expected }) => !expected)
  expect(findings.slice(0, open.length)).toEqual(open)
  const shown = new Set([...exposuresByFinding(result).values()].flat())
  expect(exposures.filter((each) => !shown.has(each))).toEqual([])
  for (const finding of findings) {
    const { verdict, witness, exploits, victims } = new SharedBudget(options).decide(policy, finding.question)
    expect(verdict, finding.title).toBe('unsafe')
    expect(effortOf({ steps: witness.length, exploits, victims }), finding.title).toEqual(effortOf(finding))
  }
  return {
    ...result,
    open: open.map(({ title }) => title),
    expected: findings.slice(open.length).map(({ title, expected }) => `${title} ${expected}`),
  }
}

/** What must not depend on the order of a file. */
export function presented({ findings }) {
  return findings.map(({ id, title, sources, expected, leadsTo }) => ({ id, title, sources, expected, leadsTo }))
}
