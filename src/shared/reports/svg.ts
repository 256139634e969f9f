import type { GraphEdge, GraphNode } from '../api/result'
import { arrange, LINE_HEIGHT, labelOf, type VertexBox, vertexTitle } from '../graph/arrange'
import type { Box, Point, Route } from '../graph/geometry'
import type { Neighbourhood } from '../graph/neighbourhood'
import { shortened } from '../graph/wrap'
import { type Markup, markup } from './markup'

const MARGIN = 16
/** Left of the vertices, for the edges that go round them, and for labels wider than they are. */
const ARC_ROOM = 52
/** More than on screen, since paper has no tooltips. */
const MAX_VERTEX_WIDTH = 440
const LEGEND_HEIGHT = 28
const MOST_PIXELS_ALONG_SIDE = 12_000
export const SANS = "Inter, 'DejaVu Sans', system-ui, sans-serif"
export const MONO = "'JetBrains Mono', 'DejaVu Sans Mono', ui-monospace, monospace"

/** The light theme's colours. A lost thing is dashed too, so that it shows in grey print. */
const LOOKS = {
  plain: { line: '#a3abba', fill: '#ffffff', width: 1, dashes: 'none' },
  witness: { line: '#3a4fc4', fill: '#ffffff', width: 1.75, dashes: 'none' },
  gained: { line: '#b92d1f', fill: '#fdeeeb', width: 2, dashes: 'none' },
  lost: { line: '#15703f', fill: '#e7f6ed', width: 1.5, dashes: '5 4' },
  source: { line: '#586174', fill: '#f1f3f6', width: 1, dashes: 'none' },
  sink: { line: '#b92d1f', fill: '#fdeeeb', width: 1, dashes: 'none' },
}

type Look = keyof typeof LOOKS

export interface Picture {
  readonly svg: Markup
  readonly width: number
  readonly height: number
}

function stroke(look: Look): Markup {
  const { line, width, dashes } = LOOKS[look]
  return markup`stroke="${line}" stroke-width="${width}" stroke-dasharray="${dashes}"`
}

function drawVertex(vertex: GraphNode, { width, height, lines }: VertexBox, { x, y }: Point): Markup {
  const { kind, detail, steps, change } = vertex
  const look = change ?? (kind !== 'command' ? kind : steps.length > 0 ? 'witness' : 'plain')
  const badge = steps.length > 0 ? String((steps[0] as number) + 1) : change && (change === 'gained' ? '+' : '−')
  const badgeWidth = badge ? 13 + 7 * badge.length : 0
  const left = badge ? badgeWidth + 16 : 12
  const room = width - left - 4
  const title = `${vertexTitle(vertex)}${steps.length > 1 ? ` ×${steps.length}` : ''}`
  return markup`
<g transform="translate(${x} ${y})"><title>${title} ${detail}</title>
<rect width="${width}" height="${height}" rx="8" fill="${LOOKS[look].fill}" ${stroke(look)}/>${
    badge &&
    markup`<rect x="9" y="${height / 2 - 10}" width="${badgeWidth}" height="20" rx="10" fill="${LOOKS[look].line}"/>
<text x="${9 + badgeWidth / 2}" y="${height / 2 + 4}" text-anchor="middle" font-size="11" font-weight="600" fill="#ffffff">${badge}</text>`
  }
<text x="${left}" y="${detail ? 19 : 21}" font-size="12" font-weight="600">${shortened(title, Math.floor(room / 7.2))}</text>${lines.map(
    (line, at) => markup`
<text x="${left}" y="${35 + at * LINE_HEIGHT}" font-size="11" font-family="${MONO}">${line}</text>`,
  )}</g>`
}

function drawEdge(edge: GraphEdge, { path, label, isCrossing }: Route, prefix: string): Markup | false {
  const look = edge.change ?? (edge.onWitness ? 'witness' : 'plain')
  const text = labelOf(edge)
  const width = text.length * 6.6 + 8
  return (
    !(isCrossing && look === 'plain') &&
    markup`
<path d="${path}" fill="none" ${stroke(look)} opacity="${isCrossing ? 0.5 : 1}" marker-end="url(#${prefix}-${look})"/>${
      label &&
      text &&
      markup`<rect x="${label.x - width / 2}" y="${label.y - 8}" width="${width}" height="16" fill="#ffffff"/>
<text x="${label.x}" y="${label.y + 4}" text-anchor="middle" font-size="11" font-family="${MONO}" fill="#586174">${text}</text>`
    }`
  )
}

/** A file of its own, or part of a page, where each picture needs another `prefix` for its ids. */
export function drawSvg(shown: Neighbourhood, prefix = 'graph'): Picture {
  const { boxes, edges, corners, routes } = arrange(shown, MAX_VERTEX_WIDTH)
  const cornerOf = ({ id }: Box): Point => corners.get(id) as Point
  const hasChanges = edges.some(({ change }) => change)
  const side = MARGIN + (shown.spine.length > 0 ? ARC_ROOM : 0)
  const right = Math.max(180, ...boxes.map((box) => cornerOf(box).x + box.width))
  const bottom = Math.max(0, ...boxes.map((box) => cornerOf(box).y + box.height))
  const [width, height] = [
    Math.ceil(right + 2 * side),
    Math.ceil(bottom + 2 * MARGIN + (hasChanges ? LEGEND_HEIGHT : 0)),
  ]
  const arrows = (['plain', 'witness', 'gained', 'lost'] as const).map(
    (look) =>
      markup`<marker id="${prefix}-${look}" viewBox="0 0 8 8" refX="8" refY="4" markerWidth="8" markerHeight="8" markerUnits="userSpaceOnUse" orient="auto"><path d="M0,0 L8,4 L0,8 z" fill="${LOOKS[look].line}"/></marker>`,
  )
  const legend = (['gained', 'lost'] as const).map(
    (look, at) =>
      markup`<g transform="translate(${at * 90} ${bottom + LEGEND_HEIGHT - 4})"><path d="M0,0 h24" ${stroke(look)}/><text x="30" y="4" font-size="11">${look}</text></g>`,
  )
  const svg = markup`<svg xmlns="http://www.w3.org/2000/svg" role="img" aria-label="Graph of ${shown.nodes.length} vertices" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" font-family="${SANS}" fill="#1a1f2b">
<defs>${arrows}</defs><rect width="${width}" height="${height}" fill="#ffffff"/>
<g transform="translate(${side} ${MARGIN})">${edges.map((edge, at) => drawEdge(edge, routes[at] as Route, prefix))}${shown.nodes.map(
    (vertex, at) => drawVertex(vertex, boxes[at] as VertexBox, cornerOf(boxes[at] as Box)),
  )}${hasChanges && legend}</g></svg>`
  return { svg, width, height }
}

/** Twice the size, for sharpness, unless that would make a picture too large to open. */
export function pngScale({ width, height }: Picture): number {
  return Math.min(2, MOST_PIXELS_ALONG_SIDE / Math.max(width, height))
}
