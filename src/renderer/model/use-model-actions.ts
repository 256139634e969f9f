import { type UseMutationResult, useMutation } from '@tanstack/react-query'
import type { Project, Revision } from '../../shared/api/records'
import { printName } from '../../shared/language/print'
import { call } from '../api/client'
import { refreshLive } from '../api/hooks'

/** Gives an empty project a model with nothing in it. */
export function useStartModel({ id, name }: Project): UseMutationResult<unknown, Error, { onDone?(): void }> {
  const sources = [{ name: 'model.acm', text: `model ${printName(name)}\n` }]
  return useMutation({
    mutationFn: () => call('editing.save', { projectId: id, sources }),
    onSuccess: (_, { onDone }) => refreshLive().then(onDone),
  })
}

/** Adds a revision with the imported policy as editable text, and any text that is given after it. */
export function useConvert({
  id,
}: Revision): UseMutationResult<Revision, Error, { addition?: string; onDone?(): void }> {
  return useMutation({
    mutationFn: ({ addition }) => call('editing.convert', { revisionId: id, addition }),
    // Here rather than at the call, whose component is gone once the new revision shows.
    onSuccess: (_, { onDone }) => refreshLive().then(onDone),
  })
}
