import { InputError } from '../../../shared/api/input-error'
import { acceptanceOf, withoutFinding } from '../../../shared/audit/acceptances'
import { requireAudit, storedAudit } from '../stored-audit'
import { type Service, writing } from './service'

export const acceptanceHandlers: Pick<Service<'audits'>, 'audits.accept' | 'audits.reopen'> = {
  'audits.accept': writing(({ revisionId, findingId, reason }, { store }) => {
    const audit = requireAudit(store, revisionId)
    const finding = [...audit.findings, ...(audit.byDesign ?? [])].find(({ id }) => id === findingId)
    if (!finding) throw new InputError('The audit has no such finding.')
    if (reason.trim() === '') throw new InputError('Say why the finding is accepted.')
    const { projectId } = store.revisions.get(revisionId)
    store.acceptances.add(projectId, acceptanceOf(audit, finding, reason.trim(), Date.now()))
    // A plan that works on this finding is worked out again without it.
    const record = store.audits.get(revisionId)
    if (
      record?.audit.advice?.plan?.some(({ effect }) => [...effect.closes, ...effect.removesCauseOf].includes(findingId))
    )
      store.audits.save(revisionId, { ...record, audit: { ...record.audit, advice: undefined } })
  }),
  'audits.reopen': writing(({ projectId, findingId, revisionId }, { store }) =>
    store.transaction(() => {
      store.acceptances.remove(projectId, findingId)
      // The finding may have been accepted under other ids, as part of findings that have been regrouped since.
      const shown = revisionId ?? store.revisions.latest(projectId)?.id
      const audit = shown === undefined ? undefined : storedAudit(store, shown)
      const ids = audit?.findings.find(({ id }) => id === findingId)?.accepted?.ids ?? []
      for (const acceptance of store.acceptances.list(projectId).filter(({ id }) => ids.includes(id))) {
        const rest = audit && withoutFinding(acceptance, audit, findingId)
        if (rest) store.acceptances.add(projectId, rest)
        else store.acceptances.remove(projectId, acceptance.id)
      }
    }),
  ),
}
