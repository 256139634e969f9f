import { join } from 'node:path'
import { expect, test } from 'vitest'
import { leakpath } from '../../../support/cli'
import { ROOT } from '../../../support/needs'

test('fDepSearch alone finds the route through the sample cluster', () => {
  const question = ['--from', 'shop/storefront', '--reach', 'cluster-admin', '--strategy', 'depsearch']
  const shop = join(ROOT, 'resources/samples/kubernetes/shop.yaml')
  const { verdict, stats, witness } = leakpath('check', shop, ...question, '--timeout', '90', '--json').json()
  expect([verdict, stats.method, witness.length]).toEqual(['unsafe', 'fDepSearch', 6])
}, 120_000)
