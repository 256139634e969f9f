import { expect, test } from 'vitest'
import { notesIn, printNotes } from '../../../src/shared/families/reading-notes'

test('a gap comes back from a file as it was written, on one line', () => {
  const gap = { id: 'chart:a', what: 'Not\nrendered.', remedy: 'Render\tit.', digest: '12' }
  expect(notesIn(printNotes({ gaps: [gap] })).gaps).toEqual([{ ...gap, what: 'Not rendered.', remedy: 'Render it.' }])
})

test('what format 2 stored as a warning of unread input is a gap', () => {
  const unread = 'Not read, though they may change roles or bindings: kustomization.yaml.'
  const harmless = 'users.csv: It gives ua nothing new. Is it meant for that component?'
  expect(notesIn(printNotes({ warnings: [unread, harmless] }))).toMatchObject({
    warnings: [harmless],
    gaps: [{ id: 'earlier-import', what: unread }],
  })
})
