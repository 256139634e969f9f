import type { Model, NamedFormula } from '../../model/model'
import type { Diagnostic } from '../diagnostics'
import type { FormulaSyntax, Item } from '../parse/syntax'
import { type AddedFiles, Admission } from './admission'
import { ArithmeticTables } from './arithmetic'
import { Blanks } from './blanks'
import { CommandChecker } from './commands'
import { declareComponents } from './components'
import { checkExpansion } from './expansion'
import { FormulaChecker } from './formulas'
import { Sorts } from './sorts'
import { StartState } from './start-state'
import { Symbols } from './symbols'
import { TermChecker } from './terms'
import { Writes } from './writes'

function itemsOf<Kind extends Item['kind']>(items: readonly Item[], ...kinds: Kind[]): (Item & { kind: Kind })[] {
  return items.filter((item): item is Item & { kind: Kind } => kinds.includes(item.kind as Kind))
}

/** Resolves names and checks sorts. The model is only of use where there are no diagnostics. */
export function check(items: readonly Item[], added?: AddedFiles): { model: Model; diagnostics: Diagnostic[] } {
  const symbols = new Symbols()
  const admission = new Admission(symbols, added)
  const declarations = itemsOf(items, 'set', 'relation', 'map')
  declareComponents(symbols, declarations)
  const start = new StartState(symbols, admission).read(declarations, itemsOf(items, 'state'))

  const sorts = new Sorts(symbols, admission)
  const blanks = new Blanks(symbols)
  const terms = new TermChecker(symbols, sorts, new ArithmeticTables(symbols, start), blanks)
  const formulas = new FormulaChecker(symbols, sorts, terms)
  const writes = new Writes(symbols, sorts)
  checkDefinitions(symbols, formulas, itemsOf(items, 'define'))
  new CommandChecker(symbols, terms, formulas, writes).checkAll(itemsOf(items, 'command'))
  const constraints = checkNamed(symbols, formulas, itemsOf(items, 'constraint'))
  const invariants = checkNamed(symbols, formulas, itemsOf(items, 'invariant'))
  const leaks = checkNamed(symbols, formulas, itemsOf(items, 'leak'))

  const model: Model = {
    name: itemsOf(items, 'model')[0]?.name.text ?? 'Model',
    components: [...symbols.components.values()],
    definitions: [...symbols.definitions.values()],
    commands: [...symbols.commands.values()],
    constraints,
    leaks,
    invariants,
    start,
  }
  admission.finish(start)
  writes.finish(model)
  blanks.reportUnplaced()
  sorts.reportMismatches()
  checkExpansion(symbols, [...constraints, ...invariants, ...leaks])
  return { model, diagnostics: symbols.diagnostics }
}

function checkDefinitions(symbols: Symbols, formulas: FormulaChecker, declarations: readonly FormulaSyntax[]): void {
  const declared = declarations.map((syntax) => {
    const { name, source, start, end } = syntax
    const { variables, scope } = symbols.bind(syntax.parameters, [])
    if (symbols.definitions.has(name.text) || symbols.components.has(name.text)) {
      symbols.report(name, `\`${name.text}\` is declared twice`)
    }
    if (variables.length < syntax.parameters.length) symbols.broken.add(name.text)
    const body = { kind: 'truth', value: false } as const
    symbols.definitions.set(name.text, { name: name.text, parameters: variables, body, span: { source, start, end } })
    return { syntax, scope, definition: symbols.definitions.get(name.text) }
  })
  for (const { syntax, scope, definition } of declared) {
    if (definition) definition.body = formulas.check(syntax.formula, scope)
  }
}

function checkNamed(
  symbols: Symbols,
  formulas: FormulaChecker,
  declarations: readonly FormulaSyntax[],
): NamedFormula[] {
  const names = new Set<string>()
  return declarations.map(({ name, formula, source, start, end }) => {
    if (names.has(name.text)) symbols.report(name, `\`${name.text}\` is declared twice`)
    names.add(name.text)
    return { name: name.text, formula: formulas.check(formula, []), span: { source, start, end } }
  })
}
