import { printNotes } from '../../../shared/families/reading-notes'
import { check } from '../../../shared/language/check/check'
import { ModelError } from '../../../shared/language/diagnostics'
import { parse } from '../../../shared/language/parse/parse'
import type { Expression } from '../../../shared/language/parse/syntax'
import { printState } from '../../../shared/language/print'
import { type Source, textOf } from '../../../shared/language/span'
import { FactList, type Facts } from '../../../shared/model/facts'
import { findTable } from '../../../shared/model/lookup'
import type { Component, Model, Table } from '../../../shared/model/model'
import { stateFileName } from '../../input/tables/detect'
import type { Extraction } from '../../input/tables/extract'
import { doubtsOn, notesOn, summaryOf } from '../../input/tables/notes'
import type { TableText } from '../../input/tables/settings'
import type { Schema } from '../../input/tables/target'
import type { Fillable } from '../fillable'
import type { Policy } from '../policy'
import { openAcm } from './open'
import { schemaOf } from './table-schema'

/** A table becomes one more file of the model, with a `state` block, and is checked like any other. */
export class FillableModel implements Fillable {
  private model?: Model

  /** A file that `isLasting` also has the rows that other files give, since those files may change or go. */
  constructor(
    public sources: readonly Source[],
    private readonly isLasting = false,
  ) {}

  /** Errors of meaning are left for later, since the model may use names that only a table declares. */
  schema(): Schema {
    const files = this.sources.map((source) => parse(source, { skims: true }))
    const syntaxErrors = files.flatMap(({ diagnostics }) => diagnostics)
    if (syntaxErrors.length > 0) throw new ModelError(syntaxErrors)
    const { model, diagnostics } = check(files.flatMap(({ items }) => items))
    this.model = model
    return schemaOf(
      model,
      diagnostics.map(({ span }) => textOf(span).replace(/^"(.*)"$/, '$1')),
    )
  }

  fill(extraction: Extraction, table: TableText): void {
    const { name } = extraction.plan.target
    const comments = [summaryOf(extraction, table), ...notesOn(extraction, table)]
    const notes = printNotes(this.isLasting ? doubtsOn(extraction, table) : {})
    const text = `${notes}${comments.map(asComment).join('')}${printState(this.additions(extraction)) || 'state {}'}\n`
    const kept = table.settings.replace ? this.sources.map((source) => withoutContents(source, name)) : this.sources
    this.sources = [...kept, { name: stateFileName(table.name), text }]
  }

  open(): Policy {
    return openAcm(this.sources)
  }

  /** The model with nothing in its start state but what the table adds. */
  private additions({ plan: { target }, facts, known, findings }: Extraction): Model {
    const model = this.model as Model
    const start = new Map<Table, Facts>()
    for (const [set, names] of findings.additions()) {
      start.set(findTable(model, set.name), new FactList(names.map((name) => [name])))
    }
    const { tables } = model.components.find(({ name }) => name === target.name) as Component
    const stated = this.isLasting ? [...known, ...facts] : facts
    for (const [field, table] of tables.entries()) {
      const rows = stated.map((fact) => [...fact.slice(0, target.keyCount), fact[target.keyCount + field] as string])
      start.set(table, new FactList(rows))
    }
    return { ...model, start }
  }
}

function asComment(sentence: string): string {
  return sentence.replace(/\s+/g, ' ').replace(/(.{1,80})(?: |$)|(\S+) ?/g, '// $1$2\n')
}

function componentIn(target: Expression): string | undefined {
  if (target.kind === 'field') return componentIn(target.record)
  if (target.kind === 'call') return target.callee.text
  return target.kind === 'name' ? target.text : undefined
}

/** Comments and all else stay as they are. */
function withoutContents(source: Source, component: string): Source {
  let text = ''
  let at = 0
  const cut = (start: number, end: number): void => {
    text += source.text.slice(at, start)
    at = end
  }
  for (const item of parse(source).items) {
    if (item.kind === 'state') {
      for (const { target, value } of item.assignments) {
        if (componentIn(target) !== component) continue
        const lead = /\n[ \t]*$/.exec(source.text.slice(Math.max(at, target.start - 80), target.start))?.[0] ?? ''
        cut(target.start - (source.text[value.end] === '\n' ? lead.length : 0), value.end)
      }
    } else if ('contents' in item && item.contents && item.name.text === component) {
      cut(source.text.lastIndexOf('=', item.contents.start), item.contents.end)
    }
  }
  return { name: source.name, text: text + source.text.slice(at) }
}
