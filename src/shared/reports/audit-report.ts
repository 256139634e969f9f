import type { Advice, Evidence, JudgedAudit, JudgedFinding } from '../api/audit'
import { questionQualifiers } from '../api/question-words'
import {
  auditHeadline,
  cutGain,
  cutText,
  FIRST_FINDINGS,
  routeText,
  SEVERITY_TONES,
  standingOf,
  switchGain,
} from '../audit/words'
import { familyOf } from '../families'
import type { PolicyKind } from '../families/family'
import { actorTerms } from '../families/together'
import { type Content, markup } from './markup'
import { bullets, code, listSection, page, paragraph, prose, section, stepTable } from './page'
import type { Report, Table } from './report'
import { formatCount, inWords, plural, questionInFull } from './words'

const MOST_NAMED = 200

export interface HashedFile {
  readonly name: string
  /** SHA-256. */
  readonly hash: string
  /** The hash is of the file without its secret values, and so of no file that the user has. */
  readonly isBlanked?: boolean
}

export interface AuditSubject {
  readonly policy: string
  readonly kind: PolicyKind
  readonly files: readonly HashedFile[]
  readonly audit: JudgedAudit
  /** By the finding's id, for the findings that are shown step by step. */
  readonly evidence: Readonly<Record<string, Evidence>>
  readonly time: number
}

function names(all: readonly string[]): Content {
  return markup`${code(all.slice(0, MOST_NAMED).join(', '))}${all.length > MOST_NAMED && ` and ${formatCount(all.length - MOST_NAMED)} more`}`
}

/** For a reader who will go no further. */
function summary({ audit, kind }: AuditSubject, open: readonly JudgedFinding[]): Content {
  const { sourceCount, targets, undecided, advice } = audit
  const { noun } = actorTerms(kind)
  const exposed = new Set(open.flatMap(({ sources }) => sources)).size
  const [best] = advice?.cuts ?? []
  const clear = targets.filter((target) => target.isDecided && target.exposed === 0)
  const asked =
    sourceCount > 0
      ? `This audit supposes that one of the policy’s ${plural(sourceCount, `ordinary ${noun}`)} is in the wrong hands, and asks how far the rules let it go. ${exposed === 0 ? 'No open finding names any of them.' : `${formatCount(exposed)} of them can get something that should be out of their reach.`}`
      : `This audit asks whether the rules can ever bring about any of ${plural(targets.length, 'forbidden state')}.`
  const rows = open
    .slice(0, FIRST_FINDINGS)
    .map(
      ({ severity, title }, at) =>
        markup`\n<tr><th scope="row" class="narrow">${at + 1}</th><td class="narrow"><span class="toned" data-tone="${SEVERITY_TONES[severity]}">${severity}</span></td><td>${title}</td></tr>`,
    )
  return section(
    'Summary',
    paragraph(`${asked} A finding shows what the rules allow, not that anyone has done it.`),
    rows.length > 0 && markup`<table><tbody>${rows}</tbody></table>`,
    open.length > rows.length &&
      paragraph(`${plural(open.length - rows.length, 'lesser finding')} follow below.`, 'muted'),
    best &&
      paragraph(
        markup`<b>Of the changes tried, this does the most:</b> ${code(cutText(best.cut))} ${cutGain(best, kind)}`,
      ),
    sourceCount > 0 &&
      clear.length > 0 &&
      paragraph(`None of them can ${inWords(clear.map(({ phrase }) => phrase)).replace(/ and (?!.* and )/, ' or ')}.`),
    undecided.length > 0 &&
      paragraph(`${plural(undecided.length, 'target')} could not be decided. That does not mean safe.`),
  )
}

