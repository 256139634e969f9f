import type { JudgedGap } from '../api/gaps'
import { onOff } from '../api/on-off'
import { proseParts } from '../api/prose'
import type { DependencyGraph, Unknown, WitnessStep } from '../api/result'
import type { Routes } from '../api/route-graph'
import { GraphIndex } from '../graph/neighbourhood'
import { isDrawable, sceneOf } from '../graph/route-scene'
import { gapText } from './gap-words'
import { type Content, type Markup, markup } from './markup'
import { drawRoutes } from './routes-svg'
import { formatChange, stepTitle, TAKES } from './steps'
import { drawSvg } from './svg'
import { afterWord, type Headline, wordOf } from './verdict-headline'
import { formatCount } from './words'

/** In pixels, within the page's margins. */
export const TEXT_WIDTH = 852

const STYLE = markup`
@page { margin: 16mm; @bottom-right { content: counter(page) " / " counter(pages); font: 8pt sans-serif; color: #586174 } }
* { box-sizing: border-box; print-color-adjust: exact }
body { max-width: ${TEXT_WIDTH + 48}px; margin: 24px auto 40px; padding: 0 24px; background: #fff; color: #1a1f2b; font: 14px/1.5 Inter, system-ui, sans-serif; font-variant-ligatures: none; overflow-wrap: anywhere }
h1 { margin: 2px 0 16px; font-size: 22px; line-height: 1.3 }
h2 { margin: 28px 0 8px; padding-bottom: 4px; border-bottom: 1px solid #c3c9d4; font-size: 16px }
h3 { margin: 16px 0 4px; font-size: 14px }
h2, h3 { break-after: avoid }
p, ul, ol, figure { margin: 6px 0 }
ul, ol { padding-left: 20px }
a { color: inherit; text-decoration: none }
a:hover, a.muted { text-decoration: underline }
code { font: 0.86em/1.5 "JetBrains Mono", "DejaVu Sans Mono", ui-monospace, monospace }
table { width: 100%; border-collapse: collapse }
th, td { padding: 5px 12px 5px 0; text-align: left; vertical-align: baseline }
th { color: #586174; font-weight: 500; white-space: nowrap }
tbody tr + tr, thead + tbody tr { border-top: 1px solid #e1e4ea }
tr, ul, figure, .verdict { break-inside: avoid }
td p { margin: 0 }
.narrow { width: 1%; white-space: nowrap }
.number { text-align: right }
.small { font-size: 0.9em }
.hash { width: 1%; white-space: nowrap }
.lead { display: grid; grid-template-columns: 5fr 7fr; gap: 28px; font-size: 0.95em; line-height: 1.4 }
.lead h2 { margin-top: 10px }
.lead li + li { margin-top: 4px }
.map { margin: 14px 0 }
.map figcaption { font-size: 0.82em; text-align: left }
.cut { margin: 2px 0 }
.halves { table-layout: fixed }
.halves th { white-space: normal }
.facts { margin-top: 12px }
.facts tr { border: 0 !important }
.facts :is(th, td) { padding: 1px 16px 1px 0 }
.rule { display: flex; align-items: baseline }
.rule span { flex: 0 0 3.4em }
.muted, figcaption { color: #586174 }
.verdict { padding: 10px 14px; border-left: 4px solid var(--tone); border-radius: 4px; background: var(--soft); font-size: 1.1em }
.verdict strong, .toned { color: var(--tone); font-weight: 650 }
[data-tone] { --tone: #586174; --soft: #f1f3f6 }
[data-tone=accent] { --tone: #3a4fc4; --soft: #edf0fe }
[data-tone=unsafe] { --tone: #b92d1f; --soft: #fdeeeb }
[data-tone=safe] { --tone: #15703f; --soft: #e7f6ed }
[data-tone=unknown] { --tone: #8a5700; --soft: #fdf3dd }
td[data-tone] { padding-left: 8px; background: var(--soft) }
svg:not(svg svg) { display: block; max-width: 100%; height: auto; margin: auto }
figcaption { font-size: 0.9em; text-align: center }
@media print { body { max-width: none; margin: 0; padding: 0; font-size: 10pt } svg:not(svg svg) { max-height: 215mm } }
`

export type Facts = readonly (readonly [string, Content])[]

export interface Heading extends Headline {
  readonly kind: string
  readonly title: string
  /** Without them, the date goes on the first line, and the body begins right after the answer. */
  readonly facts?: Facts
  readonly time: number
}

