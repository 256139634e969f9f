import type { Project } from '../../../shared/api/records'
import type { Source } from '../../../shared/language/span'

/** Text that had not reached the database when its window closed. */
export interface Backup {
  sources: Source[]
  /** The digest of the revision that it was edited from. */
  base?: string
}

// Several databases can share an address, and each has a project 1.
function keyOf({ id, createdAt }: Project): string {
  return `unsaved/${id}/${createdAt}`
}

export function readBackup(project: Project): Backup | undefined {
  try {
    const backup: Backup | null = JSON.parse(localStorage.getItem(keyOf(project)) ?? 'null')
    return Array.isArray(backup?.sources) ? backup : undefined
  } catch {
    return undefined
  }
}

/** With no backup, removes it. Says whether it worked: the browser's storage holds a few megabytes. */
export function writeBackup(project: Project, backup: Backup | undefined): boolean {
  try {
    localStorage.removeItem(keyOf(project))
    if (backup) localStorage.setItem(keyOf(project), JSON.stringify(backup))
    return true
  } catch {
    return false
  }
}
