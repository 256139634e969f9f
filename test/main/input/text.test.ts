import { describe, expect, test } from 'vitest'
import { decodeText } from '../../../src/main/input/text'

const TEXT = 'set S = { "Zoë" }\nset O\n'
const decode = (bytes) => decodeText({ name: 'a.acm', bytes })
const latin1 = (text) => Buffer.from(text, 'latin1')

describe('decodeText', () => {
  test.each([
    ['UTF-8', Buffer.from(TEXT)],
    ['a byte-order mark', Buffer.from(`\ufeff${TEXT}`)],
    ['UTF-16 LE', Buffer.from(`\ufeff${TEXT}`, 'utf16le')],
    ['UTF-16 BE', Buffer.from(`\ufeff${TEXT}`, 'utf16le').swap16()],
    ['UTF-16 LE with no mark', Buffer.from(TEXT, 'utf16le')],
    ['UTF-16 BE with no mark', Buffer.from(TEXT, 'utf16le').swap16()],
    ['CRLF', Buffer.from(TEXT.replaceAll('\n', '\r\n'))],
    ['decomposed accents', Buffer.from(TEXT.normalize('NFD'))],
    ['a DOS end-of-file mark', Buffer.from(`${TEXT}\x1a`)],
    ['CR', Buffer.from(TEXT.replaceAll('\n', '\r'))],
    ['non-breaking spaces', Buffer.from(TEXT.replaceAll(' ', '\u00a0'))],
  ])('reads %s', (_, bytes) => {
    expect(decode(bytes)).toBe(TEXT)
  })

  test.each(['set S // Zoë\n', '/* by\n Zoë */\nset S', '(type a) ; Zoë\n', '# Zoë\nclass file'])(
    'reads a legacy code page in the comment of %j',
    (text) => {
      expect(decode(latin1(text))).toBe(text)
    },
  )

  test.each(['\nset S = { "Zoë" }', '/* a */\nset S = { "// Zoë" }', '// /*\n/* é */ set Zoë'])(
    'names the line of a legacy name in %j',
    (text) => {
      expect(() => decode(latin1(text))).toThrow(/^a\.acm:2: byte 0xEB is not UTF-8.*code page/)
    },
  )

  test.each([
    [Buffer.from([0xff, 0xfe, 0, 0, 0x61, 0, 0, 0]), 'UTF-32'],
    [Buffer.from('\ufeffset', 'utf16le').subarray(0, 5), 'cut short'],
    [Buffer.from('set\0\0\0'), 'not a text file'],
    [Buffer.from([0x93, 0x01, 0xfa, 0x00]), 'not a text file'],
  ])('refuses what is not readable text (%#)', (bytes, reason) => {
    expect(() => decode(bytes)).toThrow(reason)
  })
})
