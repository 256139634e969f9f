import type { PolicyInfo } from '../../../../shared/api/question'
import { familyOf } from '../../../../shared/families'
import type { Line } from '../terminal'
import { caveats, gapSection, section, table } from './parts'

export function infoReport(info: PolicyInfo): Line[] {
  const { kind, name, version, properties = {}, leaks = [] } = info
  const family = familyOf(kind)
  const title = `${family.words.title}${name ? ` ${name}` : ''}${version ? `, version ${version}` : ''}`
  const words = (key: string): string => key.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`)
  const counts = Object.entries(info.counts).map(([key, count]) => [words(key), String(count)] as const)
  const width = Math.max(...counts.map(([, count]) => count.length))
  return [
    [{ text: title, style: 'bold' }],
    ...table(counts.map(([label, count]) => [`  ${label}`, count.padStart(width)])),
    ...section(family.words.properties, table(Object.entries(properties))),
    ...section('Leaks', table(leaks.map((leak) => [leak.name, leak.formula]))),
    ...gapSection(info.gaps, Number.POSITIVE_INFINITY),
    ...caveats(info),
  ]
}
