// Routes as boxes and lines. Holdings and steps are both boxes, so that a step can need several holdings at once.

import type { RouteStep, Routes } from '../api/route-graph'
import { formatCount, inWords, plural } from '../reports/words'
import type { Box, Link, Point } from './geometry'
import { layOutInLayers } from './layered-layout'
import { type Bundle, isOnWitness, needsWorthALine, selectSteps } from './route-selection'
import { shortened, wrap } from './wrap'

export const ROW_HEIGHT = 16
export const BOX_PADDING = 10
export const BADGE_ROOM = 24
/** The width of one character in each face. */
const CHARACTER = { name: 7.3, code: 6.7, text: 6.2, heading: 6.8, toll: 6.3 }
const NAME_COLUMNS = 34
const NARROW_COLUMNS = 18
const CARD_COLUMNS = 44
const REGION_COLUMNS = 22
const MOST_IN_REGION = 10
/** The shape of the pane that a picture should fit. */
const PANE = { width: 640, height: 560 }

export interface Row {
  readonly text: string
  readonly face: keyof typeof CHARACTER
}

export type BoxLook = 'holding' | 'start' | 'goal' | 'unreached' | 'region' | 'step' | 'refused' | 'bypass'

export interface SceneBox extends Box {
  readonly look: BoxLook
  readonly rows: readonly Row[]
  /** All that the rows may have cut short. */
  readonly title: string
  readonly badge?: string
  readonly isOnWitness?: boolean
  readonly isChoke?: boolean
  readonly steps?: Bundle
}

export interface SceneLink extends Link {
  readonly look: 'plain' | 'witness' | 'refused' | 'bypass'
  readonly hasArrow: boolean
}

export interface Scene {
  readonly boxes: readonly (SceneBox & Point)[]
  readonly links: readonly (SceneLink & { path: string })[]
  readonly width: number
  readonly height: number
  /** Whether the routes are all, and whether all of them are drawn. */
  readonly caption: string
}

interface Parts {
  boxes: SceneBox[]
  links: SceneLink[]
  note?: string
}

function rowsOf(text: string, face: Row['face'], columns: number, most: number): Row[] {
  return wrap(text, columns, most).map((line) => ({ text: line, face }))
}

/** East Asian characters take two columns. */
function widthOf({ text, face }: Row): number {
  return [...text].reduce((sum, each) => sum + ((each.codePointAt(0) as number) >= 0x2e80 ? 2 : 1), 0) * CHARACTER[face]
}

function sized(box: Omit<SceneBox, 'width' | 'height'>): SceneBox {
  const { rows, badge, look } = box
  if (rows.length === 0) return { ...box, width: badge ? BADGE_ROOM : 14, height: badge ? BADGE_ROOM : 14 }
  const width = Math.max(...rows.map(widthOf)) + 2 * BOX_PADDING + (badge ? BADGE_ROOM - 6 : 0)
  return { ...box, width: Math.ceil(width), height: rows.length * ROW_HEIGHT + (look === 'step' ? 8 : 16) }
}

const holdingId = (name: string): string => `holding ${name}`

function stepBox(steps: Bundle, id: string, isLabelled: boolean, folded: readonly string[]): SceneBox {
  const [step] = steps
  const { needs, gives, witnessSteps, takes, isChoke } = step
  const labels = [...new Set(steps.map(({ label }) => label).filter(Boolean))]
  const more = `${witnessSteps.length > 1 ? ` ×${witnessSteps.length}` : ''}${labels.length > 1 ? ` +${labels.length - 1}` : ''}`
  const rows: Row[] = [
    ...(isLabelled && labels[0] ? [{ text: shortened(labels[0], NAME_COLUMNS) + more, face: 'code' as const }] : []),
    ...folded.flatMap((name, at) => rowsOf(`${at === 0 ? 'with' : 'and'} ${name}`, 'text', NARROW_COLUMNS + 8, 2)),
    ...(takes && takes !== 'nothing'
      ? [{ text: takes === 'exploit' ? 'takes an exploit' : 'takes a victim', face: 'toll' as const }]
      : []),
  ]
  const badge = witnessSteps[0] === undefined ? undefined : String(witnessSteps[0] + 1)
  const title = `${needs.join(' + ') || 'The start'} → ${gives.join(' + ')}${labels.length > 0 ? ` (${labels.join(', ')})` : ''}`
  return sized({ id, look: 'step', rows, title, badge, isOnWitness: isOnWitness(step), isChoke, steps })
}

