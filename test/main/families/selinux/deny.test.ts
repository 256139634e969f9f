import { describe, expect, test } from 'vitest'
import { assemble } from '../../../../src/main/families/selinux/assemble'
import { identify } from '../../../../src/main/operations/open/open-policy'
import { needProgram } from '../../../support/needs'
import { DESKTOP, granted, lacking } from './desktop-policy'
import { compileCil, fileAt, openSource, textFile } from './support'

const dbOf = (...files) => assemble(identify(files).parts).db
const SPOOLERS = ['mail', 'print', 'xserver']
const DOMAINS = ['boot', 'kern', 'mail', 'person', 'print', 'xserver']
const signals = (isDenied: (from: string, to: string) => boolean) =>
  DOMAINS.flatMap((from) => DOMAINS.filter((to) => isDenied(from, to)).map((to) => `${from} ${to}:process signal`))

describe.for(['a compiled policy', 'sources'])('deny, added to %s', (kind) => {
  test.for<[string, string[]]>([
    ['(deny mail print (process (signal)))', ['mail print:process signal']],
    ['(deny spooler self (process (signal)))', signals((from, to) => SPOOLERS.includes(from) && from === to)],
    ['(deny spooler notself (process (signal)))', signals((from, to) => SPOOLERS.includes(from) && from !== to)],
    [
      '(deny spooler other (process (all)))',
      signals((from, to) => SPOOLERS.includes(from) && SPOOLERS.includes(to) && from !== to),
    ],
    [
      '(deny spooler exempt (process (signal)))',
      signals((from, to) => SPOOLERS.includes(from) && /boot|kern|xs/.test(to)),
    ],
    ['(deny mail data (file (not (write open entrypoint))))', ['mail home:file read', 'mail spool:file read']],
    ['(deny mail key (file (read))) (allow mail key (file (read)))', []],
    [
      '(optional o (deny mail notself (process (signal))) (deny exempt other (process (signal))))',
      signals((from, to) => from !== to && (from === 'mail' || /^((boot|kern|xserver) ?){2}$/.test(`${from} ${to}`))),
    ],
    ['(block b (optional o (deny .mail spool (file (write)))))', ['mail spool:file write']],
    ['(optional o (deny mail spool (file (write))) (deny mail no_such (file (read))))', []],
    [
      `(classpermission p) (classpermissionset p (file (write))) (auditallow mail spool (file (open)))
      (macro m ((type t)) (deny t spool p)) (call m (print)) (macro unused ((type t)) (deny mail spool p))`,
      ['print spool:file write'],
    ],
  ])('%s', ([text, denied], context) => {
    const compiled = fileAt(compileCil(context, DESKTOP))
    needProgram(context, 'checkpolicy')
    const base = kind === 'sources' ? textFile('base.cil', DESKTOP) : compiled
    const [before, after] = [dbOf(compiled), dbOf(base, textFile('deny.cil', text))].map((db) => granted(db))
    expect([lacking(before, after), lacking(after, before)]).toEqual([denied, []])
  })
})

test('a faulty deny is refused with its place', (context) => {
  const compiled = fileAt(compileCil(context, DESKTOP))
  const open = (text: string) => () => openSource(compiled, textFile('d.cil', `; a module\n${text}`))
  expect(open('(deny mali spool (file (read)))')).toThrow(
    'd.cil:2: The policy has no type or attribute "mali". Did you mean "mail"',
  )
  expect(open('(deny mail spool (file (reed)))')).toThrow('d.cil:2: The class file has no permission "reed"')
  expect(open('(deny mail spool (file))')).toThrow('d.cil:2: Write it as (deny SOURCE')
  expect(open('(booleanif sharing (true (deny mail spool (file (read)))))')).toThrow(
    'd.cil:2: CIL allows no deny under a boolean',
  )
})

test('a comparison lists a deny as one change', (context) => {
  const compiled = fileAt(compileCil(context, DESKTOP))
  const [older, newer] = [[], [textFile('d.cil', '(deny mail print (process (signal)))')]].map((added) =>
    openSource(compiled, ...added).rulebook(),
  )
  const none = { findings: [], edges: [] }
  expect(newer.changesSince(older, none, none, 10).listed.map(({ op, text }) => [op, text])).toEqual([
    ['added', 'deny mail print:process signal;'],
  ])
  expect(newer.gainsSince(older, { from: 'mail' })).toMatchObject({ count: 0, doubts: [] })
})
