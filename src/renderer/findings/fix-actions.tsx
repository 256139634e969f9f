import { useMutation } from '@tanstack/react-query'
import { Eye } from 'lucide-react'
import { createContext, type ReactElement, useContext } from 'react'
import { navigate } from 'wouter/use-hash-location'
import type { FixEffect } from '../../shared/api/audit'
import type { Question } from '../../shared/api/question'
import type { Revision } from '../../shared/api/records'
import { routes } from '../../shared/api/routes'
import { call } from '../api/client'
import { useLive } from '../api/hooks'
import { useJob } from '../api/use-job'
import { FixButtons } from '../result/repair/fix-buttons'
import { Button } from '../ui/button'

/** The fix whose effect the map shows. Absent on a screen without a map. */
export const ShownFix = createContext<{ shown?: FixEffect; show(effect?: FixEffect): void } | undefined>(undefined)

export function ShowOnMap({ effect }: { effect: FixEffect | undefined }): ReactElement | null {
  const map = useContext(ShownFix)
  if (!map || !effect) return null
  const isShown = JSON.stringify(map.shown) === JSON.stringify(effect)
  return (
    <Button icon={Eye} aria-pressed={isShown} onPress={() => map.show(isShown ? undefined : effect)}>
      Show on the map
    </Button>
  )
}

interface Props {
  revision: Revision
  /** With the cuts made. */
  question: Question
  effect?: FixEffect
  isPartial?: boolean
  isPrimary?: boolean
  /** The start of the name of a saved file. */
  stem: string
}

export function AuditFixActions({ revision, question, effect, isPartial, isPrimary, stem }: Props): ReactElement {
  const { id: revisionId, projectId } = revision
  const fix = { revisionId, question, isPartial }
  const forms = useJob('fixes.forms', fix).query
  const isLatest = useLive('projects.get', { projectId }).data?.revision?.id === revisionId
  const apply = useMutation({
    mutationFn: () => call('fixes.apply', fix),
    onSuccess: () => navigate(routes.screen(projectId, 'findings')),
  })
  return (
    <FixButtons forms={forms} apply={isLatest ? apply : undefined} isPrimary={isPrimary} stem={stem}>
      <ShowOnMap effect={effect} />
    </FixButtons>
  )
}
