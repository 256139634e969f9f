import './audit-map.css'
import { ChevronsDownUp, ChevronsUpDown, X } from 'lucide-react'
import { type ReactElement, useEffect, useMemo, useRef } from 'react'
import { ListBox, ListBoxItem } from 'react-aria-components'
import type { FixEffect } from '../../shared/api/audit'
import type { Flows } from '../../shared/audit-map/flows'
import { sceneOf } from '../../shared/audit-map/scene'
import { describeBox, drawMap, mapCaption } from '../../shared/reports/map-svg'
import { plural } from '../../shared/reports/words'
import { Button } from '../ui/button'
import { Card } from '../ui/layout'
import { useSize } from '../ui/use-size'

/** Narrower than this, the map scrolls sideways. */
const NARROWEST = 680

interface Props {
  map: Flows
  detail: number
  onDetail(detail: number): void
  /** A node's id. */
  selected?: string
  onSelect(id: string | undefined): void
  effect?: FixEffect
  onClearEffect(): void
}

/** Of the findings on the map: a change may also close ones that are expected or accepted. */
function effectText({ closes, shrinks }: FixEffect, { flows }: Flows): string {
  const drawn = new Set(flows.map(({ finding }) => finding))
  const count = (ids: readonly string[]): number => ids.filter((id) => drawn.has(id)).length
  const also = count(shrinks) > 0 ? ` and shrinks ${count(shrinks)}` : ''
  return `The selected change closes ${plural(count(closes), 'open finding')}${also}.`
}

/** The same drawing as in the report, with a list of its boxes laid over it for the mouse and the keyboard. */
export function AuditMap(props: Props): ReactElement {
  const { map, detail, onDetail, selected, onSelect, effect, onClearEffect } = props
  const frame = useRef<HTMLDivElement>(null)
  const width = Math.max(NARROWEST, useSize(frame)?.width ?? 0)
  const scene = useMemo(() => sceneOf(map, width), [map, width])
  const chosen = scene.boxes.find(({ node }) => node.id === selected)
  const { svg } = useMemo(() => drawMap(scene, { isOnScreen: true, effect, selected: chosen }), [scene, chosen, effect])
  useEffect(() => {
    if (effect) frame.current?.closest('.card')?.scrollIntoView({ block: 'nearest' })
  }, [effect])
  const actions = (
    <>
      <span className="muted small" role="status">
        {effect
          ? effectText(effect, map)
          : chosen
            ? `${plural(new Set(chosen.flows.map(({ finding }) => finding)).size, 'finding')} listed below.`
            : 'Select a box to list only its findings.'}
      </span>
      {effect && (
        <Button variant="quiet" icon={X} onPress={onClearEffect}>
          Show without it
        </Button>
      )}
      {detail > 0 && (
        <Button variant="quiet" icon={ChevronsDownUp} onPress={() => onDetail(0)}>
          Less detail
        </Button>
      )}
      {map.hasMore && (
        <Button variant="quiet" icon={ChevronsUpDown} onPress={() => onDetail(detail + 1)}>
          More detail
        </Button>
      )}
    </>
  )
  return (
    <Card title="Map" actions={actions} flush>
      <div className="audit-map">
        <div ref={frame} className="audit-map-sheet">
          {/* biome-ignore lint/security/noDangerouslySetInnerHtml: `markup` has escaped every name in it */}
          <div aria-hidden dangerouslySetInnerHTML={{ __html: svg.text }} />
          <ListBox
            aria-label="Map"
            selectionMode="single"
            selectedKeys={selected === undefined ? [] : [selected]}
            onSelectionChange={(keys) => onSelect([...keys][0] as string | undefined)}
          >
            {scene.boxes.map((box) => (
              <ListBoxItem
                key={box.node.id}
                id={box.node.id}
                className="audit-map-box"
                textValue={box.node.label}
                aria-label={`${box.node.column} ${describeBox(box)}`}
                style={{ left: box.x, top: box.y, width: box.width, height: box.height }}
              >
                <span title={describeBox(box)} />
              </ListBoxItem>
            ))}
          </ListBox>
          <p className="audit-map-caption muted">{mapCaption(scene)}</p>
        </div>
      </div>
    </Card>
  )
}
