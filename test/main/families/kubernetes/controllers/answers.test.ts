import { describe, expect, it } from 'vitest'
import { controllerAssumptions, isDescribed } from '../../../../../src/main/families/kubernetes/controllers/answers'
import { CONTROLLERS } from '../../../../../src/main/families/kubernetes/controllers/known'
import { matchingGlob, matchingRegex } from '../../../../../src/main/families/kubernetes/controllers/patterns'
import { readManifests } from '../../../../../src/main/families/kubernetes/manifests/read'
import { builtInWith } from '../../../../../src/main/families/kubernetes/model/template'
import { Scenarios } from '../../../../../src/main/families/kubernetes/questions/scenario'
import { account, grant, object, yamlOf } from '../support'
import { ADMIN, admin, clusterWith, DEV, deployment, gapsOn, namespace, outcome } from './support'

const KUSTOMIZATIONS = 'kustomizations.kustomize.toolkit.fluxcd.io'
const FLUX = [
  namespace('shop'),
  deployment('cd/sync', 'robot', 'kustomize-controller'),
  admin('cd/robot'),
  grant('shop/writer', DEV, `create ${KUSTOMIZATIONS}`),
]

describe('controllers', () => {
  it('compile together, with a sentence for each step and no other', () => {
    const { commands } = builtInWith(CONTROLLERS).worstCase()
    for (const { steps, sentences } of CONTROLLERS) {
      const own = commands.filter(({ span, internal }) => !internal && span?.source === steps)
      expect(own.map(({ name }) => name).sort()).toEqual(Object.keys(sentences).sort())
    }
  })

  it('are named among the assumptions only where the input shows them', () => {
    expect(controllerAssumptions(clusterWith(...FLUX))).toEqual([expect.stringMatching(/^Flux runs as cd\/robot/)])
    // k3s has a controller of this name, for resources of its own.
    expect(controllerAssumptions(clusterWith(admin('kube-system/helm-controller')))).toEqual([])
  })

  it('can be left out by a step or by their account, and stopped by trust', () => {
    expect(outcome(FLUX)).toBe('fluxApply')
    expect(outcome(FLUX, { ...ADMIN, exclude: ['fluxApply'] })).toBe('safe')
    expect(outcome(FLUX, { ...ADMIN, exclude: ['cd/robot'] })).toBe('safe')
    expect(outcome(FLUX, { ...ADMIN, trust: [DEV] })).toBe('safe')
    expect(outcome(FLUX, { ...ADMIN, exclude: ['tektonRun'] })).toBe('fluxApply')
  })

  it.each([
    [KUSTOMIZATIONS, 'cd/robot', true],
    [`${KUSTOMIZATIONS}/finalizers`, 'cd/beside', true],
    ['alerts.notification.toolkit.fluxcd.io', 'cd/beside', true],
    [KUSTOMIZATIONS, 'other/watcher', false],
    ['*.source.toolkit.fluxcd.io', 'cd/beside', true],
    ['later.source.toolkit.fluxcd.io', 'cd/robot', false],
    ['widgets.example.test', 'cd/robot', true],
    ['widgets.example.test', 'cd/beside', false],
  ])('describe %s for the watcher %s: %s', (resource, watcher, expected) => {
    expect(isDescribed(clusterWith(...FLUX, account('cd/beside')), resource, watcher)).toBe(expected)
  })

  it('are compiled together with a user’s steps, whose resources are known', () => {
    const text = `// "unnamed.example.test"
      command viaWidget(i: Identity) { pre may(i, create, "widgets.example.test", "shop", "(no name)") do logIn("cd/robot") }`
    const manifests = readManifests([{ name: 'c.yaml', text: yamlOf(FLUX) }])
    const { templates } = new Scenarios(manifests, [{ name: 'own.acm', text }]).of({})
    expect(templates.asked().commands.map(({ name }) => name)).toEqual(
      expect.arrayContaining(['viaWidget', 'fluxApply']),
    )
    expect([...templates.addedResources()]).toEqual(['widgets.example.test'])
  })

  it('make a gap of an object of theirs that cannot be read', () => {
    const broken = object('kustomize.toolkit.fluxcd.io/v1', 'Kustomization', 'shop/app', {
      spec: { sourceRef: 'hidden' },
    })
    expect(gapsOn([...FLUX, broken], KUSTOMIZATIONS, 'shop')).toEqual([`unread:${KUSTOMIZATIONS}`])
  })
})

describe('a pattern', () => {
  const names = ['team-a', 'team-b', 'ops']

  it.each([
    ['team-?', ['team-a', 'team-b']],
    ['{ops,*-b}', ['team-b', 'ops']],
    ['team-[!a]', ['team-b']],
    ['team.a', []],
    [`$${'{TEAM}'}`, names],
  ])('%s picks %j', (glob, expected) => {
    expect([...matchingGlob(glob, names)]).toEqual(expected)
  })

  it('that cannot be read may pick any', () => {
    expect(matchingRegex('(?P<go>only', names)).toEqual(names)
  })
})
