import { expect, test } from 'vitest'
import { SourceLocator } from '../../../../src/main/families/selinux/source-text/locate'
import { textOf } from '../../../../src/shared/language/span'

function finder(text: string) {
  const locate = new SourceLocator([{ name: 'p', text }]).locate
  return (name: string, kind: 'rule' | 'boolean' = 'rule') => {
    const span = locate({ kind, name })
    return span && textOf(span)
  }
}

test('in CIL', () => {
  const find = finder(`; (allow a b (file (read)))
(typeattributeset all_t (a (and (b c) (not d))))
(allow all_t b (file (read write)))
(allow a b (file (write)))
(booleanif on (true (allow a b (file (write lock)))))
(boolean on true)
(macro inner ((type x)) (allow x self (process (setexec))))
(macro outer ((type y)) (call inner (y)))
(optional o (call outer (c)))
(block base (blockabstract base) (allow process b (dir (all))))
(block app (blockinherit base) (typepermissive process))`)
  expect(find('allow a b:file read;')).toBe('(allow all_t b (file (read write)))')
  expect(find('allow a b:file write;')).toBe('(allow a b (file (write)))')
  expect(find('allow a b:file write; [ on ]:True')).toBe('(allow a b (file (write lock)))')
  expect(find('on', 'boolean')).toBe('(boolean on true)')
  expect(find('allow c c:process setexec;')).toBe('(call outer (c))')
  expect(find('allow app.process b:dir search;')).toBe('(blockinherit base)')
  expect(find('permissive app.process;')).toBe('(typepermissive process)')
  expect([find('allow d b:file read;'), find('allow a b:file execute;')]).toEqual([undefined, undefined])
})

test('in the language of policy.conf', () => {
  const find = finder(`class file
# allow a b:file read;
type a, domain; type c, domain;
allow { domain -c } b:{ file dir } { { read } open };
if (on) { allow a b:file write; } else { allow a b:file lock; }
allow a b : file
  ~{ read lock };
allow user_r admin_r;
type_transition a b:process c;
range_transition a b:process s0 - s0:c0.c9;`)
  expect(find('allow a b:dir read;')).toBe('allow { domain -c } b:{ file dir } { { read } open };')
  expect(find('allow c b:dir read;')).toBeUndefined()
  expect(find('allow a b:file write; [ on ]:True')).toBe('allow a b:file write;')
  expect(find('allow a b:file write;')).toBe('allow a b : file\n  ~{ read lock };')
  expect(find('allow user_r admin_r;')).toBe('allow user_r admin_r;')
  expect(find('type_transition a b:process c;')).toBe('type_transition a b:process c;')
  expect(find('range_transition a b:process s0 - s0:c0.c9;')).toMatch(/^range_transition/)
})
