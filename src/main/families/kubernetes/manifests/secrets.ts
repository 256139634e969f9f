// What stands in a stored file in place of its Secrets. Every other line keeps its number and its bytes.

import type { InputError } from '../../../../shared/api/input-error'
import type { Source } from '../../../../shared/language/span'
import { DROPPED, type Secret } from '../../family'
import { withStandIns } from '../../stand-ins'
import { commentedOutSecrets, commentsAround, endOfBlock } from './comments'
import { type Fault, standInForFault } from './events'
import { LOGS_START } from './logs'
import { type Part, partsOf, type Stretch } from './parts'
import { flow, neededOf } from './secret-fields'
import { mayHoldSecret, partsOfNode, SecretNodes } from './secret-nodes'
import type { Mapping, Scalar, YamlNode } from './tree'
import { mayGrant } from './unread'
import { documentsOf } from './yaml'

/** A file with none of these need not be parsed. An escape or a tag may spell any word. */
const SIGNS =
  /\bSecret(List)?\b|\bkind\W+(secret|SECRET)\b|stringData|secretGenerator|\busers["']?\s*:|==== START|\\(x|u00|U0{6})[4-7]|\w\\\n|!(!b|!%|<)/
/** Of manifests within the text of manifests. */
const DEEPEST_EMBEDDING = 3

function lineEnds(text: string, start: number, end: number): string {
  return text.slice(start, end).replace(/[^\n]+/g, '')
}

/** The stand-in ends on the last line of what it stands for, so that whatever holds it ends where it did. */
function spread(text: string, start: number, end: number, opening: string, closing: string): Secret {
  const lines = lineEnds(text, start, end)
  if (!lines) return { start, end, instead: [opening, closing].filter(Boolean).join(' ') }
  const lead = /^[ \t?:-]*/.exec(text.slice(text.lastIndexOf('\n', start - 1) + 1, start))?.[0].length ?? 0
  return { start, end, instead: `${opening}${lines}${' '.repeat(lead + 1)}${closing}` }
}

/** A block's header may have a comment, so it goes too. */
function inPlaceOf(text: string, scalar: Scalar, value: string): Secret {
  if (!scalar.isBlock) return spread(text, scalar.start, scalar.end, '', flow(value))
  const lineStart = text.lastIndexOf('\n', scalar.start - 2) + 1
  const header = text.slice(lineStart, scalar.start).search(/(?<!\S)[|>][-+\d]{0,2}([ \t]+#.*|[ \t]*)\n?$/)
  const end = scalar.start + text.slice(scalar.start, scalar.end).trimEnd().length
  return spread(text, lineStart + header, end, '', flow(value))
}

function withoutValues(node: YamlNode, nodes: SecretNodes): unknown {
  if (node.kind === 'scalar') return nodes.isSecretValue(node) || nodes.embedding.has(node) ? DROPPED : node.value
  if (node.kind === 'sequence') return node.items.map((item) => withoutValues(item, nodes))
  return Object.fromEntries([...node.entries].map(([key, value]) => [key, withoutValues(value, nodes)]))
}

/** Those that an alias stands for must still be there. */
function anchoredIn(node: YamlNode, secret: Mapping): YamlNode[] {
  const within = partsOfNode(node).filter(({ start }) => start >= secret.start && start <= secret.end)
  return within.flatMap((each) => [...(each.anchor && each.isShared ? [each] : []), ...anchoredIn(each, secret)])
}

function rewritten(text: string, secret: Mapping, nodes: SecretNodes): Secret {
  const end = secret.isFlow ? secret.end : endOfBlock(text, secret)
  const anchored = [...new Set(anchoredIn(secret, secret))]
    .filter(({ anchor }) => text.includes(`*${anchor}`, end))
    .sort((a, b) => a.start - b.start)
    .map((node) => `&${node.anchor} ${flow(withoutValues(node, nodes))}`)
  const opening = `{${neededOf(secret)
    .map((entry) => `${entry},`)
    .join(' ')}`
  return spread(text, secret.start, end, opening, `"${DROPPED}": [${anchored.join(', ')}]}`)
}

/** The rest of the text may grant something, and must then still be seen to. */
function embeddedWithoutSecrets(text: string, depth: number): string {
  let isParsed = depth < DEEPEST_EMBEDDING
  const secrets = isParsed ? secretsIn({ name: '', text }, depth + 1, () => (isParsed = false)) : []
  if (isParsed && (secrets.length > 0 || text.includes(DROPPED))) return withStandIns(text, secrets)
  return mayGrant(text) ? `${DROPPED}\n` : DROPPED
}

/** It may be a Secret, or the rest of one whose key begins with `-----`. The stand-in is on the line of the fault. */
function inPlaceOfBroken(text: string, { start, end }: Stretch, fault: Fault): Secret {
  const written = text.slice(start, end)
  const last = Math.max(start, written.endsWith('\n') ? end - 1 : end)
  const at = Math.min(Math.max(fault.offset, start), last)
  const above = (/^(%.*\n)*---/.test(written) ? '---' : '') + lineEnds(text, start, at)
  const column = at - Math.max(start, text.lastIndexOf('\n', at - 1) + 1)
  const indent = ' '.repeat(above === '---' ? Math.max(1, column - above.length) : column)
  return { start, end, instead: above + indent + standInForFault(fault, mayGrant(written)) + lineEnds(text, at, end) }
}

/** It keeps the marks by which the parser judges it. */
function logWithoutLines(text: string, { start, end }: Stretch): Secret {
  const marks = text.slice(start, end).match(/\n(---)?|==== (START|END) logs for container [^\n=]* ====/g) ?? []
  return { start, end, instead: marks.join('') }
}

function secretsIn(source: Source, depth: number, onFault?: () => void): Secret[] {
  const { text } = source
  const nodes = new SecretNodes(/(?<![^\s[{,:])&[^\s&]/.test(text))
  const found: Secret[] = []
  function* parts(): Generator<Part> {
    for (const part of partsOf(source)) {
      if (part.kind === 'logs') found.push(logWithoutLines(text, part))
      yield part
    }
  }
  const broken = (fault: InputError, part: Stretch): void => {
    onFault?.()
    if (!text.startsWith(LOGS_START, part.start)) found.push(inPlaceOfBroken(text, part, fault as Fault))
  }
  for (const document of documentsOf(source, broken, parts())) {
    if (depth > 0 && document.kind === 'scalar' && document.value) onFault?.()
    else nodes.collect(document)
  }
  const secrets = [...nodes.secrets].map((secret) => rewritten(text, secret, nodes))
  const comments = [
    ...secrets.flatMap((secret) => commentsAround(text, secret)),
    ...commentedOutSecrets(text, mayHoldSecret),
  ]
  const values = nodes.secretValues()
  const all = [
    ...found,
    ...secrets,
    ...values.map((scalar) => inPlaceOf(text, scalar, DROPPED)),
    ...[...nodes.embedding].flatMap((scalar) => {
      const kept = embeddedWithoutSecrets(scalar.value as string, depth)
      return kept === scalar.value ? [] : inPlaceOf(text, scalar, kept)
    }),
    ...comments.filter(({ start }) => !nodes.withHashes.some((each) => each.start <= start && start < each.end)),
  ].sort((a, b) => a.start - b.start || b.end - a.end)
  // What lies within another has gone with it.
  let end = 0
  return all.filter((each) => {
    if (each.start < end) return false
    end = each.end
    return true
  })
}

/** In order. A document that cannot be parsed is dropped whole if its file may hold a Secret, and keeps its error. */
export function findSecrets(source: Source): Secret[] {
  return SIGNS.test(source.text) ? secretsIn(source, 0) : []
}