function findingPart(
  finding: JudgedFinding,
  label: string,
  evidence: Evidence | undefined,
  { targets }: JudgedAudit,
): Content {
  const { severity, title, detail, sources, id, question } = finding
  const [standing, route] = [standingOf(finding, targets), routeText(finding)]
  return [
    markup`\n<h3>${label} <span class="toned" data-tone="${SEVERITY_TONES[severity]}">${severity}</span> · ${title}</h3>`,
    paragraph([standing, detail].filter(Boolean).join(' ')),
    sources.length > 2 && paragraph(markup`<span class="muted">Who:</span> ${names(sources)}`),
    evidence?.witness.length ? stepTable(evidence.witness) : route !== '' && paragraph(code(route)),
    evidence?.notes.length ? bullets(evidence.notes.map(prose)) : false,
    paragraph(`Question: ${questionInFull(question)} · Finding ${id}`, 'muted'),
  ]
}

function adviceParts({ cuts, switches }: Advice, kind: PolicyKind): Content {
  return [
    listSection(
      'Cuts that close the most',
      cuts.map((each) => markup`${code(cutText(each.cut))}<br>${cutGain(each, kind)}`),
    ),
    listSection(
      'Booleans that would open the most',
      switches.map((each) => markup`${code(cutText(each.cut))}<br>${switchGain(each, kind)}`),
    ),
  ]
}

function scope({ targets, missing, privileged }: JudgedAudit): Content {
  const rows = targets.map(
    ({ phrase, exposed, isDecided }) =>
      markup`\n<tr><td>${phrase}</td><td class="narrow">${!isDecided && 'at least '}${formatCount(exposed)}</td></tr>`,
  )
  return section(
    'What was looked at',
    markup`<table><thead><tr><th>Who can…</th><th class="narrow">Sources that can</th></tr></thead><tbody>${rows}</tbody></table>`,
    missing.length > 0 && paragraph(`Not found in this policy, and so not asked: who can ${missing.join('; ')}.`),
    privileged.length > 0 &&
      paragraph(markup`Taken to be privileged by design, and so no sources: ${names(privileged)}`),
  )
}

function html(subject: AuditSubject): string {
  const { policy, kind, files, audit, evidence, time } = subject
  const open = audit.findings.filter(({ accepted }) => !accepted)
  const accepted = audit.findings.filter((finding) => finding.accepted)
  const conditions = questionQualifiers(audit.conditions).join(' · ')
  const facts = [
    ['Policy', familyOf(kind).words.title] as const,
    ...files.map(({ name, hash }) => ['SHA-256', markup`${code(hash)} ${name}`] as const),
    ...(conditions ? [['Asked with', conditions] as const] : []),
  ]
  return page(
    { kind: 'Audit', title: `Audit of ${policy}`, facts, time, ...auditHeadline(audit) },
    summary(subject, open),
    listSection('Warnings', audit.warnings.map(prose)),
    listSection(
      'Undecided',
      audit.undecided.map(({ title, unknown }) => `${title} ${unknown.advice}`),
    ),
    audit.advice && adviceParts(audit.advice, kind),
    open.length > 0 &&
      section(
        'Findings',
        open.map((finding, at) => findingPart(finding, `${at + 1}.`, evidence[finding.id], audit)),
      ),
    accepted.length > 0 &&
      section(
        'Accepted',
        accepted.map((finding) => findingPart(finding, '', undefined, audit)),
      ),
    listSection(
      'Closed since the earlier audit',
      audit.closed?.map(({ title }) => title),
    ),
    scope(audit),
    listSection('Assumptions', audit.assumptions.map(prose)),
  )
}

export function findingsTable({ findings, undecided, targets }: JudgedAudit): Table {
  return {
    name: 'findings',
    title: 'Findings',
    columns: ['id', 'severity', 'finding', 'detail', 'sources', 'route', 'standing'],
    rows: [
      ...findings.map((each) => [
        each.id,
        each.severity,
        each.title,
        each.detail,
        each.sources.join(' '),
        routeText(each),
        standingOf(each, targets),
      ]),
      ...undecided.map(({ title, sources, unknown }) => [
        '',
        'undecided',
        title,
        unknown.advice,
        sources.join(' '),
        '',
        '',
      ]),
    ],
  }
}

export function auditReport(subject: AuditSubject): Report {
  return { html: () => html(subject), tables: [findingsTable(subject.audit)] }
}
