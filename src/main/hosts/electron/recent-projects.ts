import { mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { dirname } from 'node:path'
import { z } from 'zod'
import type { Bridge } from '../../../shared/api/bridge'
import { ask } from './ask'

const SHOWN = 10
/** More than are shown, since some may be deleted or in another database. */
const KEPT = 30

/** Every database has a project 1, so the time of creation is part of a project's identity. */
const visits = z.array(z.object({ id: z.int(), createdAt: z.number() }))
type Visit = z.infer<typeof visits>[number]

export interface RecentProject {
  id: number
  name: string
}

/** The projects that were last on screen. The list is a convenience: losing its file stops nothing. */
export class RecentProjects {
  private visits: Visit[]

  constructor(
    private readonly bridge: Bridge,
    private readonly path: string,
  ) {
    try {
      this.visits = visits.parse(JSON.parse(readFileSync(path, 'utf8')))
    } catch {
      this.visits = []
    }
  }

  /** Notes the project that the page's address is in, if any. */
  async visit(url: string): Promise<void> {
    const id = Number(/#\/projects\/(\d+)/.exec(url)?.[1])
    const project = id ? await this.find(id) : undefined
    if (!project) return
    const { createdAt } = project
    const others = this.visits.filter((visit) => visit.id !== id || visit.createdAt !== createdAt)
    this.keep([{ id, createdAt }, ...others].slice(0, KEPT))
  }

  clear(): void {
    this.keep([])
  }

  /** Latest first, under their present names. */
  async list(): Promise<RecentProject[]> {
    const found: RecentProject[] = []
    for (const { id, createdAt } of this.visits) {
      const project = await this.find(id)
      if (project?.createdAt === createdAt && found.push({ id, name: project.name }) === SHOWN) break
    }
    return found
  }

  private find(projectId: number) {
    return ask(this.bridge, 'projects.get', { projectId }).catch(() => undefined)
  }

  private keep(latest: Visit[]): void {
    if (JSON.stringify(latest) === JSON.stringify(this.visits)) return
    this.visits = latest
    try {
      mkdirSync(dirname(this.path), { recursive: true })
      writeFileSync(this.path, JSON.stringify(latest))
    } catch (error) {
      console.error(`The recent projects were not saved: ${(error as Error).message}`)
    }
  }
}
