import type { Row } from '../../model/facts'
import type { ComponentSyntax, Expression, StateSyntax } from '../parse/syntax'
import { printName } from '../print-formula'
import { Eraser, type Holder, holdersOf, membersOf, namesIn, partsOf } from './holders'
import { addItem, componentsOf, type Files, findComponent } from './items'
import { indentOf, lineAfter } from './layout'
import { appendToList } from './lists'
import { inserting, replacing, type TextEdit } from './text-edit'

function isSame(first: Row, second: Row): boolean {
  return first.length === second.length && first.every((name, at) => name === second[at])
}

function printRow(row: Row): string {
  return row.length === 1 ? printName(row[0] as string) : `(${row.map(printName).join(', ')})`
}

function printPlace({ kind, name }: ComponentSyntax, key: Row): string {
  return kind === 'map' ? `${printName(name.text)}(${key.map(printName).join(', ')})` : printName(name.text)
}

function fieldsOf({ result }: ComponentSyntax): (string | undefined)[] {
  return result?.kind === 'record' ? result.fields.map(({ name }) => name.text) : [undefined]
}

/** Adds a line to a `state` block: after the component's other lines, or else at the end. */
function addAssignment(files: Files, holders: readonly Holder[], line: string): TextEdit[] {
  const state = files.flatMap(({ items }) => items).findLast((item): item is StateSyntax => item.kind === 'state')
  if (!state) return addItem(files, 'state', `state {\n  ${line}\n}`)
  const anchor = holders.findLast(({ assignment }) => assignment)?.assignment ?? state.assignments.at(-1)
  if (anchor) return [lineAfter(anchor, `${indentOf(anchor) ?? '  '}${line}`)]
  const closing = { source: state.source, start: state.end - 1, end: state.end }
  return [inserting(state.source, closing.start, `${indentOf(closing) === undefined ? '\n' : ''}  ${line}\n`)]
}

function addEntry(
  files: Files,
  component: ComponentSyntax,
  key: Row,
  field: string | undefined,
  value: string,
): TextEdit[] {
  const holders = holdersOf(files, component)
  const last = holders.at(-1)
  if (last?.entry && last.field === field)
    return appendToList(last.file, last.entry.list, `${printRow(key)} -> ${value}`)
  return addAssignment(
    files,
    holders,
    `${printPlace(component, key)}${field === undefined ? '' : `.${printName(field)}`} = ${value}`,
  )
}

/** Adds the rows that are not there yet to a set, a relation or one entry of a set-valued map. */
export function addRows(files: Files, name: string, rows: readonly Row[]): TextEdit[] {
  const component = findComponent(files, name)
  const keyLength = component.kind === 'map' ? component.columns.length : 0
  const key = rows[0]?.slice(0, keyLength) ?? []
  const holders = holdersOf(files, component).filter((holder) => isSame(holder.key, key))
  const present = new Set(holders.flatMap(membersOf).map((item) => printRow(namesIn(partsOf(item)))))
  const added = [...new Set(rows.map((row) => printRow(row.slice(keyLength))))]
    .filter((text) => !present.has(text))
    .join(', ')
  if (!added) return []
  const last = holders.at(-1)
  return last ? appendToList(last.file, last.value, added) : addEntry(files, component, key, undefined, `{ ${added} }`)
}

/** Removes the rows that `isGone` picks. A map's entry goes with its last member. */
function eraseRows(files: Files, component: ComponentSyntax, isGone: (row: Row) => boolean, eraser: Eraser): void {
  for (const holder of holdersOf(files, component)) {
    const members = membersOf(holder)
    const gone = members.flatMap((item, position) =>
      isGone([...holder.key, ...namesIn(partsOf(item))]) ? position : [],
    )
    const isEmptied = members.length === 0 ? isGone(holder.key) : gone.length === members.length
    if (component.kind === 'map' && isEmptied) eraser.holder(holder, component)
    else for (const position of gone) eraser.item(holder.file, holder.value, position)
  }
}

