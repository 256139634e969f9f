// The first screen of an audit's report, which says what is wrong and what to do first, and the plan in full.

import type { JudgedAudit, JudgedFinding, PlanStep, Severity } from '../api/audit'
import { cutAction } from '../api/repair'
import { closesText, cutText, planStepText, switchGain } from '../audit/fix-words'
import { isOpen } from '../audit/judge'
import { SEVERITY_TONES } from '../audit/words'
import { flowsOf } from '../audit-map/flows'
import { sceneOf } from '../audit-map/scene'
import type { PolicyKind } from '../families/family'
import { actorTerms } from '../families/together'
import { shortened } from '../graph/wrap'
import { PLAN_LEAVES_GAPS } from './gap-words'
import { drawMap, mapCaption } from './map-svg'
import { type Content, type Markup, markup } from './markup'
import { code, listSection, paragraph, section, TEXT_WIDTH } from './page'
import { eitherInWords, formatCount, plural } from './words'

/** So many fit the first screen together with the map. */
const FIRST_FINDINGS = 3
const FIRST_CUTS = 3
const LONGEST_CUT = 90

export function severityWord(severity: Severity): Markup {
  return markup`<span class="toned" data-tone="${SEVERITY_TONES[severity]}">${severity}</span>`
}

function whatIsWrong(open: readonly JudgedFinding[]): Content {
  const items = open
    .slice(0, FIRST_FINDINGS)
    .map(({ id, severity, title }) => markup`<li>${severityWord(severity)} <a href="#finding-${id}">${title}</a></li>`)
  const rest = open.length - items.length
  return section(
    'What is wrong',
    markup`<ol>${items}</ol>`,
    rest > 0 && paragraph(`${plural(rest, 'more finding follows', 'more findings follow')} below.`, 'muted'),
  )
}

function cutLines(cuts: PlanStep['cuts'], longest = Number.POSITIVE_INFINITY): Content {
  return cuts.map((cut) => paragraph(markup`<b>${cutAction(cut)}</b> ${code(shortened(cut.name, longest))}`, 'cut'))
}

function whatToDo({ advice, targets }: JudgedAudit, kind: PolicyKind): Content {
  const [first] = advice?.plan ?? []
  if (!first) {
    const why =
      advice?.plan && advice.isComplete
        ? 'No short change was found that closes a finding or removes its cause.'
        : 'No plan could be worked out in the time allowed.'
    return paragraph(
      markup`${why} Look for a fix to the first finding, with <b>Fix</b> in the workbench or with <code class="narrow">leakpath repair --finding</code>.`,
    )
  }
  const { cuts, effect } = first
  const rest = cuts.length - FIRST_CUTS
  return [
    cutLines(cuts.slice(0, FIRST_CUTS), LONGEST_CUT),
    rest > 0 && paragraph(`And ${plural(rest, 'more change')}.`, 'cut'),
    paragraph(
      markup`${closesText({ ...effect, targets: effect.targets.slice(0, 1) }, targets, kind)} <a href="#plan" class="muted">See the whole plan.</a>`,
    ),
  ]
}

function mapFigure(audit: JudgedAudit, kind: PolicyKind): Content {
  const scene = sceneOf(flowsOf(audit, kind), TEXT_WIDTH)
  return markup`<figure class="map">${drawMap(scene).svg}<figcaption>${mapCaption(scene)}</figcaption></figure>`
}

function whatWasAsked(
  { sourceCount, targets, warnings }: JudgedAudit,
  open: readonly JudgedFinding[],
  kind: PolicyKind,
): Content {
  const exposed = new Set(open.flatMap(({ sources }) => sources)).size
  const clear = targets.flatMap(({ isDecided, exposed: count, phrase }) => (isDecided && count === 0 ? phrase : []))
  const sentences =
    sourceCount > 0
      ? [
          `This audit supposes that one of the policy’s ${plural(sourceCount, `ordinary ${actorTerms(kind).noun}`)} is in the wrong hands, and asks how far the rules let it go.`,
          exposed === 0
            ? 'No open finding names any of them.'
            : `${formatCount(exposed)} of them can get something that should be out of their reach.`,
          clear.length > 0 && `None of them can ${eitherInWords(clear)}.`,
        ]
      : [`This audit asks whether the rules can ever bring about any of ${plural(targets.length, 'forbidden state')}.`]
  const caveats = [
    open.length > 0 && 'A finding shows what the rules allow, not that anyone has done it.',
    warnings.length > 0 && `See also the ${warnings.length === 1 ? 'warning' : 'warnings'} below.`,
  ]
  return paragraph([...sentences, ...caveats].filter(Boolean).join(' '))
}

export function auditSummary(audit: JudgedAudit, kind: PolicyKind): Content {
  const open = audit.findings.filter(isOpen)
  const { length: undecided } = audit.undecided
  return [
    undecided > 0 &&
      paragraph(markup`<b>${plural(undecided, 'target')} could not be decided. That does not mean safe.</b>`),
    audit.gaps &&
      paragraph(
        markup`<b>${plural(audit.gaps.length, 'gap is', 'gaps are')} open, so there may be more than was found.</b>`,
      ),
    open.length > 0 && [
      markup`\n<div class="lead"><section>${whatIsWrong(open)}</section><section>${section('What to do first', whatToDo(audit, kind))}</section></div>\n`,
      mapFigure(audit, kind),
    ],
    whatWasAsked(audit, open, kind),
  ]
}

export function adviceSections({ advice, targets, gaps }: JudgedAudit, kind: PolicyKind): Content {
  if (!advice) return false
  const { plan = [], switches, isComplete } = advice
  const rows = plan.map(
    (step, at) =>
      markup`\n<tr><th scope="row" class="narrow">${at + 1}</th><td>${cutLines(step.cuts)}${planStepText(step, targets, kind).map((text) => paragraph(text))}</td></tr>`,
  )
  return [
    rows.length > 0 && [
      markup`\n<h2 id="plan">Plan</h2>`,
      paragraph('Each step is made on top of those before it, and was tried by auditing the policy again.', 'muted'),
      markup`<table><tbody>${rows}</tbody></table>`,
      gaps && paragraph(PLAN_LEAVES_GAPS, 'muted'),
      !isComplete && paragraph('Not every change could be tried in the time allowed.', 'muted'),
    ],
    listSection(
      'Booleans that would open the most',
      switches.map((each) => markup`${code(cutText(each.cut))}<br>${switchGain(each, kind)}`),
    ),
  ]
}
