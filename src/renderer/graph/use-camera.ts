import { type RefObject, useEffect, useRef } from 'react'
import { getViewportForBounds, type Rect, useReactFlow } from 'reactflow'
import type { Drawing } from './drawing'
import type { VertexNode } from './elements'

export const MIN_ZOOM = 0.1
/** Below this the labels cannot be read, so a larger graph opens on its current vertex. */
const READABLE_ZOOM = 0.8
const MARGIN = 20
/** Left of the vertices, for the edges that go round them. */
const ARC_ROOM = 40

function boundsOf(nodes: readonly VertexNode[], leftRoom = 0): Rect {
  const x = Math.min(...nodes.map(({ position }) => position.x)) - leftRoom
  const y = Math.min(...nodes.map(({ position }) => position.y))
  const right = Math.max(...nodes.map(({ position, width = 0 }) => position.x + width))
  const bottom = Math.max(...nodes.map(({ position, height = 0 }) => position.y + height))
  return { x, y, width: right - x, height: bottom - y }
}

/** The offset along one axis that centres `focus`, without leaving a gap before or after `whole`. */
function offset(size: number, whole: readonly [number, number], focus: number): number {
  const [start, length] = whole
  if (length + 2 * MARGIN <= size) return (size - length) / 2 - start
  return Math.min(MARGIN - start, Math.max(size - MARGIN - start - length, size / 2 - focus))
}

/** Frames each new drawing, and follows the vertex in focus. Returns the function that shows the whole drawing. */
export function useCamera(frame: RefObject<HTMLElement | null>, drawing: Drawing, focusId?: string): () => void {
  const flow = useReactFlow()
  const framed = useRef<Drawing>(undefined)

  useEffect(() => {
    if (!frame.current || !flow.viewportInitialized) return
    const { clientWidth: width, clientHeight: height } = frame.current
    const whole = boundsOf(drawing.nodes, ARC_ROOM)
    const focused = drawing.nodes.filter(({ data }) => data.vertex.id === focusId)
    const focus = boundsOf(focused.length > 0 ? focused : drawing.nodes.slice(0, 1))
    const isNew = framed.current !== drawing
    framed.current = drawing

    const now = flow.getViewport()
    const left = focus.x * now.zoom + now.x
    const top = focus.y * now.zoom + now.y
    const isInView =
      left >= 0 && top >= 0 && left + focus.width * now.zoom <= width && top + focus.height * now.zoom <= height
    if (!isNew && isInView) return

    const fitting = Math.min((width - 2 * MARGIN) / whole.width, (height - 2 * MARGIN) / whole.height, 1)
    const zoom = isNew ? Math.max(fitting, READABLE_ZOOM) : now.zoom
    const x = offset(width, [whole.x * zoom, whole.width * zoom], (focus.x + focus.width / 2) * zoom)
    const y = offset(height, [whole.y * zoom, whole.height * zoom], (focus.y + focus.height / 2) * zoom)
    const isStill = isNew || matchMedia('(prefers-reduced-motion: reduce)').matches
    void flow.setViewport({ x, y, zoom }, { duration: isStill ? 0 : 200, interpolate: 'linear' })
  }, [flow, frame, drawing, focusId])

  return () => {
    const { clientWidth = 0, clientHeight = 0 } = frame.current ?? {}
    void flow.setViewport(
      getViewportForBounds(boundsOf(drawing.nodes, ARC_ROOM), clientWidth, clientHeight, MIN_ZOOM, 1, 0.08),
    )
  }
}
