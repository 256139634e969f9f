// Which clusters a folder may describe, of those that `--alternative` leaves.

import type { Gap } from '../../../../../shared/api/gaps'
import { InputError } from '../../../../../shared/api/input-error'
import { didYouMean } from '../../../../../shared/language/suggest'
import { inWords, shellWord } from '../../../../../shared/reports/words'
import { digestOf } from '../../../../input/digest'
import { distinct, lazy, memoize } from '../../../collections'
import type { Policy } from '../../../policy'
import type { Unit } from '../layout'
import { type Combination, combinationsOf } from './combinations'
import type { Alternative } from './fitting'

/** Folders that are kept apart by their names alone, as one cluster. A route that only it has is a gap. */
export interface Joined extends Alternative {
  readonly gap: Gap
}

export interface Choice {
  /** Those of the install come first. */
  readonly all: readonly Alternative[]
  readonly joined: readonly Joined[]
  readonly notes: readonly string[]
  readonly gaps: readonly Gap[]
}

const NO_EXTRAS = 'no-extras'
const WITH_EXTRAS = 'with-extras'
const MOST_IN_ID = 3
/** Past this many, each extra is still analysed, but not with every alternative of the install. */
const MOST_WITH_EXTRAS = 6
const EXTRAS = 'the extras'

const TOO_MANY: Gap = {
  id: 'combinations',
  what: 'The overlays can be combined in too many ways. Each is analysed, but not together with every other.',
  remedy: 'Name those of one cluster, each with --alternative.',
}

const TOO_MANY_WITH_EXTRAS: Gap = {
  id: 'combinations-with-extras',
  what: 'Each test or example is analysed, but not together with every alternative of the install.',
  remedy: `Name the install with --alternative, or leave them out with --alternative ${NO_EXTRAS}.`,
}

const namesOf = (units: readonly Unit[]): string[] => units.map(({ name }) => name)
const isExtra = ({ extra }: Unit): boolean => extra !== undefined

/** The combinations of these units, with only the rivals among them that pass the test. */
function combined(
  units: readonly Unit[],
  wanted: readonly Unit[],
  isRival: (unit: Unit, name: string) => boolean,
): { found: Combination[]; isWhole: boolean } {
  const byName = new Map(units.map((unit) => [unit.name, unit]))
  const copies = units.map((unit) => ({
    ...unit,
    rivals: unit.rivals.filter((name) => byName.has(name) && isRival(unit, name)),
  }))
  const { found, isWhole } = combinationsOf(
    copies,
    copies.filter(({ name }) => namesOf(wanted).includes(name)),
  )
  return {
    isWhole,
    found: found.map(({ picks, units: own }) => ({ picks, units: own.map(({ name }) => byName.get(name) as Unit) })),
  }
}

function fewer({ found, isWhole }: ReturnType<typeof combined>): ReturnType<typeof combined> {
  if (found.length <= MOST_WITH_EXTRAS) return { found, isWhole }
  const waiting = new Set(found.flatMap(({ units }) => units.filter(isExtra)))
  const needed = found.filter(({ units }) => units.filter((unit) => waiting.delete(unit)).length > 0)
  return { found: needed, isWhole: isWhole && needed.length === found.length }
}

function nameWithExtras(picks: readonly string[]): string {
  const shown = picks.length > 2 ? [picks[0], '…', picks.at(-1)] : picks
  return picks.length > 0 ? `${shown.join(' + ')} with ${EXTRAS}` : EXTRAS
}

function gapOfGuess(names: readonly string[]): Gap {
  const id = names.length > MOST_IN_ID ? [names[0], digestOf(names).slice(0, 6)] : names
  return {
    id: `apart:${id.join('+').replace(/[\s*]+/g, '_')}`,
    what: `Only their names say that ${inWords(names)} are for different clusters. In one cluster, they would open a route that none has alone.`,
    remedy: `If they share a cluster, name each: ${names
      .slice(0, MOST_IN_ID)
      .map((name) => `--alternative ${shellWord(name)}`)
      .join(' ')}`,
  }
}

function unitsNamed(units: readonly Unit[], names: readonly string[]): Unit[] {
  const contested = units.filter(({ rivals }) => rivals.length > 0)
  const known = [...(units.some(isExtra) ? [NO_EXTRAS, WITH_EXTRAS] : []), ...namesOf(contested)]
  const wanted = names.flatMap((given) => {
    const name = given.replace(/^\.\/|(?<=.)\/$/g, '')
    // A pipeline that leaves the extras out must still run once they are gone.
    if (known.includes(name) || name === NO_EXTRAS) return contested.filter((each) => each.name === name)
    throw new InputError(
      `There is no alternative ${given}; ${didYouMean(name, known) ?? `there are ${inWords(known)}.`}`,
    )
  })
  const both = wanted.filter(({ rivals, guesses }) =>
    wanted.some(({ name }) => rivals.includes(name) && !guesses?.includes(name)),
  )
  if (both.length > 0) throw new InputError(`${inWords(namesOf(both))} are never in one cluster. Name one of them.`)
  if (names.includes(NO_EXTRAS) && (names.includes(WITH_EXTRAS) || wanted.some(isExtra)))
    throw new InputError(`${NO_EXTRAS} leaves out the extras, which another --alternative asks for.`)
  return wanted
}

