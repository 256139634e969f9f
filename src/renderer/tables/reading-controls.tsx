import type { ReactElement } from 'react'
import type { Layout, Separator, TableSettings } from '../../shared/api/tables'
import { type Choice, RadioGroup, Select } from '../ui/fields'
import type { ReadingProps } from './reading'

const MOST_HEADER_CHOICES = 30

const LAYOUT_CHOICES: Choice<Layout>[] = [
  { value: 'rows', label: 'Rows' },
  { value: 'grid', label: 'Grid' },
]

const SEPARATOR_CHOICES: Choice<Separator>[] = [
  { value: 'comma', label: 'Comma' },
  { value: 'semicolon', label: 'Semicolon' },
  { value: 'tab', label: 'Tab' },
  { value: 'pipe', label: 'Vertical bar' },
]

const CODE_PAGES = Object.entries({
  'windows-1252': 'Western',
  'windows-1250': 'Central European',
  'windows-1251': 'Cyrillic',
  'windows-1253': 'Greek',
  'windows-1254': 'Turkish',
  'windows-1255': 'Hebrew',
  'windows-1256': 'Arabic',
  'windows-1257': 'Baltic',
  macintosh: 'Western (Mac)',
  shift_jis: 'Japanese',
  gbk: 'Simplified Chinese',
  big5: 'Traditional Chinese',
  'euc-kr': 'Korean',
}).map(([value, label]) => ({ value, label, description: value }))

export function ReadingControls({ table, given, onChange }: ReadingProps): ReactElement {
  const { into = '', layout = 'rows', header = 0, separator = 'comma', encoding } = { ...table.settings, ...given }
  // The columns follow from these, so they are worked out anew.
  const reshape = (change: TableSettings): void => onChange({ ...given, columns: undefined, ...change })
  const components = table.components.map(({ name, signature }) => ({ value: name, label: signature }))
  const headers = table.rows.slice(0, MOST_HEADER_CHOICES).map(({ number, cells }) => ({
    value: String(number),
    label: `Row ${number}`,
    description: cells
      .flatMap(({ text }) => text || [])
      .join(', ')
      .slice(0, 60),
  }))
  return (
    <div className="table-controls">
      <Select
        label="Component"
        choices={into ? components : [{ value: '', label: 'Choose one…' }, ...components]}
        value={into}
        onChange={(name) => name && reshape({ into: name })}
      />
      <RadioGroup
        label="Layout"
        look="segments"
        choices={LAYOUT_CHOICES}
        value={layout}
        onChange={(value) => reshape({ layout: value })}
      />
      <Select
        label="Header"
        choices={[{ value: '0', label: 'None' }, ...headers]}
        value={String(header)}
        onChange={(value) => reshape({ header: Number(value) })}
      />
      <Select
        label="Separator"
        choices={SEPARATOR_CHOICES}
        value={separator}
        onChange={(value) => reshape({ separator: value })}
      />
      {encoding !== undefined && (
        <Select
          label="Code page"
          choices={encoding ? CODE_PAGES : [{ value: '', label: 'Choose one…' }, ...CODE_PAGES]}
          value={encoding}
          onChange={(value) => onChange({ ...given, encoding: value })}
        />
      )}
    </div>
  )
}
