// Lays the map out as a Sankey diagram: boxes in columns, joined by bands as thick as the exposures that they carry.
// Columns are ordered from the targets back, each box by the mean place of those that it leads to (the barycentre method).

import type { Point } from '../graph/geometry'
import { shortened } from '../graph/wrap'
import { groupBy } from '../group-by'
import { formatCount } from '../reports/words'
import type { Column, Flow, Flows, MapNode } from './flows'

export const LINE_HEIGHT = 14
export const BOX_PADDING = 8
/** Of the labels' face, on average. A label with wider letters is clipped. */
const LETTER_WIDTH = 6.45
const DIGIT_WIDTH = 7
const HEADING_HEIGHT = 24
const ROW_GAP = 6
const MOST_LINES = 4
/** The share of the width that boxes may take, and the width of the narrowest. */
const BOX_SHARE = 0.8
const NARROWEST = 110
/** How thick all bands are together, unless that makes one exposure thicker than `THICKEST`. */
const ALL_BANDS = 130
const THICKEST = 10
const THINNEST = 1.5

const HEADINGS: Record<Column, string> = { source: 'Sources', cause: 'Causes', stop: 'Shared stops', target: 'Targets' }

export interface MapBox {
  readonly node: MapNode
  readonly flows: readonly Flow[]
  /** How many different exposures pass through it. */
  readonly count: number
  readonly lines: readonly string[]
  /** The width that the count leaves for the lines. */
  readonly room: number
  readonly x: number
  readonly y: number
  readonly width: number
  readonly height: number
}

export interface MapBand {
  /** They have one severity. */
  readonly flows: readonly Flow[]
  /** Its middle, wherever it meets a column. */
  readonly points: readonly Point[]
  readonly thickness: number
}

export interface MapScene {
  readonly headings: readonly { text: string; x: number }[]
  /** Column by column, from the top. */
  readonly boxes: readonly MapBox[]
  readonly bands: readonly MapBand[]
  readonly width: number
  readonly height: number
}

/** A box, or with no node a lane in which the flows to one box pass the column of stops. */
interface Slot extends Omit<MapBox, 'node' | 'y' | 'height'> {
  readonly node?: MapNode
  y: number
  height: number
}

type End = 'from' | 'lane' | 'to'

interface Link {
  readonly from: Slot
  readonly lane?: Slot
  readonly to: Slot
  readonly flows: readonly Flow[]
  readonly thickness: number
}

function sum(numbers: readonly number[]): number {
  return numbers.reduce((total, each) => total + each, 0)
}

export function exposureCount(flows: readonly Flow[]): number {
  return new Set(flows.map(({ exposure }) => exposure)).size
}

function besideLabel(flows: readonly Flow[]): number {
  return 2.5 * BOX_PADDING + 3 + DIGIT_WIDTH * formatCount(exposureCount(flows)).length
}

/** Broken between words, and between the parts of a long name. What is left out is in the middle, since names differ at their ends. */
function linesOf(label: string, columns: number): string[] {
  const lines = ['']
  const parts = label
    .split(/(?<= )/)
    .flatMap((word) => (word.trimEnd().length > columns ? word.split(/(?<=[/_.:@-])/) : word))
  for (const part of parts) {
    const joined = `${lines.at(-1)}${part}`
    if (joined.trimEnd().length <= columns || lines.at(-1) === '') lines[lines.length - 1] = joined
    else lines.push(part)
  }
  const kept =
    lines.length > MOST_LINES ? [...lines.slice(0, MOST_LINES - 2), `${lines[MOST_LINES - 2]}…`, lines.at(-1)] : lines
  return kept.map((line = '') => shortened(line.trimEnd(), columns))
}

/** Each column gets what its longest label needs. Where that is too much, the widest give way. */
function widthsFor(needs: readonly number[], room: number): number[] {
  let cap = Math.max(...needs)
  while (cap > NARROWEST && sum(needs.map((need) => Math.min(need, cap))) > room) cap -= 2
  return needs.map((need) => Math.ceil(Math.max(NARROWEST, Math.min(need, cap))))
}

function slotsOf(flows: readonly Flow[], columns: readonly Column[], width: number): Slot[][] {
  const groups = columns.map((column, at) =>
    [...groupBy(flows, ({ nodes }) => nodes[column] ?? nodes[columns[at + 1] as Column]).values()].map((those) => ({
      node: those[0]?.nodes[column],
      flows: those,
    })),
  )
  const needs = groups.map((slots) =>
    Math.max(
      ...slots.map(({ node, flows: those }) => ((node?.label.length ?? 0) + 1) * LETTER_WIDTH + besideLabel(those)),
    ),
  )
  const widths = widthsFor(needs, width * BOX_SHARE)
  const gap = (width - sum(widths)) / (columns.length - 1)
  return groups.map((slots, at) =>
    slots.map(({ node, flows: those }) => {
      const boxWidth = widths[at] as number
      const room = boxWidth - besideLabel(those)
      const lines = node ? linesOf(node.label, Math.floor(room / LETTER_WIDTH)) : []
      const x = Math.round(sum(widths.slice(0, at)) + at * gap)
      return { node, flows: those, count: exposureCount(those), lines, room, x, y: 0, width: boxWidth, height: 0 }
    }),
  )
}

