import { neutralise } from '../terminal'

export interface TestCase {
  readonly name: string
  /** In the file that the test suite is named for. */
  readonly line?: number
  readonly milliseconds: number
  /** Absent where it passed. An unknown verdict is an error and not a skip, which a CI server would show as green. */
  readonly fault?: { readonly tag: 'failure' | 'error'; readonly type: string; readonly message: string }
  readonly details: string
}

/** XML cannot hold control characters, lone surrogates or U+FFFE even as references. */
function escaped(text: string): string {
  return text
    .split('\n')
    .map(neutralise)
    .join('\n')
    .replace(/[\p{Cs}\ufffe\uffff]/gu, '\ufffd')
    .replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`)
}

function attributes(values: Record<string, string | number>): string {
  return Object.entries(values)
    .map(([name, value]) => ` ${name}="${escaped(String(value))}"`)
    .join('')
}

function seconds(cases: readonly TestCase[]): string {
  return (cases.reduce((sum, { milliseconds }) => sum + milliseconds, 0) / 1000).toFixed(3)
}

/** CI systems keep one test case of each name. The second gets "(2)", which unlike its line survives edits above it. */
function distinctNames(cases: readonly TestCase[]): string[] {
  const given = new Set(cases.map(({ name }) => escaped(name)))
  const used = new Set<string>()
  return cases.map(({ name }) => {
    let distinct = name
    const isTaken = () => used.has(escaped(distinct)) || (distinct !== name && given.has(escaped(distinct)))
    for (let count = 2; isTaken(); count++) distinct = `${name} (${count})`
    used.add(escaped(distinct))
    return distinct
  })
}

function caseLines(each: TestCase, name: string, suite: string): string[] {
  const { line, fault, details } = each
  const tag = fault?.tag ?? 'system-out'
  const why = fault ? attributes({ type: fault.type, message: fault.message }) : ''
  return [
    `    <testcase${attributes({ name, classname: suite, file: suite, ...(line && { line }), time: seconds([each]) })}>`,
    `      <${tag}${why}>${escaped(details)}</${tag}>`,
    '    </testcase>',
  ]
}

export function junitXml(suite: string, policy: readonly string[], cases: readonly TestCase[]): string {
  const count = (tag: string): number => cases.filter(({ fault }) => fault?.tag === tag).length
  const totals = { tests: cases.length, failures: count('failure'), errors: count('error'), time: seconds(cases) }
  const names = distinctNames(cases)
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites${attributes({ name: 'Leakpath', ...totals })}>`,
    `  <testsuite${attributes({ name: suite, ...totals, skipped: 0 })}>`,
    `    <properties>${policy.map((value) => `<property${attributes({ name: 'policy', value })}/>`).join('')}</properties>`,
    ...cases.flatMap((each, at) => caseLines(each, names[at] as string, suite)),
    '  </testsuite>',
    '</testsuites>\n',
  ].join('\n')
}
