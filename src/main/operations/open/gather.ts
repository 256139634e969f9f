import { InputError } from '../../../shared/api/input-error'
import { MAX_IMPORT_MB } from '../../../shared/api/limits'
import { MODEL_KIND } from '../../../shared/families'
import {
  foreignClaims,
  isHiddenPath,
  namedInPart,
  type Picked,
  pickByName,
  pickRepository,
  repositoryFamily,
  unopened,
} from '../../../shared/families/folder'
import { isLayout, isMadeFile, originOf } from '../../../shared/families/made-files'
import { joinNotes, NOTES_FILE, notesIn, printNotes, type ReadingNotes } from '../../../shared/families/reading-notes'
import { isNamedAsSteps } from '../../../shared/families/steps'
import { FILE_FAMILIES } from '../../families'
import { digestOf } from '../../input/digest'
import type { GivenFile, InputFile } from '../../input/file'
import { decodeText } from '../../input/text'
import { kindOfFile } from './recognise'

const MOST_NAMED = 24
const MOST_NAMED_OF_REPOSITORY = 3

export function notesFile(folder: string, notes: Partial<ReadingNotes>): InputFile {
  return { name: `${folder}/${NOTES_FILE}`, bytes: Buffer.from(printNotes(notes)) }
}

function startsWith({ bytes }: InputFile, magic: RegExp): boolean {
  return magic.test(String.fromCharCode(...bytes.subarray(0, 10)))
}

const isBzip2 = (file: InputFile): boolean => startsWith(file, /^BZh[1-9](1AY&SY|.rE8P)/s)
const isZip = (file: InputFile): boolean => startsWith(file, /^PK..[^\n]\0/s)

/** Whether `gather` would give other files than these. */
export function needsGathering(given: readonly GivenFile[]): boolean {
  return given.some((file) => file.folder !== undefined || isBzip2(file) || isZip(file))
}