/** Removes from a relation or a set-valued map. */
export function removeRow(files: Files, name: string, row: Row): TextEdit[] {
  return removeRows(files, name, [row])
}

export function removeRows(files: Files, name: string, rows: readonly Row[]): TextEdit[] {
  const eraser = new Eraser()
  eraseRows(files, findComponent(files, name), (other) => rows.some((row) => isSame(other, row)), eraser)
  return eraser.edits()
}

/** Takes fields out of a function's entry. Where it gives a whole record, the others are given again one by one. */
function eraseFields(
  files: Files,
  component: ComponentSyntax,
  holder: Holder,
  gone: readonly (string | undefined)[],
  eraser: Eraser,
): TextEdit[] {
  const fields = holder.field === undefined ? fieldsOf(component) : [holder.field]
  if (!fields.some((field) => gone.includes(field))) return []
  const values = namesIn(partsOf(holder.value))
  const lines = fields.flatMap((field, at) =>
    gone.includes(field)
      ? []
      : `${printPlace(component, holder.key)}.${printName(field as string)} = ${printName(values[at] as string)}`,
  )
  const { assignment, entry } = holder
  if (lines.length > 0 && assignment && !entry)
    return [replacing(assignment, lines.join(`\n${indentOf(assignment) ?? '  '}`))]
  eraser.holder(holder, component)
  return lines.length > 0 ? addAssignment(files, [holder], lines.join('\n  ')) : []
}

/** Sets the value of a function, or of one of its fields. With no value it becomes undefined. */
export function setValue(
  files: Files,
  name: string,
  key: Row,
  field: string | undefined,
  value: string | undefined,
): TextEdit[] {
  const component = findComponent(files, name)
  const holders = holdersOf(files, component).filter(
    (holder) => isSame(holder.key, key) && (holder.field ?? field) === field,
  )
  if (value === undefined) {
    const eraser = new Eraser()
    return [...holders.flatMap((holder) => eraseFields(files, component, holder, [field], eraser)), ...eraser.edits()]
  }
  if (holders.length === 0) return addEntry(files, component, key, field, printName(value))
  return holders.map((holder) => {
    const position = holder.field === undefined ? fieldsOf(component).indexOf(field) : 0
    return replacing(partsOf(holder.value)[position] as Expression, printName(value))
  })
}

/** Takes a member out of a set and the sets within it, with every row that relied on that. It stays in any outer set. */
export function removeMember(files: Files, setName: string, member: string): TextEdit[] {
  const components = componentsOf(files)
  const { within } = findComponent(files, setName)
  const left = new Set([setName])
  for (const outer of left) for (const each of components) if (each.within?.text === outer) left.add(each.name.text)
  const eraser = new Eraser()
  const edits = components.flatMap((component) => {
    const { kind, name, columns, result } = component
    const valueSets = result?.kind === 'record' ? result.fields.map(({ set }) => set) : result ? [result.set] : []
    const isGoneFrom = (sets: readonly { text: string }[], row: Row): boolean =>
      row.some((each, at) => each === member && left.has(sets[at]?.text as string))
    if (kind !== 'map' || result?.kind === 'set') {
      eraseRows(
        files,
        component,
        (row) => isGoneFrom(kind === 'set' ? [name] : [...columns, ...valueSets], row),
        eraser,
      )
      return []
    }
    const fields = fieldsOf(component)
    return holdersOf(files, component).flatMap((holder) => {
      const values = namesIn(partsOf(holder.value))
      const valueAt = (at: number): Row => values.slice(holder.field === undefined ? at : 0).slice(0, 1)
      const gone = fields.filter(
        (_, at) => isGoneFrom(columns, holder.key) || isGoneFrom(valueSets.slice(at), valueAt(at)),
      )
      return eraseFields(files, component, holder, gone, eraser)
    })
  })
  return [...edits, ...eraser.edits(), ...(within ? addRows(files, within.text, [[member]]) : [])]
}
