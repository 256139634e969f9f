import type { UseQueryResult } from '@tanstack/react-query'
import { useEffect, useSyncExternalStore } from 'react'
import type { Project, RevisionSource } from '../../../shared/api/records'
import type { Source } from '../../../shared/language/span'
import { useFixed } from '../../api/hooks'
import { type Backup, readBackup, writeBackup } from './backup'
import { SUBJECTS, type Subject } from './subject'
import { WorkingCopy } from './working-copy'

const copies = new Map<number, WorkingCopy>()
/** Unsaved text from an earlier window, for a project that has changed since. */
const strays = new Map<number, Backup>()
const listeners = new Set<() => void>()
let changes = 0

function announce(): void {
  changes++
  for (const listener of listeners) listener()
}

function subscribe(listener: () => void): () => void {
  listeners.add(listener)
  return () => listeners.delete(listener)
}

/** Says whether all that is unsaved has a backup. */
function rescue(): boolean {
  const backedUp = [...copies.values()].map(({ autosave }) => {
    void autosave.flush()
    return autosave.backUp()
  })
  return backedUp.every(Boolean)
}

document.addEventListener('visibilitychange', () => document.hidden && rescue())
window.addEventListener('beforeunload', (event) => {
  const isBackedUp = rescue()
  const isUnsaved = [...copies.values()].some(({ autosave }) => autosave.unsaved)
  // A browser keeps the backup for one address, and the next start may get another port. Electron's never changes.
  if (isUnsaved && !(isBackedUp && window.leakpath)) event.preventDefault()
})

function open(project: Project, subject: Subject, sources: readonly Source[]): WorkingCopy {
  const copy = new WorkingCopy(project, subject, sources, announce)
  copies.set(project.id, copy)
  return copy
}

/** Picks up what an earlier window left unsaved. */
function recover(project: Project, copy: WorkingCopy): void {
  const backup = readBackup(project)
  if (!backup || copy.autosave.unsaved) return
  const isSaved = JSON.stringify(backup.sources) === JSON.stringify(copy.sources)
  if (isSaved) writeBackup(project, undefined)
  else if (backup.base === project.revision?.digest) copy.restore(backup.sources)
  else {
    strays.set(project.id, backup)
    announce()
  }
}

function isText(sources: readonly RevisionSource[]): sources is Source[] {
  return sources.every(({ text }) => text !== null)
}

/** What is not yet in the database, for a notice on any screen. */
export function useUnsaved(project: Project): { copy?: WorkingCopy; stray?: Backup; dismissStray(): void } {
  useSyncExternalStore(subscribe, () => changes)
  const dismissStray = (): void => {
    strays.delete(project.id)
    if (!copies.get(project.id)?.autosave.unsaved) writeBackup(project, undefined)
    announce()
  }
  return { copy: copies.get(project.id), stray: strays.get(project.id), dismissStray }
}

/** Neither, where there is no revision, or it is an imported policy or too large for the editor. */
export interface Editing {
  copy?: WorkingCopy
  /** The text, while it is on its way. */
  pending?: UseQueryResult<unknown>
}

/** The project's model, or its added steps, as it is being edited. A revision made elsewhere takes its place, once all is saved. */
export function useWorkingCopy(project: Project, of: keyof typeof SUBJECTS = 'model'): Editing {
  useSyncExternalStore(subscribe, () => changes)
  const { id, revision } = project
  const subject = SUBJECTS[of]
  const known = copies.get(id)
  const current =
    known?.subject === subject && (known.autosave.unsaved || (revision?.id ?? 0) <= known.autosave.newestId)
      ? known
      : undefined
  const names = revision ? subject.filesOf(revision) : []
  const isEditable = names.length > 0
  const query = useFixed('revisions.sources', { revisionId: revision?.id ?? 0 }, { enabled: isEditable && !current })
  const data = query.data?.filter(({ name }) => names.includes(name))
  const copy = current ?? (isEditable && data && isText(data) ? open(project, subject, data) : undefined)
  // biome-ignore lint/correctness/useExhaustiveDependencies: once for each copy and screen, not at each save
  useEffect(() => {
    if (copy) recover(project, copy)
    // Other screens ask about the latest revision, so it is brought up to date on leaving.
    return () => void copy?.autosave.flush()
  }, [copy])
  return { copy, pending: !copy && isEditable && !data ? query : undefined }
}
