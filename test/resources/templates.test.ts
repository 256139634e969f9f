import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { createEngine } from '../../src/main/analysis/engine'
import { TEMPLATES, templatePath } from '../../src/main/workbench/templates'
import { DEFAULT_OPTIONS } from '../../src/shared/api/question'
import { replay } from '../../src/shared/model/replay'
import { leakOf } from '../../src/shared/tailoring/safety/leak'
import { tailor } from '../../src/shared/tailoring/tailor'
import { breadthFirst } from '../support/breadth-first'
import { modelOf } from '../support/models'
import { ROOT } from '../support/needs'
import { definitionNames } from '../support/tailoring'

/** The definitions, with `!` before an irrelevant one, and the length of a shortest witness. */
const EXPECTED = {
  hru: { steps: 3, definitions: ['(o)-safety', '(s)-safety', '(r)-simple-safety'] },
  selx: { steps: 2, definitions: ['(e)-safety', '!(c)-safety', '(r)-safety', '(t)-safety'] },
  arbac97: { steps: 3, definitions: ['(r)-safety', '(r)-loss-safety'] },
  'bell-lapadula': { steps: 4, definitions: ['(l)-safety of current', '(l)-safety of class', '(r)-simple-safety'] },
  unix: {
    steps: 4,
    definitions: [
      ...['(p)-safety', '(f)-safety', '(s)-safety of Setuid', '(s)-safety of Shell'],
      ...['(u)-safety of uid.effective', '(u)-safety of inode.user', '!(g)-safety', '(r)-simple-safety'],
    ],
  },
  abac: { steps: 4, definitions: ['(d)-safety', '(b)-safety', '(s)-safety'] },
  rebac: {
    steps: 3,
    definitions: [
      '(a)-safety',
      '(r)-simple-safety of friend',
      '(r)-simple-safety of blocks',
      '!(u)-loss-safety',
      '(r)-simple-safety of invited',
    ],
  },
  'chinese-wall': { steps: 4, definitions: ['(c)-safety', '!(c)-loss-safety'] },
  'take-grant': { steps: 5, definitions: ['(n)-safety', '(r)-simple-safety'] },
  'nested-groups': { steps: 2, definitions: ['(g)-safety'] },
  approval: { steps: 6, definitions: ['(p)-safety', '(r)-simple-safety'] },
}

const analyse = (model, leak = model.leaks[0]) => createEngine(DEFAULT_OPTIONS).analyse(model, leak)

test('the gallery has every template, and no other', () => {
  const files = TEMPLATES.flatMap(({ id }) => [`${id}-flawed.acm`, `${id}-mended.acm`])
  expect(readdirSync(join(ROOT, 'resources/templates')).sort()).toEqual(files.sort())
})

describe.for(TEMPLATES)('$name', ({ id }) => {
  const [flawedText, mendedText] = (['flawed', 'mended'] as const).map((variant) =>
    readFileSync(templatePath(id, variant), 'utf8'),
  )
  const [flawed, mended] = [flawedText, mendedText].map(modelOf)

  test('gives its definitions, with no warning', () => {
    for (const text of [flawedText, mendedText]) expect(definitionNames(text)).toEqual(EXPECTED[id].definitions)
    expect([flawed, mended].flatMap((model) => tailor(model).warnings)).toEqual([])
  })

  test('has definitions that are unsafe just where they are relevant', () => {
    for (const definition of tailor(flawed).definitions) {
      expect(analyse(flawed, leakOf(flawed, definition)).verdict, definition.name).toBe(
        definition.relevant ? 'unsafe' : 'safe',
      )
    }
  })

  test('leaks when flawed, and the mend stops that witness', () => {
    const { verdict, witness } = analyse(flawed)
    expect(verdict).toBe('unsafe')
    // Plain search drowns in the entities that can be created in more steps than these.
    const shortest =
      EXPECTED[id].steps <= 4
        ? breadthFirst(flawed, flawed.leaks[0], { maxStates: 5000 }).inputs
        : createEngine({ ...DEFAULT_OPTIONS, shortest: true }).analyse(flawed, flawed.leaks[0]).witness
    expect(shortest).toHaveLength(EXPECTED[id].steps)
    expect(replay(mended, mended.leaks[0], witness).valid).toBe(false)
  })

  test('is proved safe when mended', () => {
    expect(analyse(mended).verdict).toBe('safe')
    expect(breadthFirst(mended, mended.leaks[0], { maxStates: 800 }).verdict).not.toBe('unsafe')
  })

  test('differs between the variants in no more than the mend', () => {
    const [before, after] = [flawedText, mendedText].map((text) => text.replace(/\s*\/\/.*/g, '').split('\n'))
    const differing = [
      ...before.filter((line) => !after.includes(line)),
      ...after.filter((line) => !before.includes(line)),
    ]
    expect(differing.length).toBeLessThanOrEqual(2)
  })
})
