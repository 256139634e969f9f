// Models of real systems, written without an eye on the engine. Each file is the mended form; without its line that
// ends in `// the mend`, it has the flaw that its opening comment describes.

import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { createEngine } from '../../../src/main/analysis/engine'
import { DEFAULT_OPTIONS } from '../../../src/shared/api/question'
import { replay } from '../../../src/shared/model/replay'
import { modelOf } from '../../support/models'
import { ROOT } from '../../support/needs'
import { randomWalks } from '../../support/random-walks'

const FOLDER = join(ROOT, 'test/fixtures/systems')
/** The same for both forms: finding nothing in the fixed one means something only because these find each flaw. */
const WALKS = { walks: 3000, tries: 30, mostCreated: 3, seed: 1 }

const analyse = (model) => createEngine({ ...DEFAULT_OPTIONS, timeoutSeconds: 100 }).analyse(model, model.leaks[0])

describe.for(readdirSync(FOLDER))('%s', (file) => {
  const text = readFileSync(join(FOLDER, file), 'utf8')
  const [flawed, mended] = [text.replace(/^.*\/\/ the mend$/m, ''), text].map(modelOf)

  test('leaks when flawed, and the mend stops that witness', () => {
    const { verdict, witness } = analyse(flawed)
    expect(verdict).toBe('unsafe')
    expect(replay(flawed, flawed.leaks[0], witness).valid).toBe(true)
    expect(replay(mended, mended.leaks[0], witness).valid).toBe(false)
  })

  test('is proved safe when mended', () => {
    expect(analyse(mended).verdict).toBe('safe')
  })

  test('random walks without the engine find the flaw, and no leak once it is mended', () => {
    const found = randomWalks(flawed, flawed.leaks[0], WALKS)
    expect(found && replay(flawed, flawed.leaks[0], found.inputs).valid).toBe(true)
    expect(randomWalks(mended, mended.leaks[0], WALKS)).toBeUndefined()
  }, 120_000)
})
