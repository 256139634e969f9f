import { RotateCw } from 'lucide-react'
import type { ReactElement } from 'react'
import { DialogTrigger } from 'react-aria-components'
import { isOnlyIncomplete } from '../../shared/api/gaps'
import type { ReachQuestion } from '../../shared/api/question'
import { questionQualifiers } from '../../shared/api/question-words'
import type { ReachGraph } from '../../shared/api/reach-graph'
import type { Revision } from '../../shared/api/records'
import { toCsv } from '../../shared/csv'
import { ReachTree } from '../../shared/graph/reach-tree'
import { plural } from '../../shared/reports/words'
import { useMostMemory } from '../api/use-most-memory'
import { GapList } from '../gaps/gap-list'
import { CsvButton } from '../history/csv-button'
import { Caveats } from '../result/explanations'
import { waysOn } from '../result/ways-on'
import { Button } from '../ui/button'
import { Dialog, DialogActions } from '../ui/dialog'
import { Badge, Callout } from '../ui/feedback'
import { type Exploration, explore } from './exploration'
import { useValued } from './use-valued'

/** An incomplete list never reads as the whole. */
function headline({ from, to }: ReachQuestion, { types, unknown }: ReachGraph): string {
  const count = types.filter(({ steps }) => steps > 0).length
  const who = from ?? 'The running processes'
  if (count === 0 && unknown) {
    return `It is not known what ${to === undefined ? `${from ?? 'the running processes'} can become` : `can become ${to}`}.`
  }
  const amount = count === 0 ? 'no other type' : `${unknown ? 'at least ' : ''}${plural(count, 'type')}`
  if (to === undefined) return `${who} can become ${amount}.`
  return `${amount.charAt(0).toUpperCase()}${amount.slice(1)} can become ${to}.`
}

interface Props {
  revision: Revision
  exploration: Exploration
  graph: ReachGraph
}

export function ReachSummary({ revision, exploration: { revisionId, question, options }, graph }: Props): ReactElement {
  const { unknown, warnings, assumptions, types } = graph
  const valued = useValued(revision.projectId, revisionId)
  const rows = (): (string | number)[][] => {
    const tree = new ReachTree(types, question.to !== undefined)
    return types.map(({ name, steps }, at) => [name, steps, tree.at(at).path.join(' → '), valued.get(name) ?? ''])
  }
  const furthest = types.at(-1)?.steps ?? 0
  const facts = [
    ...(furthest > 0 && !unknown ? [`The furthest takes ${plural(furthest, 'step')}`] : []),
    ...questionQualifiers(question),
  ].join(' · ')
  const mostMemory = useMostMemory()
  const ways = unknown ? waysOn(unknown, { ...options, strategy: 'auto', shortest: false }, mostMemory) : []
  return (
    <div className="reach-summary">
      <div className="row">
        <p role="status" aria-label="Reach" className="grow">
          <strong>{headline(question, graph)}</strong> <span className="muted small">{facts}</span>
        </p>
        {types.length > 0 && (
          <CsvButton
            fileName="reach.csv"
            load={async () => toCsv([['name', 'steps', 'path', 'high-value'], ...rows()])}
          />
        )}
        {assumptions.length > 0 && (
          <DialogTrigger>
            <Button variant="quiet">
              Assumptions
              {warnings.length > 0 && <Badge tone="unknown">{plural(warnings.length, 'warning')}</Badge>}
            </Button>
            <Dialog title="What this answer takes for granted" isWide>
              <Caveats result={graph} />
              <DialogActions>
                <Button slot="close">Close</Button>
              </DialogActions>
            </Dialog>
          </DialogTrigger>
        )}
      </div>
      {revisionId !== revision.id && (
        <Callout kind="note">
          This is about an earlier revision. Explore again to see revision {revision.number}.
        </Callout>
      )}
      <GapList projectId={revision.projectId} of={graph} />
      {unknown && !isOnlyIncomplete(graph) && (
        <Callout kind="warning">
          <div className="row">
            <p className="grow">
              <strong>Incomplete: a type that is not listed may still be reached.</strong> {unknown.covered.join(' ')}{' '}
              {unknown.advice}
            </p>
            {ways.map(({ label, changes }) => (
              <Button
                key={label}
                icon={RotateCw}
                onPress={() => explore(revision, question, { ...options, ...changes })}
              >
                {label}
              </Button>
            ))}
          </div>
        </Callout>
      )}
    </div>
  )
}
