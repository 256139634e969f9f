import { type ReactElement, useMemo, useState } from 'react'
import type { Question } from '../../../shared/api/question'
import type { DependencyGraph } from '../../../shared/api/result'
import { plural } from '../../../shared/reports/words'
import { towardsSink } from '../../../shared/tailoring/simplify-graph'
import { useFixed } from '../../api/hooks'
import { DependencyView } from '../../graph/dependency-view'
import { Callout, Loaded } from '../../ui/feedback'
import { Checkbox } from '../../ui/fields'

function Graph({ graph }: { graph: DependencyGraph }): ReactElement {
  const [showsAll, setShowsAll] = useState(false)
  const direct = useMemo(() => towardsSink(graph), [graph])
  const hidden = graph.edges.length - direct.edges.length
  return (
    <>
      <DependencyView graph={showsAll ? graph : direct} step={0} onSelectStep={() => undefined} />
      <div className="heuristic-legend small">
        <p className="muted grow">An arrow means “can enable”. Click a vertex for what it needs.</p>
        {hidden > 0 && (
          <Checkbox label={`Show ${plural(hidden, 'more arrow')}`} isSelected={showsAll} onChange={setShowsAll} />
        )}
      </div>
    </>
  )
}

/** The dependency graph, and the five interfaces that yield it. */
export function Preview(asked: { revisionId: number; question: Question }): ReactElement {
  const interfaces = useFixed('tailoring.interfaces', asked)
  const graph = useFixed('tailoring.graph', asked, { enabled: interfaces.isSuccess })
  if (interfaces.error) return <Callout kind="note">{interfaces.error.message}</Callout>
  return (
    <>
      <div className="card heuristic-graph">
        <Loaded query={graph} waiting="Assembling the graph…">
          {(data) => <Graph key={JSON.stringify(asked)} graph={data} />}
        </Loaded>
      </div>
      <section className="card" aria-label="The five interfaces">
        <h2 className="heuristic-title">The five parts of the search (fDepSearch), as tailored</h2>
        <div className="interfaces">
          <Loaded query={interfaces}>
            {(all) =>
              all.map(({ name, purpose, lines }) => (
                <div key={name} className="interface">
                  <h3>
                    <code>{name}</code>
                  </h3>
                  <p className="muted small">{purpose}</p>
                  <pre className="code-box">{lines.join('\n')}</pre>
                </div>
              ))
            }
          </Loaded>
        </div>
      </section>
    </>
  )
}
