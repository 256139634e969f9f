// The routes graph as SVG, for reports and for the screen alike.

import {
  BADGE_ROOM,
  BOX_PADDING,
  type BoxLook,
  ROW_HEIGHT,
  type Row,
  type Scene,
  type SceneBox,
  type SceneLink,
} from '../graph/route-scene'
import { type Markup, markup } from './markup'
import type { Picture } from './svg'
import { type Theme, type Token, themeFor } from './theme'

export const ROUTES_MARGIN = 16
const LEGEND_HEIGHT = 32

const BOXES: Record<BoxLook, { line: Token; fill: Token; isDashed?: true }> = {
  holding: { line: 'line', fill: 'surface' },
  start: { line: 'text-muted', fill: 'surface-sunken' },
  goal: { line: 'unsafe', fill: 'unsafe-soft' },
  unreached: { line: 'text-muted', fill: 'surface', isDashed: true },
  region: { line: 'accent', fill: 'accent-soft' },
  step: { line: 'line', fill: 'surface' },
  refused: { line: 'line', fill: 'surface' },
  bypass: { line: 'unknown', fill: 'unknown-soft' },
}

const LINKS: Record<SceneLink['look'], { line: Token; width: number; dashes: string; legend: string }> = {
  witness: { line: 'accent', width: 2, dashes: 'none', legend: 'Witness' },
  plain: { line: 'line', width: 1.25, dashes: 'none', legend: 'Other routes' },
  refused: { line: 'text-muted', width: 1.25, dashes: '4 4', legend: 'Refused' },
  bypass: { line: 'unknown', width: 2, dashes: 'none', legend: 'Way round' },
}

const FACES: Record<Row['face'], { font: Token; size: number; weight: number; colour: Token }> = {
  name: { font: 'font-mono', size: 12, weight: 600, colour: 'text' },
  code: { font: 'font-mono', size: 11, weight: 400, colour: 'text' },
  text: { font: 'font', size: 11.5, weight: 400, colour: 'text-muted' },
  heading: { font: 'font', size: 12, weight: 600, colour: 'text' },
  toll: { font: 'font', size: 11, weight: 600, colour: 'unknown' },
}

function strokeOf(look: SceneLink['look'], theme: Theme): Markup {
  const { line, width, dashes } = LINKS[look]
  return markup`fill="none" stroke="${theme(line)}" stroke-width="${width}" stroke-dasharray="${dashes}"`
}

function chokeRing(width: number, height: number, radius: number, theme: Theme): Markup {
  return markup`<rect x="-3.5" y="-3.5" width="${width + 7}" height="${height + 7}" rx="${radius + 3}" fill="none" stroke="${theme('unsafe')}" stroke-width="1.5"/>`
}

function drawBox(box: Scene['boxes'][number], theme: Theme): Markup {
  const { x, y, width, height, look, rows, title, badge, isOnWitness, isChoke } = box
  const { line, fill, isDashed } = BOXES[look]
  const isMarked = isOnWitness && (look === 'step' || look === 'holding')
  const radius = look === 'step' ? Math.min(12, height / 2) : look === 'region' ? 14 : 7
  const top = (height - rows.length * ROW_HEIGHT) / 2 + 12
  const drawRow = ({ text, face }: Row, at: number): Markup => {
    const { font, size, weight, colour } = FACES[face]
    return markup`<text x="${BOX_PADDING + (badge ? BADGE_ROOM - 6 : 0)}" y="${top + at * ROW_HEIGHT}" font-family="${theme(font)}" font-size="${size}" font-weight="${weight}" fill="${theme(look === 'goal' && face === 'name' ? 'unsafe' : colour)}">${text}</text>`
  }
  return markup`
<g transform="translate(${x} ${y})"><title>${title}</title>${isChoke && chokeRing(width, height, radius, theme)}<rect width="${width}" height="${height}" rx="${radius}" fill="${theme(fill)}" stroke="${theme(isMarked ? 'accent' : line)}" stroke-width="${isMarked ? 1.5 : 1}" stroke-dasharray="${isDashed ? '4 3' : 'none'}"/>${drawBadge(box, theme)}${rows.map(drawRow)}</g>`
}