function notesOn(units: readonly Unit[], installs: readonly string[], names: readonly string[]): string[] {
  const extras = inWords(distinct(units.flatMap(({ extra }) => extra ?? [])))
  const guessed = namesOf(units.filter((unit) => unit.guesses && !isExtra(unit)))
  const treatment = names.includes(NO_EXTRAS)
    ? `They are left out (--alternative ${NO_EXTRAS}).`
    : `What is found only with them comes last, and --alternative ${NO_EXTRAS} leaves them out.`
  return [
    installs.length > 1 &&
      `These are alternatives, and each is analysed with the rest of the input: ${inWords(installs)} (--alternative).`,
    installs.length === 1 &&
      installs[0] &&
      `Of the alternatives, only this is analysed: ${installs[0]} (--alternative).`,
    guessed.length > 0 &&
      names.length === 0 &&
      `Some are kept apart only by their names: ${inWords(guessed)}. A route between those is a gap.`,
    extras &&
      `These are taken for extras, such as tests and examples, and not for the install: ${extras}. ${treatment}`,
  ].filter((note): note is string => !!note)
}

export function choicesIn(
  units: readonly Unit[],
  open: (units: readonly Unit[]) => Policy,
): (names: readonly string[]) => Choice {
  const policyOf = memoize((key: string) => {
    const own = new Set(key.split('\n'))
    return lazy(() => open(units.filter(({ name }) => own.has(name))))
  })
  const keyOf = ({ units: own }: Combination): string => namesOf(own).join('\n')
  // An extra with nothing to read needs no analysis of its own.
  const unread = units.filter((unit) => isExtra(unit) && unit.pieces.length === 0)
  const read = units.filter((unit) => !unread.includes(unit))
  const install = units.filter((unit) => !isExtra(unit))
  const hasExtras = read.length > install.length

  const choose = (names: readonly string[]): Choice => {
    const wanted = unitsNamed(units, names)
    // To name two that were guessed to be apart says that they are not.
    const isRival = (unit: Unit, name: string): boolean => !(wanted.includes(unit) && namesOf(wanted).includes(name))
    const together = namesOf(wanted.filter(({ guesses }) => wanted.some(({ name }) => guesses?.includes(name))))
    const named = ({ picks }: Combination): string[] => distinct([...together, ...picks])
    const none = { found: [], isWhole: true }
    const isOnlyWithExtras =
      hasExtras && (names.includes(WITH_EXTRAS) || wanted.some((unit) => isExtra(unit) && read.includes(unit)))
    const plain = isOnlyWithExtras ? none : combined(install, wanted, isRival)
    const wider = hasExtras && !names.includes(NO_EXTRAS) ? fewer(combined(read, wanted, isRival)) : none
    const installs = plain.found.map(
      (each): Alternative => ({
        name: named(each).join(' + ') || 'the install',
        picks: [...named(each), ...(hasExtras ? [NO_EXTRAS] : [])],
        policy: policyOf(keyOf(each)),
      }),
    )
    const asides = wider.found
      .filter((each) => isOnlyWithExtras || each.units.some(isExtra))
      .map(
        (each): Alternative => ({
          name: nameWithExtras(named(each)),
          picks: [...named(each), WITH_EXTRAS],
          isAside: true,
          over: installs[plain.found.findIndex((base) => base.units.every((unit) => each.units.includes(unit)))]?.name,
          policy: policyOf(keyOf(each)),
        }),
      )
    const isGuessing = names.every((name) => name === NO_EXTRAS) && install.some(({ guesses }) => guesses)
    const joined = (
      isGuessing ? combined(install, [], ({ guesses }, name) => !guesses?.includes(name)).found : []
    ).flatMap((each): Joined | [] => {
      const own = namesOf(each.units)
      const guessed = namesOf(each.units.filter(({ guesses }) => guesses?.some((name) => own.includes(name))))
      const gap = gapOfGuess(guessed)
      return guessed.length > 0 ? { name: gap.id, picks: guessed, gap, policy: policyOf(keyOf(each)) } : []
    })
    const aside = [...(wider.isWhole ? [] : [TOO_MANY_WITH_EXTRAS]), ...unread.flatMap(({ gaps }) => gaps)]
    return {
      all: [...installs, ...asides],
      joined,
      notes: notesOn(
        units,
        plain.found.map((each) => named(each).join(' + ')),
        names,
      ),
      gaps: [...(plain.isWhole ? [] : [TOO_MANY]), ...(names.includes(NO_EXTRAS) ? [] : asideGaps(aside))],
    }
  }
  const chosen = memoize((key: string) => choose(JSON.parse(key)))
  return (names) => chosen(JSON.stringify(names))
}

/** Joined with the install's own, those that the install has too lose the mark again. */
export function asideGaps<Each extends Gap>(gaps: readonly Each[] = [], isAside = true): Each[] {
  return gaps.map((gap) => (isAside ? { ...gap, isAside } : gap))
}

/** The names of those of `all` that have something. Nothing where the whole install has it. */
export function namesWithin<Each extends Omit<Alternative, 'picks' | 'policy'>>(
  having: readonly Each[],
  all: readonly Each[],
): string[] | undefined {
  const names = distinct(having.map(({ name }) => name))
  const installs = all.some(({ isAside }) => !isAside) ? all.filter(({ isAside }) => !isAside) : all
  if (installs.every(({ name }) => names.includes(name))) return undefined
  const isOfAllExtras = all.every(({ name, isAside }) => names.includes(name) === !!isAside)
  if (isOfAllExtras) return [EXTRAS]
  return distinct(having.filter(({ over }) => over === undefined || !names.includes(over)).map(({ name }) => name))
}
