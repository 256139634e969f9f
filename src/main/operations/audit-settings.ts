// Puts a project's audit settings to one revision, which may lack what an earlier one had.

import type { Audit } from '../../shared/api/audit'
import type { Question } from '../../shared/api/question'
import { filterSwitches, settingsIn, withSettings } from '../../shared/families/audit-settings'
import { inWords } from '../../shared/reports/words'
import type { Policy } from '../families/policy'

export interface UnderSettings {
  readonly question: Question
  /** A project's audit settings. What the question says wins. */
  readonly settings?: Question
}

function fitted(policy: Policy, settings: Question): { question: Question; lacking: string[] } {
  const lacking: string[] = []
  const question = filterSwitches(settingsIn(policy.kind, settings), (name) => {
    const isThere = policy.hasSwitch?.(name) ?? false
    if (!isThere) lacking.push(name)
    return isThere
  })
  return { question, lacking }
}

/** The request with those of its settings that fit the policy put into its question. */
export function applySettings<Request extends UnderSettings>(
  policy: Policy,
  { settings = {}, ...request }: Request,
): Omit<Request, 'settings'> {
  return { ...request, question: withSettings(request.question, fitted(policy, settings).question) }
}

/** Has an audit say which settings it was made under, and which of them the policy lacks. */
export function notingSettings(policy: Policy, { settings = {} }: UnderSettings): (audit: Audit) => Audit {
  if (Object.keys(settings).length === 0) return (audit) => audit
  const { lacking } = fitted(policy, settings)
  const warnings =
    lacking.length > 0 ? [`Set in the project’s audit settings, but not in this policy: ${inWords(lacking)}.`] : []
  return (audit) => ({ ...audit, settings, warnings: [...audit.warnings, ...warnings] })
}

/** Throws for a bad value. A switch that the project has already may stay, for the revisions that have it. */
export function vetSettings(policy: Policy, { settings, before }: { settings: Question; before: Question }): void {
  const isOld = (name: string, field: keyof Question): boolean => Object.hasOwn(Object(before[field]), name)
  policy.actors?.(filterSwitches(settings, (name, field) => !isOld(name, field)))
}
