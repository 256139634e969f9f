import { readdirSync, readFileSync } from 'node:fs'
import { dirname, join, posix } from 'node:path'
import { expect, test } from 'vitest'
import { FAMILIES, MODEL_KIND } from '../../src/shared/families'
import { ROOT } from '../support/needs'

const KINDS = FAMILIES.map(({ kind }) => kind).join('|')
const HOME = new RegExp(`^(main|shared|renderer)/families/(${KINDS})(/|$)`)
const LIST = /^(main|shared|renderer)\/families\/index\.tsx?$/

const sources = readdirSync(join(ROOT, 'src'), { recursive: true, encoding: 'utf8' })
  .filter((path) => /\.tsx?$/.test(path))
  .map((path) => ({ path: path.replaceAll('\\', '/'), text: readFileSync(join(ROOT, 'src', path), 'utf8') }))
const elsewhere = sources.filter(({ path }) => !HOME.test(path) && !LIST.test(path))

test("only a family's own folders and the three lists import from it", () => {
  const strays = sources.flatMap(({ path, text }) =>
    [...text.matchAll(/(?:from |import\()'(\.[^']*)'/g)]
      .map(([, target]) => HOME.exec(posix.join(dirname(path), target))?.[2])
      .filter((family) => family && family !== HOME.exec(path)?.[2] && !LIST.test(path))
      .map((family) => `${path} imports ${family}`),
  )
  expect(strays).toEqual([])
})

test('no code elsewhere spells a kind as a literal', () => {
  const literal = new RegExp(`kind\\b.{0,12}'(${KINDS})'|case '(${KINDS})'`, 'i')
  expect(elsewhere.filter(({ text }) => literal.test(text)).map(({ path }) => path)).toEqual([])
})

test('at most eight files elsewhere name a family', () => {
  // The model language belongs to the whole product, and shares its family's name.
  const names = FAMILIES.flatMap(({ kind }) => (kind === MODEL_KIND ? [] : [kind]))
  const naming = elsewhere.filter(({ text }) => new RegExp(names.join('|'), 'i').test(text)).map(({ path }) => path)
  expect(naming.slice(8)).toEqual([])
})
