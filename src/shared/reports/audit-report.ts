// An audit's report: a summary for the reader who will go no further, then the plan, the findings and what they rest on.

import type { Evidence, JudgedAudit, JudgedFinding } from '../api/audit'
import type { JudgedGap } from '../api/gaps'
import { questionQualifiers } from '../api/question-words'
import { changesHeadline, shrinkingText } from '../audit/change-words'
import { isOpen } from '../audit/judge'
import { wholeTargets } from '../audit/parts'
import { auditHeadline, leadsToText, routeText, standingOf } from '../audit/words'
import { familyOf } from '../families'
import type { PolicyKind } from '../families/family'
import { adviceSections, auditSummary, severityWord } from './audit-summary'
import { gapChangeText } from './gap-words'
import { type Content, markup } from './markup'
import { bullets, code, gapSection, listSection, page, paragraph, prose, section, stepTable } from './page'
import type { Report, Table } from './report'
import { formatCount, plural, questionInFull } from './words'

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

function findingPart(
  finding: JudgedFinding,
  label: string,
  { audit: { targets }, evidence: all }: AuditSubject,
): Content {
  const { severity, title, detail, sources, id, question } = finding
  const [route, evidence] = [routeText(finding), all[id]]
  return [
    markup`\n<h3 id="finding-${id}">${label} ${isOpen(finding) && markup`${severityWord(severity)} · `}${title}</h3>`,
    paragraph([standingOf(finding, targets), detail, leadsToText(finding, targets)].filter(Boolean).join(' ')),
    sources.length > 2 && paragraph(markup`<span class="muted">Who:</span> ${names(sources)}`),
    evidence?.witness.length ? stepTable(evidence.witness) : route !== '' && paragraph(code(route)),
    evidence?.notes.length ? bullets(evidence.notes.map(prose)) : false,
    paragraph(`Question: ${questionInFull(question)} · Finding ${id}`, 'muted small'),
  ]
}

function findingSections(subject: AuditSubject): Content {
  const { findings } = subject.audit
  const groups = {
    Findings: findings.filter(isOpen),
    'Expected, and so not counted': findings.filter((finding) => !isOpen(finding) && !finding.accepted),
    Accepted: findings.filter(({ accepted }) => accepted),
  }
  return Object.entries(groups).map(
    ([title, those]) =>
      those.length > 0 &&
      section(
        title,
        those.map((finding, at) => findingPart(finding, isOpen(finding) ? `${at + 1}.` : '', subject)),
      ),
  )
}

function changeSection(audit: JudgedAudit): Content {
  const { findings, changes, closed = [], shrunk = [], unasked = [], hidden = [] } = audit
  if (!changes) return false
  const { word, sentence } = changesHeadline(audit)
  const lists = {
    'New or grown': findings.flatMap((finding) => (finding.change && isOpen(finding) ? finding.title : [])),
    Closed: closed.map(({ title }) => title),
    Shrunk: shrunk.map((finding) => `${finding.title} ${shrinkingText(finding)}`),
    'No longer asked': unasked.map(({ title }) => title),
    'Perhaps hidden by a gap': hidden.map(({ title }) => title),
  }
  return section(
    'Since the earlier audit',
    paragraph(markup`<b>${word}.</b> ${sentence}`),
    Object.entries(lists).map(([title, items]) => items.length > 0 && markup`<h3>${title}</h3>${bullets(items)}`),
  )
}

function scope({ targets, missing, privileged }: JudgedAudit): Content {
  const rows = wholeTargets({ targets }).map(
    ({ phrase, exposed, isDecided }) =>
      markup`\n<tr><td>${phrase}</td><td class="narrow number">${isDecided ? formatCount(exposed) : exposed > 0 ? `at least ${formatCount(exposed)}` : 'unknown'}</td></tr>`,
  )
  return section(
    'What was looked at',
    markup`<table><thead><tr><th>Who can…</th><th class="narrow">Sources that can</th></tr></thead><tbody>${rows}</tbody></table>`,
    missing.length > 0 && paragraph(`Not found in this policy, and so not asked: who can ${missing.join('; ')}.`),
    privileged.length > 0 &&
      paragraph(markup`Taken to be privileged by design, and so no sources: ${names(privileged)}`),
  )
}

function fileSection(files: readonly HashedFile[]): Content {
  const rows = files.map(
    ({ name, hash, isBlanked }) =>
      markup`\n<tr><td>${name}${isBlanked && markup` <span class="muted">as it is stored, without its secret values</span>`}</td><td class="hash">${code(hash)}</td></tr>`,
  )
  return section(
    'Files',
    markup`<table class="small"><thead><tr><th>Name</th><th>SHA-256</th></tr></thead><tbody>${rows}</tbody></table>`,
  )
}

function html(subject: AuditSubject): string {
  const { policy, kind, files, audit, time } = subject
  const about = [familyOf(kind).words.title, plural(files.length, 'file'), ...questionQualifiers(audit.conditions)]
  return page(
    { kind: ['Audit', ...about].join(' · '), title: `Audit of ${policy}`, time, ...auditHeadline(audit) },
    auditSummary(audit, kind),
    listSection(
      'Undecided',
      audit.undecided.map(({ title, unknown }) => `${title} ${unknown.advice}`),
    ),
    gapSection(audit.gaps),
    adviceSections(audit, kind),
    changeSection(audit),
    listSection('Warnings', [...new Set(audit.warnings)].map(prose)),
    findingSections(subject),
    scope(audit),
    listSection('Assumptions', [...new Set(audit.assumptions)].map(prose)),
    fileSection(files),
  )
}

export function findingsTable({ findings, undecided, targets, gaps = [], assumed = [] }: JudgedAudit): Table {
  const gapRow = (standing: string) => (gap: JudgedGap) => [
    gap.id,
    'gap',
    gap.what,
    gap.remedy,
    gap.sources?.join(' ') ?? '',
    '',
    [standing, gapChangeText(gap)].filter(Boolean).join(' '),
  ]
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
      ...gaps.map(gapRow('Open.')),
      ...assumed.map(gapRow('Assumed harmless.')),
    ],
  }
}

export function auditReport(subject: AuditSubject): Report {
  return { html: () => html(subject), tables: [findingsTable(subject.audit)] }
}
