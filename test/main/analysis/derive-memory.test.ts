import { setImmediate } from 'node:timers/promises'
import { setFlagsFromString } from 'node:v8'
import { runInNewContext } from 'node:vm'
import { expect, test } from 'vitest'
import { createEngine } from '../../../src/main/analysis/engine'
import { DEFAULT_OPTIONS } from '../../../src/shared/api/question'
import { modelOf } from '../../support/models'

const CLUB = `
static set User = { ann, bob }
static set Vouched within User = { bob }
dynamic set Member within User = { ann }
dynamic set Guest within User
command invite(u: User) { post add u to Guest }
command admit(u: Guest, v: User) {
  pre u in Vouched and (v in Member or v in Guest)
  pre not (exists w: Vouched | w != u and w != v)
  post add u to Member
}
leak joins { bob in Member }`

function deriveOnce() {
  const model = modelOf(CLUB)
  const { found } = createEngine(DEFAULT_OPTIONS).derive({ model, leak: model.leaks[0] })
  return { steps: found.get('').steps, parts: model.components.map((component) => new WeakRef(component)) }
}

test('nothing of a model is kept once its question is answered', async () => {
  const { steps, parts } = deriveOnce()
  setFlagsFromString('--expose-gc')
  await setImmediate()
  runInNewContext('gc')()
  expect(steps).toBe(2)
  expect(parts.flatMap((part) => part.deref()?.name ?? [])).toEqual([])
})
