import { X } from 'lucide-react'
import type { ReactElement } from 'react'
import type { JudgedAudit, JudgedFinding } from '../../shared/api/audit'
import type { Revision } from '../../shared/api/records'
import { isOpen } from '../../shared/audit/judge'
import { FIRST_FINDINGS } from '../../shared/audit/words'
import type { Flow, MapNode } from '../../shared/audit-map/flows'
import { formatCount, plural } from '../../shared/reports/words'
import { Button } from '../ui/button'
import { Capped } from '../ui/capped'
import { FindingList } from './finding-list'

const PREPOSITIONS = { source: 'from', cause: 'through', stop: 'through', target: 'with the target' }

interface Props {
  revision: Revision
  audit: JudgedAudit
  canAccept: boolean
}

function Listed({ findings, ...rest }: Props & { findings: readonly JudgedFinding[] }): ReactElement {
  return (
    <Capped items={findings} first={FIRST_FINDINGS}>
      {(shown) => <FindingList findings={shown} {...rest} />}
    </Capped>
  )
}

/** The node that is selected on the map, and the ids of the findings that pass through it. */
interface Filter {
  node: MapNode
  findings: ReadonlySet<string>
}

/** Nothing where the map no longer has that node, as after its only finding is accepted. */
export function filterOf(flows: readonly Flow[], nodeId: string | undefined): Filter | undefined {
  const nodeIn = ({ nodes }: Flow): MapNode | undefined =>
    Object.values(nodes).find((each) => each && each.id === nodeId)
  const passing = flows.filter(nodeIn)
  const node = passing[0] && nodeIn(passing[0])
  return node && { node, findings: new Set(passing.map(({ finding }) => finding)) }
}

export function OpenFindings({
  filter,
  onClear,
  ...props
}: Props & { filter?: Filter; onClear(): void }): ReactElement | null {
  const open = props.audit.findings.filter(isOpen)
  if (open.length === 0) return null
  const shown = open.filter(({ id }) => filter?.findings.has(id) ?? true)
  return (
    <>
      {filter && (
        <div className="row finding-filter">
          <p className="grow" role="status">
            {formatCount(shown.length)} of {plural(open.length, 'finding')}, {PREPOSITIONS[filter.node.column]}{' '}
            <b>{filter.node.label}</b>
          </p>
          <Button variant="quiet" icon={X} onPress={onClear}>
            Show all
          </Button>
        </div>
      )}
      <Listed key={filter?.node.id} findings={shown} {...props} />
    </>
  )
}

/** Folded, since they ask for no decision. Each row gives its reason. */
export function ExpectedFindings(props: Props): ReactElement | null {
  const expected = props.audit.findings.filter((finding) => !isOpen(finding) && !finding.accepted)
  if (expected.length === 0) return null
  return (
    <details className="expected-findings">
      <summary>
        <b>{plural(expected.length, 'expected finding')}</b>{' '}
        <span className="muted">The policy allows these on purpose. One counts again if it gets worse.</span>
      </summary>
      <div className="stack">
        <Listed findings={expected} {...props} />
      </div>
    </details>
  )
}
