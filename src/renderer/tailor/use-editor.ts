import { useMutation } from '@tanstack/react-query'
import { useState } from 'react'
import type { Edit, WorkingCopy } from '../model/working-copy/working-copy'

export interface Editor {
  /** `onDone` is called only where the edit was made. */
  apply(edit: Edit, onDone?: () => void): void
  /** Why the last edit was refused, until the model changes. */
  error: Error | null
  isPending: boolean
}

export function useEditor(copy: WorkingCopy | undefined): Editor {
  const [refusedAt, setRefusedAt] = useState<unknown>()
  const { mutate, error, isPending } = useMutation({
    async mutationFn({ edit, onDone }: { edit: Edit; onDone?: () => void }) {
      await copy?.edit(edit)
      onDone?.()
    },
    onError: () => setRefusedAt(copy?.sources),
  })
  return {
    apply: (edit, onDone) => mutate({ edit, onDone }),
    error: refusedAt === copy?.sources ? error : null,
    isPending,
  }
}