/** Where it `isNarrow`, names break sooner, and a start holding beside others that one step needs is written into that step. */
function ofRoutes(routes: Routes, isNarrow: boolean): Parts {
  const { bundles, leftOut } = selectSteps(routes)
  const linedNeeds = needsWorthALine(routes.steps)
  // One label on every step of a long witness tells nothing.
  const isLabelled = bundles.length <= 4 || new Set(bundles.flat().map(({ label }) => label)).size > 1
  const boxes: SceneBox[] = []
  const links: SceneLink[] = []
  const link = (from: string, to: string, isWitness: boolean, hasArrow: boolean): void =>
    void links.push({ from, to, look: isWitness ? 'witness' : 'plain', hasArrow })
  const given = new Set(bundles.flatMap(([{ gives }]) => gives))
  const uses = [...bundles.map(([step]) => step), ...routes.endings].flatMap(({ needs }) => needs)
  const isAside = (name: string): boolean =>
    isNarrow && !given.has(name) && uses.indexOf(name) === uses.lastIndexOf(name)
  for (const [at, steps] of bundles.entries()) {
    const [[step], id] = [steps, `step ${at}`]
    const needs = linedNeeds(step)
    const folded = needs.filter(isAside).slice(needs.every(isAside) ? 1 : 0)
    boxes.push(stepBox(steps, id, isLabelled, folded))
    for (const name of needs.filter((each) => !folded.includes(each)))
      link(holdingId(name), id, isOnWitness(step), false)
    for (const name of step.gives) link(id, holdingId(name), isOnWitness(step), true)
  }
  const had = new Set([...given, ...routes.holdings.flatMap(({ name, isStart }) => (isStart ? name : []))])
  const endings = routes.endings.filter(({ needs }) => needs.every((name) => had.has(name)))
  const isGoalHeld = endings.length > 0 && endings.every(({ needs }) => needs.length === 1 && needs[0] === routes.goal)
  for (const [at, { needs, isOnWitness }] of isGoalHeld ? [] : endings.entries()) {
    const joint = needs.length > 1 && endings.length > 1 && `ending ${at}`
    if (joint) boxes.push(sized({ id: joint, look: 'step', rows: [], title: needs.join(' + '), isOnWitness }))
    if (joint) link(joint, 'goal', isOnWitness, true)
    for (const name of needs) link(holdingId(name), joint || 'goal', isOnWitness, !joint)
  }
  // Who holds something is said only where that changes.
  const holdersOf = new Map(routes.holdings.map(({ name, holders }) => [name, String(holders)]))
  const isHandedOn = (name: string): boolean =>
    routes.steps.some(
      (step) =>
        isOnWitness(step) &&
        step.gives.includes(name) &&
        step.needs.every((need) => holdersOf.get(need) === holdersOf.get(name)),
    )
  for (const { name, holders, isStart, isChoke } of routes.holdings) {
    const id = holdingId(name)
    const own = links.filter(({ from, to }) => from === id || to === id)
    const isGoal = isGoalHeld && name === routes.goal
    const held = holders && !isHandedOn(name) ? rowsOf(inWords(holders), 'text', NAME_COLUMNS, 1) : []
    const isOnWitness = own.some(({ look }) => look === 'witness')
    // What one route starts with, another may have to gain.
    const isFirst = isStart && !own.some(({ to, look }) => to === id && look === 'witness')
    const look = isGoal ? 'goal' : isFirst ? 'start' : 'holding'
    const rows = [...rowsOf(name, 'name', isNarrow && name.includes(' ') ? NARROW_COLUMNS : NAME_COLUMNS, 4), ...held]
    if (own.length > 0 || isGoal) boxes.push(sized({ id, look, rows, title: name, isOnWitness, isChoke }))
  }
  if (!isGoalHeld)
    boxes.push(sized({ id: 'goal', look: 'goal', rows: rowsOf(routes.goal, 'name', 40, 3), title: routes.goal }))
  return {
    boxes,
    links,
    note: leftOut > 0 ? `${plural(leftOut, 'step')} of them ${leftOut === 1 ? 'is' : 'are'} not drawn.` : undefined,
  }
}

