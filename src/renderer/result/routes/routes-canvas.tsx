import { type ReactElement, useEffect, useMemo, useRef } from 'react'
import type { Scene, SceneBox } from '../../../shared/graph/route-scene'
import { drawRoutes, ROUTES_MARGIN } from '../../../shared/reports/routes-svg'
import { useSize } from '../../ui/use-size'

/** Below this the names cannot be read, so a larger picture scrolls. */
const READABLE_ZOOM = 0.72
const LARGEST_ZOOM = 1.1

interface Props {
  scene: Scene
  /** Times the size at which the picture fits, or can just be read. */
  zoom: number
  current?: SceneBox
  onChoose(box: SceneBox): void
}

/** The same drawing as in reports, with a button over each step. */
export function RoutesCanvas({ scene, zoom, current, onChoose }: Props): ReactElement {
  const { svg, width, height, left } = useMemo(() => drawRoutes(scene, 'routes', true), [scene])
  const frame = useRef<HTMLDivElement>(null)
  const size = useSize(frame)
  const room = size ? { width: size.width - 4, height: size.height - 4 } : { width, height }
  const scale =
    zoom * Math.min(LARGEST_ZOOM, Math.max(READABLE_ZOOM, Math.min(room.width / width, room.height / height)))
  // biome-ignore lint/correctness/useExhaustiveDependencies: each of these moves the current step
  useEffect(() => {
    frame.current?.querySelector('[aria-current]')?.scrollIntoView({ block: 'nearest', inline: 'nearest' })
  }, [current, scale])
  return (
    <div ref={frame} className="routes-frame">
      <div className="routes-sheet" style={{ width: width * scale, height: height * scale }}>
        {/* biome-ignore lint/security/noDangerouslySetInnerHtml: `markup` keeps users' text as text */}
        <div dangerouslySetInnerHTML={{ __html: svg.text }} />
        {scene.boxes
          .filter(({ steps }) => steps)
          .map((box) => (
            <button
              key={box.id}
              type="button"
              className="route-step"
              data-look={box.look}
              aria-label={box.badge ? `Step ${box.badge}: ${box.title}` : box.title}
              aria-current={box.id === current?.id || undefined}
              title={box.title}
              style={{
                left: (left + box.x) * scale,
                top: (ROUTES_MARGIN + box.y) * scale,
                width: box.width * scale,
                height: box.height * scale,
              }}
              onClick={() => onChoose(box)}
            />
          ))}
      </div>
    </div>
  )
}
