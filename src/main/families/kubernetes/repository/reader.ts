// Opens manifests by the layouts that came with them, if any did.

import { isAssumed } from '../../../../shared/api/gaps'
import { InputError } from '../../../../shared/api/input-error'
import { isLayout, LAYOUT_FILE, originOf } from '../../../../shared/families/made-files'
import { inWords } from '../../../../shared/reports/words'
import { distinct } from '../../collections'
import type { Part, Reader } from '../../family'
import type { Policy } from '../../policy'
import type { Rulebook } from '../../rulebook'
import { reader as ofOneCluster } from '../kubernetes-policy'
import { isUnread } from '../manifests/unread-gaps'
import { attempt } from './alternatives/fitting'
import { policyOver } from './alternatives/policy'
import { printLayout, type Unit, unitsIn } from './layout'

/** Places lead to the user's file, and a fix says where its patch is against text that is in no file. */
function withRenderedFiles(policy: Policy): Policy {
  const rulebook = (): Rulebook => {
    const book = policy.rulebook()
    const remedy: Rulebook['remedy'] = (cuts, locate) => {
      const made = book.remedy?.(cuts, locate)
      // A file that two overlays read is edited once.
      const edits = [...new Map(made?.edits?.map((edit) => [JSON.stringify(edit), edit])).values()]
      const rendered = distinct(edits.map(({ file }) => file).filter((file) => originOf(file) !== file))
      const note = `The patch changes rendered text, which is in no file, so it cannot be applied as it is. Make that change in ${inWords(rendered.map(originOf))}, or in the values or patches that it is rendered with.`
      return made?.edits
        ? { ...made, edits, notes: [...(made.notes ?? []), ...(rendered.length > 0 ? [note] : [])] }
        : made
    }
    return Object.assign(Object.create(book), { remedy })
  }
  const locate: Policy['locate'] = (cut) => {
    const span = policy.locate?.(cut)
    const name = span && originOf(span.source.name)
    return name === undefined || name === span?.source.name ? span : { source: { name, text: '' }, start: 0, end: 0 }
  }
  return Object.assign(Object.create(policy), { rulebook, locate })
}

/** A start or a target that the manifests do not name may be in what was not read, and is then no misspelling. */
function withUnreadNames(policy: Policy): Policy {
  const check: Policy['check'] = (question, engine) => {
    const result = attempt(() => policy.check(question, engine))
    if (!(result instanceof InputError)) return result
    const unread = policy.info().gaps?.filter((gap) => isUnread(gap) && !isAssumed(gap, question.assume)) ?? []
    const wider = unread.length > 0 ? policy.rulebook().afterFix?.(question) : undefined
    if (!wider || wider === question) throw result
    const found = policy.check(wider, engine)
    return { ...found, warnings: [result.message, ...(found.warnings ?? [])] }
  }
  return Object.assign(Object.create(policy), { check })
}

/** Where several folders are given, a unit's name begins with its folder's. */
function unitsOf(layouts: readonly Part[]): Unit[] {
  return layouts.flatMap(({ file, text }) => {
    const start = layouts.length > 1 ? file.name.slice(0, -LAYOUT_FILE.length) : ''
    return unitsIn({ name: file.name, text }).map((unit) => ({
      ...{ ...unit, name: start + unit.name, rivals: unit.rivals.map((name) => start + name) },
      guesses: unit.guesses?.map((name) => start + name),
    }))
  })
}

export const reader: Reader = {
  open(parts, steps) {
    const layouts = parts.filter(({ file }) => isLayout(file.name))
    const [first] = layouts
    if (!first) return ofOneCluster.open(parts, steps)
    const units = unitsOf(layouts)
    const filesOf = (some: readonly Unit[]): Set<string> =>
      new Set(some.flatMap(({ pieces }) => pieces.map(({ file }) => file)))
    const laidOut = filesOf(units)
    const partsFor = (some: readonly Unit[]): Part[] => {
      const own = filesOf(some)
      const files = parts.filter(({ file: { name } }) => !isLayout(name) && (own.has(name) || !laidOut.has(name)))
      return [...files, { ...first, file: { ...first.file, name: LAYOUT_FILE }, text: printLayout(some) }]
    }
    if (units.every(({ rivals, extra }) => rivals.length === 0 && extra === undefined))
      return withUnreadNames(withRenderedFiles(ofOneCluster.open(partsFor(units), steps)))
    const open = (some: readonly Unit[]): Policy => ofOneCluster.open(partsFor(some), steps)
    return withUnreadNames(withRenderedFiles(policyOver(units, open)))
  },
}
