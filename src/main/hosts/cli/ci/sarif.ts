// SARIF 2.1.0, with all that GitHub's code scanning requires.

import { createHash } from 'node:crypto'
import { isAbsolute, relative, sep } from 'node:path'
import { pathToFileURL } from 'node:url'
import { version } from '../../../../../package.json'
import type { InputFile } from '../../../input/file'
import type { Place, PlacedRule } from '../../../operations/locate'

/** What SARIF calls a rule. */
export interface AlertKind {
  readonly id: string
  readonly level: 'error' | 'warning' | 'note'
  readonly title: string
  readonly description: string
  /** What to do about it. */
  readonly help: string
  /** From 0.1 to 10, for a security fault. GitHub calls 9 critical, 7 high and 4 medium. */
  readonly severity?: number
}

export const GAP: AlertKind = {
  id: 'gap',
  level: 'error',
  title: 'Something that could change the answer was not followed.',
  description:
    'Part of the input was not read, or the effect of a permission is not known, so there may be a route that was not found.',
  help: 'Supply what is missing. If the gap is harmless, say so with `--assume ID`, or with `assume ID` in a suite.',
}

export interface Alert {
  readonly kind: AlertKind
  readonly text: string
  /** The same in every run for the same alert. */
  readonly identity: string
  /** The written rules that it rests on. The alert stands at the first. */
  readonly rules: readonly PlacedRule[]
  /** The witness, in words. */
  readonly steps?: readonly string[]
  /** Where it stands if there is no such rule. Without this, at the start of the policy's first file. */
  readonly fallback?: Place
}

export interface Scan {
  readonly kinds: readonly AlertKind[]
  readonly alerts: readonly Alert[]
  /** The policy. */
  readonly files: readonly InputFile[]
  /** Repeat an alert at each of its rules, since a pull request shows it only at a line that changed. */
  readonly perRule?: boolean
}

/** GitHub shows no more steps or further places than this. */
const MOST_LOCATIONS = 1000
const MOST_RELATED = 99

/** Relative to the working folder where it can be, which is how code scanning finds a file in a repository. */
function uriOf(path: string): string {
  const near = relative('.', path)
  const parts = near.split(sep)
  return parts[0] === '..' || isAbsolute(near) ? pathToFileURL(path).href : parts.map(encodeURIComponent).join('/')
}

/** In a SARIF message, brackets make links and braces make placeholders. */
function escaped(text: string): string {
  return text.replace(/[[\]\\]/g, '\\$&').replace(/[{}]/g, '$&$&')
}

function locationOf({ file, line, column, endColumn }: Place, text?: string): object {
  const region = { startLine: line, startColumn: column, endLine: line, endColumn }
  const physicalLocation = { artifactLocation: { uri: uriOf(file) }, region }
  return { physicalLocation, ...(text !== undefined && { message: { text: escaped(text) } }) }
}

function descriptorOf({ id, level, title, description, help, severity }: AlertKind): object {
  return {
    id,
    shortDescription: { text: title },
    fullDescription: { text: description },
    help: { text: help },
    defaultConfiguration: { level },
    ...(severity !== undefined && { properties: { tags: ['security'], 'security-severity': severity.toFixed(1) } }),
  }
}

/**
 * GitHub takes results with the same `primaryLocationLineHash` for one alert. A hash of the line would merge all that stand
 * at one rule or at the start of a compiled policy, so this is a hash of what the alert is about. `count` tells repeats apart.
 */
function fingerprintsOf(identity: string, count: number): object {
  const hashOf = (text: string): string => createHash('sha256').update(text).digest('hex')
  return {
    primaryLocationLineHash: `${hashOf(identity).slice(0, 16)}:${count}`,
    'question/v1': hashOf(count > 1 ? `${identity}\n${count}` : identity),
  }
}

/** `at` is one of the alert's rules, or else its fallback. */
function resultOf({ kind, text, rules, steps }: Alert, at: PlacedRule | Place, partialFingerprints: object): object {
  const [place, because] = 'place' in at ? [at.place, ` It relies on ${at.text}`] : [at, '']
  const others = rules.filter((rule) => rule !== at).slice(0, MOST_RELATED)
  const flow = steps?.slice(0, MOST_LOCATIONS).map((step, index) => ({
    location: locationOf(rules.find((rule) => rule.steps.includes(index))?.place ?? place, step),
  }))
  return {
    ruleId: kind.id,
    level: kind.level,
    message: { text: escaped(`${text}${because}`) },
    locations: [locationOf(place)],
    ...(others.length > 0 && {
      relatedLocations: others.map((rule, index) => ({ id: index + 1, ...locationOf(rule.place, rule.text) })),
    }),
    ...(flow?.length && { codeFlows: [{ threadFlows: [{ locations: flow }] }] }),
    partialFingerprints,
  }
}

export function sarifLog({ kinds, alerts, files, perRule }: Scan): string {
  const names = new Set(files.map(({ name }) => name))
  const counts = new Map<string, number>()
  const start: Place = { file: files[0]?.name ?? '', line: 1, column: 1, endColumn: 1 }
  const results = alerts.flatMap((alert) => {
    // What a table adds to a model stands in no file.
    const rules = alert.rules.filter(({ place }) => names.has(place.file))
    const spots = rules.length === 0 ? [alert.fallback ?? start] : rules.slice(0, perRule ? undefined : 1)
    return spots.map((at) => {
      const identity = perRule && 'place' in at ? `${alert.identity}\n${at.text}` : alert.identity
      const count = (counts.get(identity) ?? 0) + 1
      counts.set(identity, count)
      return resultOf({ ...alert, rules }, at, fingerprintsOf(identity, count))
    })
  })
  const uris = new Set(files.map(({ name }) => uriOf(name)))
  const run = {
    tool: { driver: { name: 'Leakpath', version, rules: kinds.map(descriptorOf) } },
    columnKind: 'utf16CodeUnits',
    artifacts: [...uris].map((uri) => ({ location: { uri }, roles: ['analysisTarget'] })),
    results,
  }
  const log = { $schema: 'https://json.schemastore.org/sarif-2.1.0.json', version: '2.1.0', runs: [run] }
  return `${JSON.stringify(log, null, 2)}\n`
}
