// Every cut that is offered on random clusters is written into manifests of several layouts. Another YAML reader reads
// the result, and breadth-first search over a separate statement of the steps must agree with the what-if.

import { dump, loadAll } from 'js-yaml'
import { expect, test } from 'vitest'
import { edited } from '../../../../src/main/operations/repair/patch'
import { plainCluster } from './plain-cluster'
import { randomCluster } from './random-cluster'
import { ask, openText, pod, yamlOf } from './support'

const CLUSTERS = Number(process.env.LEAKPATH_CLUSTERS ?? 120)
const listOf = (items) => ({ apiVersion: 'v1', kind: 'List', items })
const LAYOUTS = [
  (objects) => yamlOf(objects),
  (objects) => yamlOf(objects).trimEnd(),
  (objects) => yamlOf(objects).replaceAll('\n', ' # a remark\r\n'),
  (objects) => dump(listOf(objects), { noRefs: true, seqNoIndent: true }),
  (objects) => objects.map((each) => dump(each, { noRefs: true, flowLevel: 2 })).join('---\n'),
  (objects) => JSON.stringify(listOf(objects), null, 4),
  (objects) => objects.map((each) => JSON.stringify(each)).join('\n'),
]

function objectsIn(text) {
  const documents = loadAll(text.startsWith('{') ? text.replace(/^\{/gm, '---\n{') : text)
  const within = (each) => each.items?.flatMap(within) ?? each
  return documents.flatMap(within)
}

function patched(text, cuts) {
  const { edits } = openText(text.replaceAll('\r', '')).rulebook().remedy(cuts)
  return String(edited({ name: 'test.yaml', bytes: Buffer.from(text) }, edits).bytes)
}

test('a patch does what its cuts were said to do', { timeout: 0 }, () => {
  const actions = new Set()
  const verdicts = new Set()
  for (let seed = 0; seed < CLUSTERS; seed++) {
    const { objects: drawn, question } = randomCluster(seed)
    const objects = [pod('a/mine', 'x', { imagePullSecrets: [{ name: 'db' }] }), ...drawn.reverse()]
    const policy = openText(yamlOf(objects))
    const offers = policy
      .rulebook()
      .switches(ask(policy, question))
      .filter(({ kind }) => kind === 'rule')
    for (const cuts of [
      ...offers.map((cut) => [cut]),
      ...(offers.length > 1 ? [offers, offers.filter(({ action }) => action)] : []),
    ]) {
      const cutRules = cuts.map(({ name }) => name)
      const texts = LAYOUTS.map((layout) => patched(layout(objects), cuts))
      const [result, ...others] = texts.map(objectsIn)
      const about = `${seed}: ${cutRules.join('; ')}`
      const sorted = (all) =>
        all.toSorted((a, b) =>
          `${a.kind} ${a.metadata.namespace} ${a.metadata.name}`.localeCompare(
            `${b.kind} ${b.metadata.namespace} ${b.metadata.name}`,
          ),
        )
      for (const other of others) expect(sorted(other), about).toEqual(sorted(result))
      for (const text of texts)
        expect(
          cutRules.filter((name) => openText(text.replaceAll('\r', '')).rulebook().has(name)),
          about,
        ).toEqual([])
      const expected = plainCluster(result).verdict(question)
      const { verdict } = ask(policy, { ...question, cutRules })
      if (expected && verdict !== 'unknown') expect(verdict, about).toBe(expected)
      verdicts.add(expected)
      for (const { action } of cuts) actions.add(action)
    }
  }
  expect([...verdicts]).toEqual(expect.arrayContaining(['safe', 'unsafe']))
  expect(actions.size).toBe(5)
})
