// The documents of a file, as kubectl reads them. What it and the standard would read differently is refused.

import { InputError } from '../../../../shared/api/input-error'
import { LARGE_FILE_MB } from '../../../../shared/api/limits'
import type { Source, Span } from '../../../../shared/language/span'
import { collectGarbageSooner } from '../../../input/heap'
import { TreeBuilder } from './builder'
import { BATCH_LENGTH, parseDocument, parseTogether } from './events'
import { type Part, partsOf } from './parts'
import type { YamlNode } from './tree'

export { childrenOf, type Mapping, type Scalar, type Sequence, type YamlNode } from './tree'

/** Is told of a document that cannot be read. The others are then still read. */
export type OnFault = (fault: InputError, document: Span) => void

/** The sources that have been read to their end, and have no alias. */
const unaliased = new WeakSet<Source>()

/** Runs of short YAML documents, and each other part alone. */
function* groupsOf(parts: Iterable<Part>): Generator<Part[]> {
  let group: Part[] = []
  for (const part of parts) {
    const [first] = group
    if (first && (first.kind !== 'yaml' || part.kind !== 'yaml' || part.end - first.start > BATCH_LENGTH)) {
      yield group
      group = []
    }
    group.push(part)
  }
  if (group.length > 0) yield group
}

function buildTogether(builder: TreeBuilder, { text }: Source, group: readonly Part[]): YamlNode[] | undefined {
  const [{ start }, { end }] = [group[0] as Part, group.at(-1) as Part]
  const parsed = group.length > 1 ? parseTogether(start, text.slice(start, end)) : undefined
  const { aliased } = builder
  try {
    return parsed && builder.build(parsed)
  } catch (error) {
    if (!(error instanceof InputError)) throw error
    builder.aliased = aliased
    return undefined
  }
}

function* documentsIn(builder: TreeBuilder, source: Source, part: Part): Generator<YamlNode> {
  if ('fault' in part && part.fault) throw part.fault
  if (part.kind === 'json') yield* part.documents
  if (part.kind === 'yaml')
    for (const parsed of parseDocument(source, part.start, part.end)) yield* builder.build(parsed)
}

/** Without `onFault`, throws an `InputError` with file and line. Empty documents are null scalars. */
export function* documentsOf(source: Source, onFault?: OnFault, parts = partsOf(source)): Generator<YamlNode> {
  if (source.text.length >= LARGE_FILE_MB * 2 ** 20) collectGarbageSooner()
  const builder = new TreeBuilder(source)
  for (const group of groupsOf(parts)) {
    const together = buildTogether(builder, source, group)
    if (together) yield* together
    for (const part of together ? [] : group) {
      try {
        yield* documentsIn(builder, source, part)
      } catch (error) {
        if (!onFault || !(error instanceof InputError)) throw error
        onFault(error, { source, start: part.start, end: part.end })
      }
    }
  }
  if (builder.aliased === 0) unaliased.add(source)
}

/** Whether each object of the source is known to mean the same when it is parsed without the rest. */
export function hasNoAliases(source: Source): boolean {
  return unaliased.has(source)
}
