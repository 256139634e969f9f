import type { ReactElement } from 'react'
import { plural } from '../../shared/reports/words'
import { Button } from '../ui/button'
import { Capped } from '../ui/capped'
import { ErrorNotice } from '../ui/feedback'
import { GapGroup, GapRow } from './gap-list'
import { useAssume, useAssumed } from './use-assume'

const FIRST_IDS = 5

/** All that the project assumes, whether its latest revision has those gaps or not. */
export function ProjectAssumptions({ projectId }: { projectId: number }): ReactElement | null {
  const ids = useAssumed(projectId) ?? []
  const change = useAssume(projectId)
  if (ids.length === 0) return null
  const withdraw = (id: string): ReactElement => (
    <Button
      aria-label={`Withdraw: ${id}`}
      isDisabled={change.isPending}
      onPress={() => change.mutate({ gapIds: [id], isAssumed: false })}
    >
      Withdraw
    </Button>
  )
  return (
    <>
      <ErrorNotice error={change.error} />
      <GapGroup
        title={`${plural(ids.length, 'gap')} assumed harmless`}
        hint="Every question and audit of this project goes by that."
      >
        <Capped items={ids} first={FIRST_IDS}>
          {(shown) => (
            <ul>
              {shown.map((id) => (
                <GapRow key={id} id={id} action={withdraw(id)} />
              ))}
            </ul>
          )}
        </Capped>
      </GapGroup>
    </>
  )
}
