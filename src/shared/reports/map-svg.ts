// The map of an audit as SVG, for the report and for the screen alike.

import { type FixEffect, SEVERITIES, type Severity } from '../api/audit'
import type { Flow } from '../audit-map/flows'
import { BOX_PADDING, exposureCount, LINE_HEIGHT, type MapBand, type MapBox, type MapScene } from '../audit-map/scene'
import type { Point } from '../graph/geometry'
import { type Markup, markup } from './markup'
import type { Picture } from './svg'
import { type Theme, themeFor } from './theme'
import { formatCount, inWords, plural } from './words'

const LEGEND_HEIGHT = 28
/** The stroke round a band, which keeps a thin one visible where it is steep. */
const EDGE = 0.8
const MOST_MEMBERS = 12
const OPACITY = { open: 0.5, shrunk: 0.22, grey: 0.22 }

export function mapCaption({ boxes }: MapScene): string {
  const stops = boxes.some(({ node }) => node.column === 'stop')
    ? ' Stops are those of each finding’s first source.'
    : ''
  return `Numbers and bands count the exposures that open findings name: one source that can get one target.${stops}`
}

export interface MapView {
  readonly isOnScreen?: boolean
  /** Only what passes through this box keeps its colour. */
  readonly selected?: MapBox
  /** What it closes is greyed out. */
  readonly effect?: Pick<FixEffect, 'closes' | 'shrinks'>
}

type State = keyof typeof OPACITY
type StateOf = (flow: Flow) => State

function worstOf(flows: readonly Flow[]): Severity {
  return SEVERITIES.find((severity) => flows.some((flow) => flow.severity === severity)) ?? 'low'
}

/** A box in full, for a tooltip and a screen reader. */
export function describeBox({ node: { label, members }, flows, count }: MapBox): string {
  const more = members.length - MOST_MEMBERS
  const named =
    more > 0 ? `${members.slice(0, MOST_MEMBERS).join(', ')} and ${formatCount(more)} more` : members.join(', ')
  const findings = plural(new Set(flows.map(({ finding }) => finding)).size, 'finding')
  return `${label}: ${plural(count, 'exposure')} in ${findings}, at worst ${worstOf(flows)}.${named && ` ${named}.`}`
}

/** An outline, since a thick stroke would swell out of the gap between two columns where it is steep. */
function outline({ points }: MapBand, thickness: number): string {
  const side = (along: readonly Point[], offset: number): string =>
    along
      .map(({ x, y }, at) => {
        const [last, edge] = [along[at - 1], (y + offset).toFixed(1)]
        if (!last) return `${x},${edge}`
        const middle = (last.x + x) / 2
        return `C${middle},${(last.y + offset).toFixed(1)} ${middle},${edge} ${x},${edge}`
      })
      .join(' ')
  const half = (thickness - EDGE) / 2
  return `M${side(points, -half)} L${side(points.toReversed(), half)} Z`
}

function paint(path: string, state: State, severity: Severity, theme: Theme): Markup {
  const colour = theme(state === 'grey' ? 'line' : `band-${severity}`)
  return markup`<path d="${path}" fill="${colour}" stroke="${colour}" stroke-width="${EDGE}" opacity="${OPACITY[state]}"/>`
}

/** What is left of a band runs within the whole of it. */
function drawBand(band: MapBand, stateOf: StateOf, theme: Theme): Markup[] {
  const { flows, thickness } = band
  let left = flows
  return (['grey', 'shrunk', 'open'] as const).flatMap((state) => {
    const own = left.filter((flow) => stateOf(flow) === state)
    const share = left.length / flows.length
    left = left.filter((flow) => stateOf(flow) !== state)
    return own.length > 0 ? paint(outline(band, Math.max(1.5, thickness * share)), state, worstOf(own), theme) : []
  })
}

