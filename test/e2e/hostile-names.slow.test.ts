import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import Papa from 'papaparse'
import type { Browser, Page } from 'playwright-core'
import { expect, test } from 'vitest'
import { printName } from '../../src/shared/language/print'
import { parseSuite } from '../../src/shared/suite/parse'
import { leakpath, scratchFile, scratchFolder } from '../support/cli'
import { startWorkbench } from '../support/workbench'
import { awaitVerdict, choose, dropFile, goTo } from './support/actions'
import { openApp } from './support/app'

const IMAGE = '<img src=x onerror=alert(1)>'
const FORMULA = '=cmd()'
const SQL = `'"; drop table runs; --`
const CLOSERS = ']]></text></svg><script>alert(1)</script>&amp;'
const DOT = '"] injected [label="\\N\\'
const NAMES = [IMAGE, FORMULA, SQL, CLOSERS, DOT, '__proto__']

const [image, formula, sql, closers, dot, proto] = NAMES.map(printName)
const map = printName('</style><blink>')
const MODEL = `model ${sql}
@ES static set ${proto} = { ${image}, ${formula} }
@AR static set R = { ${sql}, ${closers} }
@AR dynamic map ${map}(${proto}) -> set R = { ${formula} -> { ${sql} } }
define has(u: ${proto}, r: R) = r in ${map}(u)
command ${formula}(giver: ${proto}, u: ${proto}) { pre has(giver, ${sql}) post add ${sql} to ${map}(u) }
command ${dot}(u: ${proto}) { pre has(u, ${sql}) post add ${closers} to ${map}(u) }
leak ${image} { has(${image}, ${closers}) }
`

/** The text of a document as a browser parses it. No name may have become an element. */
async function parsedText(page: Page, source: string, type: string) {
  const { text, strays } = await page.evaluate(
    ([content, kind]) => {
      const parsed = new DOMParser().parseFromString(content, kind)
      const values = [...parsed.querySelectorAll('*')].flatMap((each) => [...each.attributes].map(({ value }) => value))
      const strays = parsed.querySelectorAll('img, script, parsererror, [onerror]').length
      return { text: [parsed.documentElement.textContent, ...values].join('\n'), strays }
    },
    [source, type],
  )
  expect(strays).toBe(0)
  return text
}

function expectNoFormula(csv: string) {
  for (const delimiter of [',', ';']) {
    const cells = Papa.parse<string[]>(csv, { delimiter }).data.flat()
    expect(cells.filter((cell) => /^\s*[=+@]/.test(cell))).toEqual([])
  }
}

test('names stay text in the workbench, the database and every export', { timeout: 300_000 }, async (context) => {
  const { page, db } = await openApp(context)
  const alerts: string[] = []
  page.on('dialog', (dialog) => alerts.push(dialog.message()))
  const [model, out] = [scratchFile('=cmd().acm', MODEL), scratchFolder()]
  const suite = scratchFile(
    's.suite',
    [FORMULA, CLOSERS].map((name, at) => `safe: ${name}\n leak ${IMAGE}\n${at ? ' exclude "=cmd()"\n' : ''}`).join(''),
  )
  const reports = ['r.html', 'r.svg', 'r.csv'].flatMap((name) => ['--report', join(out, name)])
  const record = ['--project', SQL, '--db', db]
  const ran = leakpath('check', model, '--suite', suite, '--junit', join(out, 'r.xml'), ...record)
  expect(ran.status, ran.stdout + ran.stderr).toBe(1)
  expect(leakpath('check', model, ...reports, ...record).status).toBe(1)
  expect(leakpath('export', model, '--format', 'dot', '--out', out).status).toBe(0)
  const written = (end: string) =>
    readdirSync(out)
      .flatMap((name) => (name.endsWith(end) ? readFileSync(join(out, name), 'utf8') : []))
      .join('\n')

  const blank = await (page.context().browser() as Browser).newPage()
  const html = await parsedText(blank, written('.html'), 'text/html')
  for (const name of [IMAGE, FORMULA, SQL, CLOSERS, DOT]) expect(html).toContain(name)
  expect(await parsedText(blank, written('.svg'), 'image/svg+xml')).toContain(IMAGE)
  expect(await parsedText(blank, written('.xml'), 'application/xml')).toContain(CLOSERS)
  expect(written('.csv')).toContain(FORMULA)
  expectNoFormula(written('.csv'))
  expect(written('.dot')).toContain('injected')
  expect(written('.dot').replace(/"(?:[^"\\]|\\.)*"/gs, '')).not.toMatch(/injected|img|drop|script|"/)

  const { call } = startWorkbench({ db })
  const [project] = await call('projects.list', {})
  expect(project).toMatchObject({ name: SQL, runCount: 3 })
  expect((await call('questions.list', { projectId: project.id })).map(({ name }) => name)).toEqual([FORMULA, CLOSERS])
  const exported = await call('questions.exportSuite', { projectId: project.id })
  expect(parseSuite({ name: 's', text: exported }, () => '').questions[1].question.exclude).toEqual([FORMULA])
  const matrix = await call('history.matrixCsv', { projectId: project.id, rows: 'all' })
  expect(matrix).toContain(FORMULA)
  expectNoFormula(matrix)
  expectNoFormula(await call('history.runsCsv', { projectId: project.id, filter: {} }))

  const expectShown = async (name: string) => {
    await page.locator('body').filter({ hasText: name }).waitFor()
    expect(await page.locator('#root, [role=dialog]').locator('img[src=x], script, blink').count()).toBe(0)
  }
  await expectShown(SQL)
  await goTo(page, /drop table/)
  await goTo(page, /Unsafe · run 3/)
  expect(await awaitVerdict(page, 'Unsafe')).toContain(IMAGE)
  await page.locator('.routes-sheet').waitFor()
  await expectShown(DOT)
  await choose(page, 'Dependencies')
  await page.locator('.vertex', { hasText: FORMULA }).first().waitFor()
  await expectShown(DOT)
  for (const [screen, name] of [
    ['Questions', CLOSERS],
    ['History', CLOSERS],
    ['Step by hand', FORMULA],
    ['Tailor', '__proto__'],
    ['Model', IMAGE],
  ]) {
    await goTo(page, screen)
    await page.getByRole('heading', { level: 1, name: screen }).waitFor()
    await expectShown(name)
  }
  await dropFile(
    page,
    `${IMAGE}.csv`,
    Papa.unparse([
      [IMAGE, CLOSERS],
      [DOT, SQL],
    ]),
  )
  await page.getByRole('dialog').getByText('gets 2 rows').waitFor()
  await expectShown(DOT)
  expect(alerts).toEqual([])
})
