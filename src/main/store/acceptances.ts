import type { Acceptance, Audit } from '../../shared/api/audit'
import { unpackJson } from './packed-json'
import type { Database } from './sqlite'

type Row = Pick<Acceptance, 'id' | 'reason' | 'createdAt'> & { finding: string }

/** The findings that a project's users have accepted. */
export class Acceptances {
  constructor(private readonly database: Database) {}

  list(projectId: number): Acceptance[] {
    return this.stored(projectId).map((acceptance) => this.withCost(projectId, acceptance))
  }

  add(projectId: number, { id, reason, createdAt, ...finding }: Acceptance): void {
    this.database
      .prepare(
        'INSERT OR REPLACE INTO acceptances (project_id, finding_id, reason, created_at, finding) VALUES (?, ?, ?, ?, ?)',
      )
      .run(projectId, id, reason, createdAt, JSON.stringify(finding))
  }

  remove(projectId: number, findingId: string): void {
    this.database.prepare('DELETE FROM acceptances WHERE project_id = ? AND finding_id = ?').run(projectId, findingId)
  }

  /** Call this before an audit is replaced, which may be the only record of what an older acceptance cost. */
  keepCosts(projectId: number): void {
    for (const acceptance of this.stored(projectId).filter(({ steps }) => steps === undefined))
      this.add(projectId, this.withCost(projectId, acceptance))
  }

  private stored(projectId: number): Acceptance[] {
    const query =
      'SELECT finding_id AS id, reason, created_at AS createdAt, finding FROM acceptances WHERE project_id = ? ORDER BY 3, 1'
    return this.database
      .prepare<[number], Row>(query)
      .all(projectId)
      .map(({ finding, ...row }) => ({ ...JSON.parse(finding), ...row }))
  }

  /** One of format 2 does not say what its finding cost, and so could not lapse when that falls. The audit of its day does. */
  private withCost(projectId: number, acceptance: Acceptance): Acceptance {
    if (acceptance.steps !== undefined) return acceptance
    const query = `
      SELECT json_gzip AS packed FROM audits JOIN revisions ON revision_id = id
      WHERE project_id = ? AND audits.created_at <= ? ORDER BY audits.created_at DESC`
    const { id, sources, createdAt } = acceptance
    for (const { packed } of this.database.prepare<number[], { packed: Buffer }>(query).all(projectId, createdAt)) {
      const finding = unpackJson<Audit>(packed).findings.find(
        (each) => each.id === id && each.sources[0] === sources[0],
      )
      if (finding) return { ...acceptance, steps: finding.steps, exploits: finding.exploits, victims: finding.victims }
    }
    return acceptance
  }
}