function drawBox(box: MapBox, stateOf: StateOf, { selected }: MapView, theme: Theme): Markup {
  const { node, flows, lines, room, x, y, width, height } = box
  const live = flows.filter((flow) => stateOf(flow) !== 'grey')
  const state = live.length === 0 ? 'grey' : live.some((flow) => stateOf(flow) === 'open') ? 'open' : 'shrunk'
  const isSelected = box === selected
  const top = (height - lines.length * LINE_HEIGHT) / 2 + 11
  const ink = theme(state === 'grey' || node.isRest ? 'text-muted' : 'text')
  return markup`
<g transform="translate(${x} ${y})" data-state="${state}"><title>${describeBox(box)}</title>
<rect x="0.5" y="0.5" width="${width - 1}" height="${height - 1}" rx="4" fill="${theme(isSelected ? 'accent-soft' : state === 'grey' ? 'surface' : 'surface-sunken')}" stroke="${theme(isSelected ? 'accent' : 'line')}" stroke-opacity="${isSelected || state === 'shrunk' ? 1 : state === 'grey' ? 0.35 : 0.6}"${state === 'shrunk' && markup` stroke-dasharray="4 3"`}/>
<rect x="3" y="4" width="3" height="${height - 8}" rx="1.5" fill="${theme(state === 'grey' ? 'line' : `band-${worstOf(live)}`)}"/>
<svg x="${BOX_PADDING + 3}" width="${room + BOX_PADDING / 2}" height="${height}">${lines.map(
    (line, at) => markup`<text y="${top + at * LINE_HEIGHT}" fill="${ink}">${line}</text>`,
  )}</svg>
<text x="${width - BOX_PADDING}" y="${height / 2 + 4}" text-anchor="end" font-size="11" font-weight="600" fill="${theme('text-muted')}">${state !== 'grey' && formatCount(exposureCount(live))}</text></g>`
}

function drawLegend(flows: readonly Flow[], { effect }: MapView, theme: Theme): Markup[] {
  const severities = SEVERITIES.filter((severity) => flows.some((flow) => flow.severity === severity))
  const entries: [string, State, Severity][] = severities.map((severity) => [severity, 'open', severity])
  if (effect) entries.push(['shrunk', 'shrunk', worstOf(flows)], ['closed', 'grey', 'low'])
  return entries.map(
    ([text, state, severity], at) =>
      markup`<g transform="translate(${at * 80} 0)">${paint('M0,-8 h16 v8 h-16 Z', state, severity, theme)}<text x="22" font-size="11" fill="${theme('text-muted')}">${text}</text></g>`,
  )
}

export function drawMap(scene: MapScene, view: MapView = {}): Picture {
  const { headings, boxes, bands, width } = scene
  const theme = themeFor(view.isOnScreen ?? false)
  const [closed, shrunk] = [new Set(view.effect?.closes), new Set(view.effect?.shrinks)]
  const chosen = view.selected && new Set(view.selected.flows)
  const stateOf: StateOf = (flow) =>
    closed.has(flow.finding) || chosen?.has(flow) === false ? 'grey' : shrunk.has(flow.finding) ? 'shrunk' : 'open'
  const labels = (column: string): string =>
    inWords(boxes.flatMap(({ node }) => (node.column === column ? node.label : [])))
  const label = `Map of the audit. Sources: ${labels('source')}. Causes: ${labels('cause')}. Targets: ${labels('target')}.`
  const height = scene.height + LEGEND_HEIGHT
  const svg = markup`<svg xmlns="http://www.w3.org/2000/svg" role="img" aria-label="${label}" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" font-family="${theme('font')}" font-size="11.5" style="font-variant-ligatures: none">
${headings.map(({ text, x }) => markup`<text x="${x}" y="12" font-size="11" font-weight="600" fill="${theme('text-muted')}">${text}</text>`)}
${bands.map((band) => drawBand(band, stateOf, theme))}${boxes.map((box) => drawBox(box, stateOf, view, theme))}
<g transform="translate(0 ${height - 4})">${drawLegend(
    bands.flatMap(({ flows }) => flows),
    view,
    theme,
  )}</g></svg>`
  return { svg, width, height }
}
