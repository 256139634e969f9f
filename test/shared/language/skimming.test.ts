import { expect, it } from 'vitest'
import { check } from '../../../src/shared/language/check/check'
import { parse } from '../../../src/shared/language/parse/parse'
import { tableName } from '../../../src/shared/model/lookup'
import { seeded } from '../../support/generators/random'

const MODEL = `set U = { ann, "b""ob", zoë, (count), }  set R = { own, read }  set N = 0..2  set Few within N = { 1 }
relation knows(U, U) = { (ann, zoë), ("b""ob", ann,), /* again */ (ann, zoë) }  relation vip(U) = { ann, (zoë) }
map may(U, U) -> set R = { (ann, ann) -> { own, read }, (ann, zoë) -> {} }  map on() -> set R = { own }
map level(U) -> N = { ann -> 1, // a comment
  zoë -> 2 }  map con(U) -> (role: R, by: U) = { ann -> (own, ann) }  map alarm() -> R
state {
  may(zoë, ann) = { read, }; may("ann", count) = { own }\r
\tlevel(count) = 0 con(zoë).role = read con(zoë).by = ann
  U = { dan } con(dan) = (read, dan) alarm() = own on() = { read } knows = { (dan, dan) }
  level(ann) = 1
}
leak l { ann in { ann, dan } }`

function read(text: string, skims: boolean) {
  const file = parse({ name: 'a.acm', text }, { skims })
  const { model, diagnostics } = file.diagnostics.length > 0 ? { ...file, model: undefined } : check(file.items)
  const errors = diagnostics.map(({ span, message, hint }) => `${span.start}-${span.end} ${message} ${hint}`).sort()
  return { errors, start: [...(model?.start ?? [])].map(([table, { rows }]) => [tableName(table), rows]) }
}

it('takes plain entries without making nodes', () => {
  const { items } = parse({ name: 'a.acm', text: MODEL }, { skims: true })
  const { assignments, runs } = items.find(({ kind }) => kind === 'state')
  expect([assignments.length, runs.length]).toEqual([2, 3])
  expect(read(MODEL, true).errors).toEqual([])
})

it('gives the rows and the errors that the full parser gives, however the text is damaged', () => {
  const random = seeded(1)
  const pieces = MODEL.match(/[\p{L}\d]+|->|[^ ]| /gu)
  const extras = [...pieces, '+', '*', '-', '$', '"', '//', 'nobody', '7']
  let checked = 0
  for (let round = 0; round < 4000; round++) {
    const at = random.below(pieces.length)
    const text = pieces.toSpliced(at, random.below(3), ...(random.below(4) > 0 ? [random.pick(extras)] : [])).join('')
    const whole = read(text, false)
    expect(read(text, true), text).toEqual(whole)
    if (whole.start.length > 0 && whole.errors.length > 0) checked++
  }
  expect(checked).toBeGreaterThan(200)
})
