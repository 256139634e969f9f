import type { SnapshotContents } from '../../../../shared/families/selinux/queries'
import { groupBy } from '../../collections'
import type { PolicyDb } from '../binary/policy-db'
import { printContext, usualContexts } from '../rules/contexts'
import { parseSnapshot } from './snapshot'

/** The contexts that a question can start from, by type and then the most usual first. */
export function startContexts(db: PolicyDb): string[] {
  return db.types.all
    .filter(({ isAttribute }) => !isAttribute)
    .sort((a, b) => (a.name < b.name ? -1 : 1))
    .flatMap(({ value }) => usualContexts(db, value).map((context) => printContext(db, context)))
}

export function snapshotContents(db: PolicyDb, text: string): SnapshotContents {
  const { processes, files, warnings, gaps } = parseSnapshot(db, text)
  const byContext = groupBy(processes, ({ context }) => printContext(db, context))
  return {
    contexts: [...byContext].map(([context, running]) => ({ context, processes: running.map(({ name }) => name) })),
    files: files?.length,
    warnings: [...warnings, ...gaps.map(({ what }) => what)],
  }
}