function slotByFlow(slots: readonly Slot[]): Map<Flow, Slot> {
  return new Map(slots.flatMap((slot) => slot.flows.map((flow) => [flow, slot] as const)))
}

/** From each box of the first column to the boxes that its flows come to next. */
function linksFrom([own = [], next = [], afterNext = []]: readonly Slot[][], unit: number): Link[] {
  const [nextOf, afterNextOf] = [slotByFlow(next), slotByFlow(afterNext)]
  return own
    .filter(({ node }) => node)
    .flatMap((from) =>
      [...groupBy(from.flows, (flow) => nextOf.get(flow) as Slot)].flatMap(([slot, all]) =>
        [...groupBy(all, ({ severity }) => severity).values()].map((flows) => ({
          ...(slot.node ? { to: slot } : { lane: slot, to: afterNextOf.get(flows[0] as Flow) as Slot }),
          ...{ from, flows },
          thickness: Math.max(THINNEST, flows.length * unit),
        })),
      ),
    )
}

/** Among equals the worse stays first, and what gathers the rest goes last. */
function order(slots: Slot[], next: readonly Slot[]): void {
  const rows = new Map(next.flatMap(({ flows }, row) => flows.map((flow) => [flow, row] as const)))
  const places = new Map(
    slots.map((slot) => [slot, sum(slot.flows.map((flow) => rows.get(flow) ?? 0)) / slot.flows.length]),
  )
  const isRest = ({ node }: Slot): number => Number(node?.isRest === true)
  slots.sort((a, b) => isRest(a) - isRest(b) || (places.get(a) ?? 0) - (places.get(b) ?? 0))
}

/** Where each link meets its slot of this kind. They are stacked in the order of their neighbours, so that none cross there. */
function ports(links: readonly Link[], end: End, neighbour: (link: Link) => Slot): Map<Link, number> {
  const ys = new Map<Link, number>()
  for (const [slot, own] of groupBy(links, (link) => link[end])) {
    if (!slot) continue
    let y = slot.y + (slot.height - sum(own.map(({ thickness }) => thickness))) / 2
    for (const link of own.sort((a, b) => neighbour(a).y - neighbour(b).y || a.from.y - b.from.y)) {
      ys.set(link, y + link.thickness / 2)
      y += link.thickness
    }
  }
  return ys
}

function bandsOf(links: readonly Link[]): MapBand[] {
  const starts = ports(links, 'from', ({ lane, to }) => lane ?? to)
  const passes = ports(links, 'lane', ({ from }) => from)
  const ends = ports(links, 'to', ({ lane, from }) => lane ?? from)
  return links.map((link) => {
    const { from, lane, to, flows, thickness } = link
    const at = (x: number, ys: Map<Link, number>): Point => ({ x, y: ys.get(link) as number })
    const between = lane ? [at(lane.x, passes), at(lane.x + lane.width, passes)] : []
    return { flows, thickness, points: [at(from.x + from.width, starts), ...between, at(to.x, ends)] }
  })
}

/** There must be a flow. */
export function sceneOf({ flows, columns }: Flows, width: number): MapScene {
  const slots = slotsOf(flows, columns, width)
  const unit = Math.min(THICKEST, ALL_BANDS / flows.length)
  for (const [at, own] of [...slots.entries()].reverse()) order(own, slots[at + 1] ?? [])
  const links = slots.slice(0, -1).flatMap((_, at) => linksFrom(slots.slice(at), unit))
  for (const slot of slots.flat()) {
    const through = (end: End): number => sum(links.map((link) => (link[end] === slot ? link.thickness : 0)))
    const bands = Math.max(through('from'), through('lane'), through('to'))
    slot.height = Math.ceil(slot.node ? Math.max(bands + BOX_PADDING, slot.lines.length * LINE_HEIGHT + 10) : bands)
  }
  const filled = (own: readonly Slot[]): number => sum(own.map(({ height }) => height))
  const tallest = Math.max(...slots.map((own) => filled(own) + ROW_GAP * (own.length - 1)))
  for (const own of slots) {
    // A shorter column is spread out, so that bands run level.
    const spare = (tallest - filled(own) - ROW_GAP * (own.length - 1)) / own.length
    let y = HEADING_HEIGHT + spare / 2
    for (const slot of own) {
      slot.y = Math.round(y)
      y += slot.height + ROW_GAP + spare
    }
  }
  return {
    headings: columns.map((column, at) => ({ text: HEADINGS[column], x: slots[at]?.[0]?.x ?? 0 })),
    boxes: slots.flat().flatMap(({ node, ...box }) => (node ? { node, ...box } : [])),
    bands: bandsOf(links),
    width,
    height: HEADING_HEIGHT + tallest + 1,
  }
}
