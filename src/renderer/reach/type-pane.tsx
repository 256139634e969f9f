import { Footprints, ScrollText, X } from 'lucide-react'
import type { ReactElement } from 'react'
import type { ReachTree } from '../../shared/graph/reach-tree'
import { Button, IconButton } from '../ui/button'
import { NameLinks } from '../ui/name-links'
import { MarkButton } from './who/mark-button'

interface Props {
  tree: ReachTree
  type: number
  projectId: number
  /** Why it is of high value, if it is. */
  value: string | undefined
  isStarting: boolean
  onSelect(type: number): void
  onWitness(): void
  onRules(): void
  onClose(): void
}

/** The selected type, with all its transitions: the graph draws only those of shortest paths. */
export function TypePane(props: Props): ReactElement {
  const { tree, type, projectId, value, isStarting, onSelect, onWitness, onRules, onClose } = props
  const { name, steps, path, next } = tree.at(type)
  const pick = (other: string) => onSelect(tree.find(other) as number)
  return (
    <section className="type-pane" aria-label="Selected type">
      <div className="row">
        <h2 className="mono truncate grow">{name}</h2>
        <MarkButton projectId={projectId} aim={{ reach: name }} />
        <Button icon={ScrollText} onPress={onRules}>
          Its rules
        </Button>
        {steps > 0 && (
          <Button variant="primary" icon={Footprints} isPending={isStarting} onPress={onWitness}>
            Show the witness
          </Button>
        )}
        <IconButton label="Close" icon={X} onPress={onClose} />
      </div>
      {value && (
        <p className="type-path">
          <span className="eyebrow">High-value</span> {value}
        </p>
      )}
      {steps > 0 && (
        <p className="type-path">
          <span className="eyebrow">A shortest path</span> <code>{path.join(' → ')}</code>
        </p>
      )}
      <div className="type-neighbours">
        <NameLinks title="Entered from" names={tree.enteredFrom(type).map((other) => other.name)} onPick={pick} />
        <NameLinks title="Leads to" names={next.map((other) => tree.at(other).name).sort()} onPick={pick} />
      </div>
    </section>
  )
}
