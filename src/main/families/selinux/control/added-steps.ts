// Steps of one's own for the `control` semantics: which of the policy's names they may use, and which of the model's.

import { type Diagnostic, ModelError } from '../../../../shared/language/diagnostics'
import type { Source } from '../../../../shared/language/span'
import { didYouMean } from '../../../../shared/language/suggest'
import type { Command, Definition, Effect, Formula, Table } from '../../../../shared/model/model'
import { subformulas } from '../../../../shared/model/walk'
import { type Admits, addedCommands, loadWithSteps } from '../../added-steps'
import type { PolicyDb } from '../binary/policy-db'
import type { AddedSteps } from '../rules/rule-index'
import { CONTROL_SOURCE } from './model'
import { typeNamed } from './relations/names'

/** The other relations list only the rows that the built-in steps need, so a proof would miss steps that read them. */
const READABLE = [
  'controlled',
  'planted',
  'hasAttribute',
  'Context',
  'Label',
  'Type',
  'Attribute',
  'Class',
  'Permission',
]
const CALLABLE = ['takeOver', 'plantFile']

export function loadSteps(db: PolicyDb, added: readonly Source[]): AddedSteps {
  const model = loadWithSteps([CONTROL_SOURCE], added, admitting(db))
  const faults = model.commands.flatMap((command) => faultsOf(command, db))
  if (faults.length > 0) throw new ModelError(faults)
  return { model, commands: addedCommands(model, added).map(({ name }) => name) }
}

function admitting(db: PolicyDb): Admits {
  const among = (name: string, names: readonly string[]): boolean | string =>
    names.includes(name) || (didYouMean(name, names) ?? 'the policy has no such name')
  const types = (isAttribute: boolean): string[] =>
    db.types.all.filter((type) => type.isAttribute === isAttribute).map(({ name }) => name)
  return (set, name) => {
    const type = db.types.byName.get(name)
    switch (set) {
      case 'Type':
        if (!type || typeNamed(db, name)) return among(name, types(false))
        return type.isAttribute
          ? `it is an attribute: write \`(t, "${name}") in hasAttribute\``
          : `it is an alias of \`${type.name}\``
      case 'Attribute':
        return among(name, types(true))
      case 'Class':
        return among(name, [...db.classes.byName.keys()])
      case 'Permission':
        return among(name, [...new Set(db.classes.all.flatMap(({ permissions }) => [...permissions.keys()]))])
      case 'Context':
      case 'Label':
        return 'name it by its type, with `typeOf` or `fileType`'
      default:
        return false
    }
  }
}

function isBuiltIn({ span }: Pick<Command | Definition, 'span'>): boolean {
  return span?.source === CONTROL_SOURCE
}

function faultsOf(command: Command, db: PolicyDb): Diagnostic[] {
  const { span } = command
  if (!span || isBuiltIn(command)) return []
  const faults: Diagnostic[] = []
  const refuse = (what: string, hint: string): void =>
    void faults.push({ span, message: `\`${command.name}\` ${what}`, hint })
  const refuseName = (name: string): void =>
    refuse(`uses \`${name}\`, which is only for the built-in steps`, 'docs/selinux.md lists the names that it may use')
  const read = ({ component }: Table): void => {
    if (isBuiltIn(component) && !READABLE.includes(component.name)) refuseName(component.name)
  }

  const visit = (formula: Formula, isPositive: boolean): void => {
    if (formula.kind === 'member' || formula.kind === 'closure') read(formula.table)
    if (formula.kind === 'inclusion') for (const side of formula.sides) if ('table' in side) read(side.table)
    if (formula.kind !== 'call') {
      const keepsSign = ['and', 'or', 'exists'].includes(formula.kind)
      for (const part of subformulas(formula)) visit(part, isPositive && keepsSign)
      return
    }
    const { definition, args } = formula
    const [className, permission] = args.slice(2).map((term) => (term.kind === 'element' ? term.name : undefined))
    if (!isBuiltIn(definition)) visit(definition.body, isPositive)
    else if (definition.name !== 'may') refuseName(definition.name)
    // A proof takes a check to pass wherever it might, which is the safe side only for a step that needs it to pass.
    else if (!isPositive) refuse('needs a permission to be missing', 'use `may` only under `and`, `or` and `exists`')
    else if (className && permission && !db.classes.byName.get(className)?.permissions.has(permission))
      refuse(`asks for \`${className}:${permission}\``, `the class \`${className}\` has no such permission`)
  }
  const visitEffect = (effect: Effect): void => {
    if (effect.kind === 'for') {
      visit(effect.where, false)
      effect.effects.forEach(visitEffect)
    } else if (effect.kind === 'add' && isBuiltIn(effect.table.component))
      refuse(`adds to \`${effect.table.component.name}\``, 'write `do takeOver(…)` or `do plantFile(…)`')
  }

  for (const clause of command.pre) visit(clause, true)
  for (const { when } of command.takes ?? []) visit(when, false)
  for (const stage of command.stages) {
    if (stage.kind === 'post') stage.effects.forEach(visitEffect)
    else if (isBuiltIn(stage.command) && !CALLABLE.includes(stage.command.name)) refuseName(stage.command.name)
  }
  return faults
}