/** A step's number in the witness, or the sign of a barred way. */
function drawBadge({ badge, look, height }: SceneBox, theme: Theme): Markup | false {
  const [x, y] = [BADGE_ROOM / 2, height / 2]
  if (look === 'refused')
    return markup`<circle r="7" fill="${theme('text-muted')}"/><path d="M-4,0 h8" stroke="${theme('surface')}" stroke-width="2"/>`
  if (!badge) return false
  return markup`<circle cx="${x}" cy="${y}" r="9.5" fill="${theme('accent-solid')}"/><text x="${x}" y="${y + 3.5}" text-anchor="middle" font-size="${badge.length > 2 ? 8.5 : 10.5}" font-weight="600" fill="${theme('on-solid')}">${badge}</text>`
}

function drawLegend({ links, boxes }: Scene, theme: Theme): { legend: Markup[]; width: number } {
  const lines = (Object.keys(LINKS) as SceneLink['look'][]).filter((look) => links.some((link) => link.look === look))
  const entries = [
    ...lines.map((look) => ({ text: LINKS[look].legend, sign: markup`<path d="M0,0 h20" ${strokeOf(look, theme)}/>` })),
    ...(boxes.some(({ isChoke }) => isChoke)
      ? [{ text: 'Choke point', sign: markup`<g transform="translate(5 -2)">${chokeRing(10, 4, 3, theme)}</g>` }]
      : []),
  ]
  let width = 0
  const legend = entries.map(({ text, sign }) => {
    const left = width
    width += 42 + text.length * 6
    return markup`<g transform="translate(${left} 0)">${sign}<text x="26" y="4" font-size="11" fill="${theme('text-muted')}">${text}</text></g>`
  })
  return { legend, width }
}

/**
 * Each picture of a page needs another `prefix` for its ids. One that `isOnScreen` takes its colours from the workbench's
 * theme. `left` is where the scene's own origin lies in the picture.
 */
export function drawRoutes(scene: Scene, prefix = 'routes', isOnScreen = false): Picture & { left: number } {
  const theme = themeFor(isOnScreen)
  const { legend, width: legendWidth } = drawLegend(scene, theme)
  const width = Math.ceil(Math.max(scene.width, legendWidth) + 2 * ROUTES_MARGIN)
  const height = Math.ceil(scene.height + 2 * ROUTES_MARGIN + LEGEND_HEIGHT)
  const left = (width - scene.width) / 2
  const arrows = Object.entries(LINKS).map(
    ([look, { line }]) =>
      markup`<marker id="${prefix}-${look}" viewBox="0 0 8 8" refX="8" refY="4" markerWidth="7" markerHeight="7" markerUnits="userSpaceOnUse" orient="auto"><path d="M0,0 L8,4 L0,8 z" fill="${theme(line)}"/></marker>`,
  )
  const links = scene.links
    .toSorted((a, b) => LINKS[a.look].width - LINKS[b.look].width)
    .map(
      ({ path, look, hasArrow }) =>
        markup`\n<path d="${path}" ${strokeOf(look, theme)}${hasArrow && markup` marker-end="url(#${prefix}-${look})"`}/>`,
    )
  const svg = markup`<svg xmlns="http://www.w3.org/2000/svg" role="img" aria-label="Routes. ${scene.caption}" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" font-family="${theme('font')}" style="font-variant-ligatures: none">
<defs>${arrows}</defs>${!isOnScreen && markup`<rect width="${width}" height="${height}" fill="${theme('surface')}"/>`}
<g transform="translate(${left} ${ROUTES_MARGIN})">${links}${scene.boxes.map((box) => drawBox(box, theme))}</g>
<g transform="translate(${(width - legendWidth) / 2 + 8} ${height - ROUTES_MARGIN})">${legend}</g></svg>`
  return { svg, width, height, left }
}
