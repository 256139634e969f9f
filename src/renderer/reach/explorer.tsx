import { type ReactElement, useMemo } from 'react'
import type { ReachGraph } from '../../shared/api/reach-graph'
import type { Revision } from '../../shared/api/records'
import { type Opened, ReachTree, TOP } from '../../shared/graph/reach-tree'
import { useStartRun } from '../api/use-start-run'
import { viewOf } from '../families'
import { ErrorNotice } from '../ui/feedback'
import { createProjectState } from '../ui/project-state'
import { type Exploration, witnessQuestion } from './exploration'
import { TreeView } from './tree-view'
import { TypeList } from './type-list'
import { TypePane } from './type-pane'
import { useValued } from './use-valued'

interface View {
  jobId?: string
  search: string
  selected?: number
  /** A type that was brought into the graph from outside it, and stays while others are selected there. */
  revealed?: number
  opened?: Opened
}

const FRESH: View = { search: '' }
/** Kept, so that coming back from a witness finds the graph as it was left. */
const views = createProjectState(FRESH)

interface Props {
  revision: Revision
  exploration: Exploration
  graph: ReachGraph
}

/** The reached types as a list and as a graph, which share the selected one. */
export function Explorer({ revision: { projectId, kind }, exploration, graph }: Props): ReactElement {
  const { jobId, revisionId, question, options } = exploration
  const tree = useMemo(() => new ReachTree(graph.types, question.to !== undefined), [graph, question])
  const atFirst = useMemo(() => tree.atFirst(), [tree])
  const kept = views.useValue(projectId)
  const view = kept.jobId === jobId ? kept : FRESH
  const { search, selected, revealed, opened = atFirst } = view
  const change = (changes: Partial<View>) => views.set(projectId, { ...view, ...changes, jobId })
  const cells = useMemo(() => tree.layOut(opened, revealed), [tree, opened, revealed])

  const valued = useValued(projectId, revisionId)
  const start = useStartRun()
  const showWitness = (type: number): void => {
    const { name, steps } = tree.at(type)
    if (steps === 0 || start.isPending) return
    start.mutate({
      revisionId,
      question: witnessQuestion(question, name),
      options: { ...options, strategy: 'auto', shortest: true },
    })
  }
  const reveal = (type: number) => change({ selected: type, revealed: type })
  const collapse = (type: number): void => {
    const isBelow = (other = TOP): boolean => tree.lineage(other).includes(type)
    change({
      opened: tree.collapse(opened, type),
      ...(isBelow(revealed) && { revealed: type }),
      ...(isBelow(selected) && { selected: type }),
    })
  }
  const actions = {
    select: (type: number) => change({ selected: type }),
    expand: (type: number) => change({ opened: tree.expand(opened, type) }),
    collapse,
    showWitness,
  }
  return (
    <div className="explorer">
      <TypeList
        tree={tree}
        valued={valued}
        search={search}
        onSearch={(text) => change({ search: text })}
        selected={selected}
        actions={{ ...actions, select: reveal }}
      />
      <div className="explorer-main">
        <TreeView
          tree={tree}
          cells={cells}
          selected={selected}
          actions={actions}
          onExpandAll={() => change({ opened: tree.allOpen() })}
          onReset={() => change({ opened: undefined, selected: undefined, revealed: undefined })}
        />
        <ErrorNotice error={start.error} />
        {selected !== undefined && (
          <TypePane
            key={selected}
            tree={tree}
            type={selected}
            projectId={projectId}
            value={valued.get(tree.at(selected).name)}
            isStarting={start.isPending}
            onSelect={reveal}
            onWitness={() => showWitness(selected)}
            onRules={() => viewOf(kind).rules?.showFor(projectId, tree.at(selected).name)}
            onClose={() => change({ selected: undefined })}
          />
        )}
      </div>
    </div>
  )
}
