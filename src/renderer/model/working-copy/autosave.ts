import type { Project, Revision } from '../../../shared/api/records'
import type { Source } from '../../../shared/language/span'
import { call } from '../../api/client'
import { writeBackup } from './backup'
import type { Subject } from './subject'

const PAUSE_MS = 700
const RETRY_MS = 3000
/** Saves replace one another for so long; then a new revision is begun. */
const LONGEST_REVISION_MS = 15 * 60_000

/** Keeps the project's latest revision equal to the text, without a revision for each keystroke. */
export class Autosave {
  /** The text that is yet to be saved. */
  unsaved?: readonly Source[]
  error?: Error
  /** The newest revision that this knows of. A newer one was made elsewhere. */
  newestId: number
  private own?: { id: number; since: number }
  private timer?: number
  private saving?: Promise<void>

  constructor(
    private readonly project: Project,
    private readonly channel: Subject['saveChannel'],
    public revision: Revision | null,
    private readonly onChange: () => void,
  ) {
    this.newestId = revision?.id ?? 0
  }

  change(sources: readonly Source[]): void {
    this.unsaved = sources
    this.saveAfter(PAUSE_MS)
  }

  /** Resolves when all is saved or a save has failed. */
  flush(): Promise<void> {
    clearTimeout(this.timer)
    this.saving ??= this.saveAll().finally(() => {
      this.saving = undefined
    })
    return this.saving
  }

  /** Saves, and keeps that revision: the next edit begins another. */
  async keep(): Promise<void> {
    await this.flush()
    this.own = undefined
  }

  /** Copies unsaved text to the browser's storage at once, and says whether nothing is at risk. */
  backUp(): boolean {
    return !this.unsaved || writeBackup(this.project, { sources: [...this.unsaved], base: this.revision?.digest })
  }

  private saveAfter(milliseconds: number): void {
    clearTimeout(this.timer)
    this.timer = window.setTimeout(() => this.flush(), milliseconds)
  }

  private async saveAll(): Promise<void> {
    while (this.unsaved) {
      const sources = this.unsaved
      const own = this.own && Date.now() - this.own.since < LONGEST_REVISION_MS ? this.own : undefined
      try {
        const { revision, isOwn } = await call(this.channel, {
          projectId: this.project.id,
          sources: [...sources],
          replaces: own?.id,
        })
        const since = own && revision.number === this.revision?.number ? own.since : Date.now()
        this.own = isOwn ? { id: revision.id, since } : undefined
        this.revision = revision
        this.newestId = Math.max(this.newestId, revision.id)
        this.error = undefined
        if (this.unsaved === sources) this.unsaved = undefined
        writeBackup(this.project, undefined)
      } catch (error) {
        this.error = error as Error
        this.saveAfter(RETRY_MS)
        return
      } finally {
        this.backUp()
        this.onChange()
      }
    }
  }
}