function refusalBox(step: RouteStep, id: string): SceneBox {
  const { label, refusal = '', isBypass } = step
  const rows = [
    ...(isBypass ? [{ text: 'An attacker gets round', face: 'heading' as const }] : []),
    ...rowsOf(label, 'code', CARD_COLUMNS - 4, 3),
    ...rowsOf(refusal, 'text', CARD_COLUMNS, 4),
  ]
  const title = `${isBypass ? 'An attacker gets round' : 'Refused'}: ${[label, refusal].filter(Boolean).join('. ')}`
  return sized({ id, look: isBypass ? 'bypass' : 'refused', rows, title, steps: [step] })
}

function ofBarrier({ reached = [], steps, holdings, endings }: Routes): Parts {
  const inside = new Set(reached)
  const shown = [
    ...new Set([
      ...reached.slice(0, 1),
      ...steps.flatMap(({ needs }) => needs.filter((name) => inside.has(name))),
      ...reached,
    ]),
  ]
  const rest = shown.length > MOST_IN_REGION + 1 ? shown.length - MOST_IN_REGION : 0
  const rows: Row[] = [
    { text: reached.length > 0 ? 'Reached' : 'The start state', face: 'heading' },
    ...shown.slice(0, shown.length - rest).flatMap((name) => rowsOf(name, 'code', REGION_COLUMNS, 2)),
    ...(rest > 0 ? [{ text: `and ${formatCount(rest)} more`, face: 'text' as const }] : []),
  ]
  const boxes = [sized({ id: 'region', look: 'region', rows, title: inWords(reached) })]
  const links: SceneLink[] = []
  const goals = new Set(endings.flatMap(({ needs }) => needs))
  for (const [at, step] of steps.entries()) {
    const [id, look] = [`step ${at}`, step.isBypass ? ('bypass' as const) : ('refused' as const)]
    const outside = step.needs.filter((name) => !inside.has(name))
    boxes.push(refusalBox(step, id))
    for (const from of outside.length > 0 ? outside.map(holdingId) : ['region'])
      links.push({ from, to: id, look, hasArrow: false })
    for (const name of step.gives) links.push({ from: id, to: holdingId(name), look, hasArrow: true })
  }
  for (const { name } of holdings.filter(({ name }) =>
    links.some(({ from, to }) => [from, to].includes(holdingId(name))),
  )) {
    const heading: Row[] = [{ text: goals.has(name) ? 'The goal' : 'Not reached', face: 'text' }]
    boxes.push(
      sized({
        id: holdingId(name),
        look: 'unreached',
        rows: [...heading, ...rowsOf(name, 'name', 18, 4)],
        title: name,
      }),
    )
  }
  return { boxes, links }
}

/** Downwards and with whole names, unless another way fits a pane clearly better. */
export function sceneOf(routes: Routes): Scene {
  const laidOut = ({ boxes, links, note }: Parts, isRightwards: boolean): Scene => {
    // Dagre puts what it is given first on the far side.
    const { corners, routes: paths } = layOutInLayers(boxes.toReversed(), links.toReversed(), {
      isRightwards,
      gap: isRightwards ? 40 : 26,
    })
    const placed = boxes.map((box) => ({ ...box, ...(corners.get(box.id) as Point) }))
    const bends = paths.flatMap(({ bends = [] }) => bends)
    return {
      boxes: placed,
      links: links.map((link, at) => ({ ...link, path: paths.at(-1 - at)?.path ?? '' })),
      width: Math.max(...placed.map(({ x, width }) => x + width), ...bends.map(({ x }) => x)),
      height: Math.max(...placed.map(({ y, height }) => y + height), ...bends.map(({ y }) => y)),
      caption: [routes.summary, note].filter(Boolean).join(' '),
    }
  }
  // Scrolling down is easier than scrolling sideways.
  const zoomOf = ({ width, height }: Scene): number => Math.min(1, PANE.width / width, (1.6 * PANE.height) / height)
  const variants = routes.verdict === 'safe' ? [ofBarrier(routes)] : [ofRoutes(routes, false), ofRoutes(routes, true)]
  return [false, true]
    .flatMap((isRightwards) => variants.map((parts) => laidOut(parts, isRightwards)))
    .reduce((best, scene) => (zoomOf(scene) > 1.1 * zoomOf(best) ? scene : best))
}

/** Whether there is anything to draw. */
export function isDrawable(routes: Routes | undefined): routes is Routes {
  return routes !== undefined && routes.endings.length > 0
}
