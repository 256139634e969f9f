import type { UseQueryResult } from '@tanstack/react-query'
import { useState } from 'react'
import type { CheckResult, Question } from '../../../shared/api/question'
import type { Run } from '../../../shared/api/records'
import { type Cut, cutKey, cutsOf, type Switch, withOnlyCuts } from '../../../shared/api/repair'
import { familyOf } from '../../../shared/families'
import { useFixed } from '../../api/hooks'

/** A change to a run's question that is being put together. */
export interface WhatIf {
  switches: UseQueryResult<Switch[]>
  /** The cuts that the run itself makes. */
  made: readonly Cut[]
  /** Whether commands stand for steps from one type to another. */
  hasTypes: boolean
  /** The cuts that have been added or taken back. */
  changes: readonly Cut[]
  question: Question
  isOn(cut: Cut): boolean
  toggle(cut: Cut): void
  turnOn(cuts: readonly Cut[]): void
  reset(): void
}

export function useWhatIf(run: Run, { witness }: CheckResult): WhatIf {
  const [changes, setChanges] = useState<readonly Cut[]>([])
  const made = cutsOf(run.question)
  const isIn = (cuts: readonly Cut[], cut: Cut) => cuts.some((each) => cutKey(each) === cutKey(cut))
  const isOn = (cut: Cut) => isIn(made, cut) !== isIn(changes, cut)
  return {
    switches: useFixed('repair.switches', { runId: run.id }, { enabled: witness !== undefined }),
    made,
    hasTypes: !familyOf(run.kind).hasStartState,
    changes,
    question: withOnlyCuts(run.question, [...made, ...changes].filter(isOn)),
    isOn,
    toggle: (cut) =>
      setChanges(isIn(changes, cut) ? changes.filter((each) => cutKey(each) !== cutKey(cut)) : [...changes, cut]),
    turnOn: (cuts) =>
      setChanges([...changes.filter((each) => !isIn(cuts, each)), ...cuts.filter((cut) => !isIn(made, cut))]),
    reset: () => setChanges([]),
  }
}
