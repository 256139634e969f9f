import { useMemo } from 'react'
import { useFixed, useLive } from '../api/hooks'

/** Why each actor is of high value: it is marked, privileged by design, or what a finding goes through. */
export function useValued(projectId: number, revisionId: number): ReadonlyMap<string, string> {
  const cast = useFixed('who.cast', { revisionId }).data
  const audit = useLive('audits.get', { revisionId }).data
  const marks = useLive('audits.marks', { projectId }).data
  return useMemo(() => {
    const valued = new Map(cast?.privileged.map((name) => [name, 'privileged by design']))
    for (const { target, steps, through, sources } of audit?.findings.toReversed() ?? []) {
      const phrase = audit?.targets.find(({ id }) => id === target)?.phrase
      for (const name of steps === 0 ? sources : through ? [through] : []) valued.set(name, `can ${phrase}`)
    }
    for (const { reach } of marks ?? []) if (reach) valued.set(reach, 'marked')
    return valued
  }, [cast, audit, marks])
}
