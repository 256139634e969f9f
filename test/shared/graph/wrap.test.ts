import { expect, test } from 'vitest'
import { wrap } from '../../../src/shared/graph/wrap'

test.for([
  ['', []],
  ['a → b', ['a → b']],
  ['one two → six', ['one two', '→ six']],
  ['one two three four', ['one two', 'three four']],
  ['user:role:type', ['user:role:', 'type']],
  ['ci/web-runner', ['ci/', 'web-runner']],
  ['ci/build-runner', ['ci/build-', 'runner']],
  ['😀'.repeat(11), ['😀'.repeat(10), '😀']],
  ['x'.repeat(31), ['x'.repeat(10), 'x'.repeat(10), `${'x'.repeat(9)}…`]],
] as const)('“%s” in three lines of ten', ([text, lines]) => {
  expect(wrap(text, 10, 3)).toEqual(lines)
})