/** It loads nothing and runs nothing, and its own policy holds it to that. */
export function page({ kind, title, facts, time, ...headline }: Heading, ...body: Content[]): string {
  const date = `${new Date(time).toISOString().slice(0, 16).replace('T', ' ')} UTC`
  const rows =
    facts &&
    [...facts, ['Date', date] as const].map(
      ([name, value]) => markup`<tr><th scope="row" class="narrow">${name}</th><td>${value}</td></tr>`,
    )
  return markup`<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${title} · Leakpath</title><style>${STYLE}</style></head>
<body><main><p class="muted">Leakpath · ${kind}${!facts && ` · ${date}`}</p><h1>${title}</h1>
<p class="verdict" data-tone="${headline.tone}"><strong>${wordOf(headline)}</strong>${afterWord(headline)}</p>
${rows && markup`<table class="facts"><tbody>${rows}</tbody></table>`}
${body}
</main></body></html>
`.text
}

export function section(title: string, ...content: Content[]): Markup {
  return markup`\n<h2>${title}</h2>\n${content}`
}

export function paragraph(text: Content, className = ''): Markup {
  return markup`<p class="${className}">${text}</p>`
}

export function code(text: string): Markup {
  return markup`<code>${text}</code>`
}

export function prose(text: string): Markup {
  return markup`${proseParts(text).map((part) => (part.isCode ? code(part.text) : part.text))}`
}

export function bullets(items: readonly Content[]): Markup {
  return markup`<ul>${items.map((item) => markup`<li>${item}</li>`)}</ul>`
}

/** Nothing where there are no items. */
export function listSection(title: string, items: readonly Content[] = []): Content {
  return items.length > 0 && section(title, bullets(items))
}

export function gapSection(gaps: readonly JudgedGap[] = []): Content {
  return listSection(
    'Gaps',
    gaps.map((gap) => [code(gap.id), paragraph(prose(gapText(gap))), paragraph(prose(gap.remedy), 'muted')]),
  )
}

export function unknownSection({ unknown, gaps }: { unknown?: Unknown; gaps?: readonly JudgedGap[] }): Content {
  return [
    gapSection(gaps),
    unknown &&
      section('What is not known', paragraph(`This does not mean safe. ${unknown.advice}`), bullets(unknown.covered)),
  ]
}

export function stepBody(step: WitnessStep): Markup {
  const { transition, booleans = {}, changes, because, takes } = step
  const contexts = Object.entries({ ...transition }).filter(([, value]) => value?.includes(':'))
  const details = [
    ...(takes && takes !== 'nothing' ? [['takes', TAKES[takes]]] : []),
    ...contexts.map(([name, value]) => [name, value ?? '']),
    ...Object.entries(booleans).map(([name, value]) => ['with', `${name}=${onOff(value)}`]),
    ...(transition ? [] : changes.map((change) => ['does', formatChange(change)])),
    ...[...new Set(because)].map((reason) => ['by', reason]),
  ]
  return markup`<p><b>${stepTitle(step)}</b></p>${details.map(([label, text = ''], at) =>
    paragraph(markup`<span class="muted">${label !== details[at - 1]?.[0] && label}</span>${code(text)}`, 'rule'),
  )}`
}

export function stepTable(witness: readonly WitnessStep[]): Markup {
  const rows = witness.map(
    (step, at) => markup`\n<tr><th scope="row" class="narrow">${at + 1}</th><td>${stepBody(step)}</td></tr>`,
  )
  return markup`<table><tbody>${rows}</tbody></table>`
}

/** The part of the graph that the workbench opens on. */
export function figure(graph: DependencyGraph | undefined, prefix?: string): Content {
  if (!graph?.nodes.length) return false
  const shown = new GraphIndex(graph).neighbourhood(0, [])
  const caption = `${shown.nodes.length} of ${formatCount(graph.nodes.length)}${graph.truncated ? '+' : ''} vertices.`
  return markup`<figure>${drawSvg(shown, prefix).svg}<figcaption>${caption}${shown.spine.length > 0 && ' The numbers are the steps of the witness.'}</figcaption></figure>`
}

/** Nothing where there is nothing to draw. Each picture of a page needs another `prefix`. */
export function routesFigure(routes: Routes | undefined, prefix?: string): Content {
  if (!isDrawable(routes)) return false
  const scene = sceneOf(routes)
  return markup`<figure>${drawRoutes(scene, prefix).svg}<figcaption>${scene.caption}</figcaption></figure>`
}