/** A whole model, or a file of another program's, adds no steps. Steps with a fault keep their error. */
function isStrayModel(file: InputFile): boolean {
  const text = Buffer.from(file.bytes).toString('latin1').replaceAll('\0', '')
  if (/\b(Identity|logIn)\b|\bmay\(/.test(text)) return false
  return kindOfFile(file) === MODEL_KIND ? /^(leak|model)\s/m.test(text) : /^\s*(?!\/\/)\S/m.test(text)
}

function pickIn(folder: string, files: readonly InputFile[]): Picked {
  const paths = files.map(({ name }) => name)
  const { kind: own } = repositoryFamily()
  const repository = pickRepository(paths)
  const foreign = foreignClaims(paths)
  const candidates = files.filter(({ name }) => repository.dispensable?.has(name) && !isHiddenPath(name))
  const claims = FILE_FAMILIES.find(({ kind }) => kind === own)?.claimsFolder
  const isClaimed = candidates.length > 0 && (foreign.length === 0 || claims?.(candidates, foreign.length))
  const byName = new Map(files.map((file) => [file.name, file]))
  const picked = isClaimed
    ? repository
    : pickByName(folder, paths, (path, { kind }) => kindOfFile(byName.get(path) as InputFile) === kind)
  if (picked.family?.kind !== own) return picked
  const strays = repository.paths.filter((path) => isNamedAsSteps(path) && isStrayModel(byName.get(path) as InputFile))
  const notes = [
    repository.note ?? [],
    strays.length > 0 ? `Not read, since they add no steps: ${namedInPart(strays)}.` : [],
  ]
  return {
    ...repository,
    paths: repository.paths.filter((path) => !strays.includes(path)),
    note: notes.flat().join(' '),
  }
}

async function chooseIn(folder: string, given: readonly InputFile[]): Promise<GivenFile[]> {
  const inside = given.map((file) => ({ ...file, name: file.name.slice(folder.length + 1) }))
  const candidates = inside.filter(({ name }) => !isMadeFile(name))
  const earlier = inside.filter(({ name }) => name === NOTES_FILE).map((file) => notesIn(decodeText(file)))
  const { family, paths, note } = pickIn(folder, candidates)
  const wanted = new Set(paths)
  const picked = candidates.filter(({ name }) => wanted.has(name))
  const steps = family?.takesSteps ? picked.filter(({ name }) => isNamedAsSteps(name) && !isHiddenPath(name)) : []
  const choose = await FILE_FAMILIES.find(({ kind }) => kind === family?.kind)?.loadChooser?.()
  const choice = choose?.(
    folder,
    picked.filter((file) => !steps.includes(file)),
  )
  const odd = family?.repository ? (choice?.files.filter((file) => kindOfFile(file) !== family.kind) ?? []) : []
  const files = choice ? [...choice.files.filter((file) => !odd.includes(file)), ...steps] : picked
  const read = [...new Set(files.flatMap(({ name }) => (isLayout(name) ? [] : originOf(name))))]
  const chosen = `Read from the folder: ${namedInPart(read, family?.repository ? MOST_NAMED_OF_REPOSITORY : MOST_NAMED)}.`
  const notes = joinNotes([
    { assumptions: read.length > 0 && (choice || note || earlier.length > 0) ? [chosen] : [] },
    choice,
    {
      gaps: odd.map(({ name, bytes }) =>
        unopened('file', name, `${name} has objects, but is not laid out as a manifest is.`, digestOf([bytes])),
      ),
    },
    { assumptions: note ? [note] : [] },
    // A file that was picked in case the folder is a repository is missed only if it is one.
    ...earlier.map((each) => ({
      ...each,
      gaps: each.gaps?.filter(({ id }) => family?.repository || !id.startsWith('file:')),
    })),
  ])
  return [
    ...files.map((file) => ({ ...file, name: `${folder}/${file.name}` })),
    ...(printNotes(notes) ? [notesFile(folder, notes)] : []),
  ].map((file) => ({ ...file, folder }))
}

async function unpack(files: readonly GivenFile[], sheets: readonly string[]): Promise<GivenFile[]> {
  const unpacked: GivenFile[] = []
  const found: string[] = []
  let room = MAX_IMPORT_MB * 2 ** 20
  for (const file of files) {
    let inside: InputFile[] = [file]
    if (isBzip2(file)) inside = [(await import('../../input/bzip2')).bunzip(file, room)]
    const workbook = isZip(file) ? await (await import('../../input/tables/workbook')).sheetsOf(file, room) : undefined
    if (workbook) {
      const names = workbook.map(({ sheet }) => sheet)
      const left = names.filter((name) => sheets.length > 0 && !sheets.includes(name))
      found.push(...names)
      inside = workbook.flatMap((each) => (left.includes(each.sheet) ? [] : each.file))
      const assumptions = [`These sheets of ${file.name} are not read: ${left.join(', ')}.`]
      if (left.length > 0) inside.push(notesFile(file.name, { assumptions }))
    }
    room -= inside.reduce((sum, { bytes }) => sum + bytes.length, 0)
    unpacked.push(...inside.map((each) => (file.folder === undefined ? each : { ...each, folder: file.folder })))
  }
  const missing = sheets.find((name) => !found.includes(name))
  if (missing === undefined) return unpacked
  const others =
    found.length > 0 ? `Those with anything in them are ${found.join(', ')}` : 'None of the files is a workbook'
  throw new InputError(`There is no sheet ${missing}. ${others}.`)
}

/**
 * The files of the policy, from those that were given: of each folder its family's choice, and what is packed unpacked.
 * `sheets` picks from workbooks, which otherwise give a table for each sheet.
 */
export async function gather(given: readonly GivenFile[], sheets: readonly string[] = []): Promise<GivenFile[]> {
  const files: GivenFile[] = []
  const done = new Set<string>()
  for (const { folder, ...file } of given) {
    if (folder === undefined) files.push(file)
    else if (!done.has(folder)) {
      done.add(folder)
      files.push(
        ...(await chooseIn(
          folder,
          given.filter((file) => file.folder === folder),
        )),
      )
    }
  }
  return unpack(files, sheets)
}
