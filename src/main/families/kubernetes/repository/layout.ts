// How the files of a folder go together. It is worked out once, when the folder is opened, and stored with them.

import type { Gap } from '../../../../shared/api/gaps'
import { InputError } from '../../../../shared/api/input-error'
import { LAYOUT_FILE } from '../../../../shared/families/made-files'
import type { Source } from '../../../../shared/language/span'
import { LAYOUT_HEADING } from '../detect'

/** What a kustomization changes in an object that is otherwise as its file has it, and so keeps its lines. */
export interface Placing {
  /** Its kind, namespace and name as they are written. */
  readonly key: string
  /** It is deleted, or so changed that a rendered file has it. */
  readonly isLeftOut?: true
  readonly set?: readonly (readonly [path: readonly string[], text: string])[]
  /** By a subject's key as it is written, and not its position, so that a fix may take one out. */
  readonly subjects?: readonly (readonly [key: string, name: string, namespace: string])[]
}

/** One reading of a file. A base that two overlays use is read for each. */
export interface Piece {
  readonly file: string
  /** Within its folder. It is filled in when the layout is read. */
  readonly path?: string
  readonly placings?: readonly Placing[]
}

/** What is applied together: an overlay, a chart, or a folder of manifests, with all that they install. */
export interface Unit {
  readonly name: string
  /** The units that stand in its place, and are never in one cluster with it. */
  readonly rivals: readonly string[]
  /** Those of the rivals that are taken for such only by the names of their folders. */
  readonly guesses?: readonly string[]
  /** The folder of tests, examples or the like that it lies in. */
  readonly extra?: string
  readonly pieces: readonly Piece[]
  readonly gaps: readonly Gap[]
  /** The keys of the Flux and Argo CD objects whose content is among the pieces. */
  readonly followed: readonly string[]
}

export function printLayout(units: readonly Unit[]): string {
  return `${LAYOUT_HEADING}${JSON.stringify(units, null, 1)}\n`
}

/** The files have the names that they go by beside the layout's own. */
export function unitsIn({ name, text }: Source): Unit[] {
  const folder = name.slice(0, -LAYOUT_FILE.length)
  try {
    return (JSON.parse(text.slice(LAYOUT_HEADING.length)) as Unit[]).map((unit) => ({
      ...{ name: unit.name, rivals: [...unit.rivals], gaps: [...unit.gaps], followed: [...unit.followed] },
      ...{ guesses: unit.guesses && [...unit.guesses], extra: unit.extra },
      pieces: unit.pieces.map((piece) => ({ path: piece.file, ...piece, file: folder + piece.file })),
    }))
  } catch {
    throw new InputError(`${name} is damaged. Open the folder again.`)
  }
}
