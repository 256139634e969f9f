// A file that lacks a section may have been cut short, or the section may be kept elsewhere.

import type { Gap } from '../../../shared/api/gaps'
import type { ArbacFile } from './syntax'

/** Losing a role helps only where some rule asks that it is not held. */
function rewardsRevoking({ canAssign, exclusions }: ArbacFile): boolean {
  let isNegated = exclusions.length > 0
  canAssign.forEach(({ condition }) => {
    isNegated ||= condition.some((literal) => literal < 0)
  })
  return isNegated
}

export function missingSections(file: ArbacFile): { warnings: string[]; gaps: Gap[] } {
  const absent = ['UA', 'CR', 'CA'].filter((section) => !file.sections.has(section))
  const matters = (section: string): boolean => section !== 'CR' || rewardsRevoking(file)
  const what = (section: string): string => `The file has no ${section} section, which is read as an empty one.`
  return {
    warnings: absent.filter((section) => !matters(section)).map(what),
    gaps: absent.filter(matters).map((section) => ({
      id: `section:${section}`,
      what: what(section),
      remedy: `Add the section${section === 'UA' ? ', or a table of who holds which role' : ''}. If it is empty, write \`${section} ;\`.`,
    })),
  }
}
