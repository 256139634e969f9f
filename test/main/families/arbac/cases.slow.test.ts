import { expect, test } from 'vitest'
import { readFiles } from '../../../../src/main/input/read-files'
import { answer } from '../../../../src/main/operations/answer'
import { openPolicy } from '../../../../src/main/operations/open/open-policy'
import { DEFAULT_OPTIONS } from '../../../../src/shared/api/question'
import { ARBAC_CASES } from '../../../support/arbac-cases'
import { ARBAC_ENCODINGS, arbac } from '../../../support/generators/arbac'
import { needCase } from '../../../support/needs'

test.for(ARBAC_CASES)('$name is $verdict, as published', async ({ name, verdict, steps = Infinity }, context) => {
  const result = answer(await openPolicy(readFiles([needCase(context, `arbac/${name}.arbac`)])), {}, DEFAULT_OPTIONS)
  expect(result.verdict).toBe(verdict)
  expect(result.witness?.length ?? 0).toBeLessThanOrEqual(steps)
  for (const { changes } of result.witness ?? []) expect(changes).toHaveLength(1)
})

test.for(ARBAC_ENCODINGS)('a generated %s policy and its safe twin are told apart', async (encoding) => {
  for (const safe of [false, true]) {
    const policy = await openPolicy([{ name: 'a', bytes: Buffer.from(arbac({ encoding, roles: 200, safe })) }])
    expect(answer(policy, {}, DEFAULT_OPTIONS).verdict).toBe(safe ? 'safe' : 'unsafe')
  }
})
