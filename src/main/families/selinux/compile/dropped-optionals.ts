// secilc leaves out a whole `optional` that names anything unknown, and says so only when asked.

import { basename } from 'node:path'
import type { Gap } from '../../../../shared/api/gaps'
import { positionOf, type Source, textOf } from '../../../../shared/language/span'
import { digestOf } from '../../../input/digest'
import { groupBy } from '../../collections'
import { listed } from '../rules/wording'
import { type Item, itemsOf, type List, parseLists } from '../source-text/lists'
import { placeIn } from './run-compiler'

const MOST_NAMED = 5
const AS_CIL = / \(as CIL\)$/
/** These allow nothing and label no process. */
const IDLE = /^(dontauditx?|auditallowx?|neverallowx?|filecon)$/

function optionalsIn(item: Item): List[] {
  if (typeof item === 'string') return []
  return [...(item.items[0] === 'optional' ? [item] : []), ...item.items.flatMap(optionalsIn)]
}

function isIdle(statement: Item): boolean {
  const [keyword, first, ...rest] = itemsOf(statement)
  if (keyword === 'optional') return rest.every(isIdle)
  // This is how a module's `require` is written in CIL.
  if (keyword === 'typeattributeset') return first === 'cil_gen_require'
  return typeof keyword === 'string' && IDLE.test(keyword)
}

/** The text of each block that may grant, by its line. A line that is not understood stands for the whole file. */
function blocksThatMayGrant(source: Source, lines: ReadonlySet<number>): [line: number, text: string][] {
  const blocks = groupBy(parseLists(source).flatMap(optionalsIn), (block) => positionOf(block).line)
  return [...lines]
    .filter((line) => !blocks.get(line)?.every(isIdle))
    .map((line) => [line, blocks.get(line)?.map(textOf).join('') ?? source.text])
}

/** A gap for each module that was added to a compiled policy, and lost a block that the real system may keep. */
export function droppedOptionals(log: string, sources: readonly Source[]): Gap[] {
  const places = log.split('\n').flatMap((line) => (line.startsWith('Disabling optional') && placeIn(line)) || [])
  return [...groupBy(places, ({ input }) => sources[input])].flatMap(([source, own]) => {
    const blocks = source ? blocksThatMayGrant(source, new Set(own.map(({ line }) => line))) : []
    if (!source || blocks.length === 0) return []
    const named = blocks.map(([line]) => `${source.name}:${line}`)
    return {
      id: `optional:${basename(source.name).replace(AS_CIL, '')}`,
      what: `Optional blocks are left out, since they name what the compiled policy lacks: ${listed(named, 'and', MOST_NAMED)}. A module store may have attributes that its compiled policy has lost.`,
      remedy: "Open the module together with the policy's own sources or modules.",
      digest: digestOf(blocks.map(([, text]) => text)),
    }
  })
}
