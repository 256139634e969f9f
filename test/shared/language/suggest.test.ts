import { expect, it } from 'vitest'
import { suggest } from '../../../src/shared/language/suggest'

it('takes two swapped letters for one slip', () => {
  expect(suggest('onw', ['o', 'own', 'read'])).toEqual(['own'])
})
