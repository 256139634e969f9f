import { isolateHistory, redo, redoDepth, undo, undoDepth } from '@codemirror/commands'
import { EditorState, type Extension, type StateCommand } from '@codemirror/state'
import { type KeyBinding, keymap } from '@codemirror/view'
import { InputError } from '../../../shared/api/input-error'
import type { Project } from '../../../shared/api/records'
import type { Files } from '../../../shared/language/edit/items'
import { applyEdits, editsOf, type TextEdit } from '../../../shared/language/edit/text-edit'
import type { Source } from '../../../shared/language/span'
import { acmExtensions } from '../editor/extensions'
import { parsed } from '../editor/parsed'
import { Autosave } from './autosave'
import type { Inspection } from './inspection'
import type { Subject } from './subject'

const MOST_QUOTED_PROBLEMS = 3

export type Edit = (files: Files) => TextEdit[]

/**
 * A project's model while it is edited. The editor and the forms change the same editor states, so one
 * history undoes both, and it outlives the screens.
 */
export class WorkingCopy {
  sources: readonly Source[]
  states: readonly EditorState[]
  /** It lags behind `sources` while the text is being checked. */
  checked?: Inspection & { sources: readonly Source[] }
  readonly autosave: Autosave
  private isChecking = false
  private lastEdit: Promise<unknown> = Promise.resolve()
  /** The files that each edit touched, so that an edit of several is undone as one. */
  private readonly groups = { undo: [] as number[][], redo: [] as number[][] }

  constructor(
    private readonly project: Project,
    readonly subject: Subject,
    sources: readonly Source[],
    private readonly onChange: () => void,
  ) {
    this.autosave = new Autosave(project, subject.saveChannel, project.revision, onChange)
    this.states = sources.map(({ text }, file) => {
      const extensions = [
        this.undoKeys(),
        acmExtensions(() => [...subject.builtIn(project), ...this.sources.toSpliced(file, 1)]),
      ]
      return EditorState.create({ doc: text, extensions })
    })
    // The editor has one kind of line break, and offsets must be its own.
    this.sources = sources.map(({ name }, file) => ({ name, text: String(this.states[file]?.doc) }))
    void this.check()
  }

  get canUndo(): boolean {
    return this.states.some((state) => undoDepth(state) > 0)
  }

  get canRedo(): boolean {
    return this.states.some((state) => redoDepth(state) > 0)
  }

  /** Takes a file's next state from its editor. */
  update(file: number, state: EditorState): void {
    const before = this.states[file] as EditorState
    if (undoDepth(state) > undoDepth(before)) this.groups.undo.push([file])
    this.adopt(this.states.with(file, state))
  }

  /** An edit by a form. It is refused, with the reason, where it would leave the model with errors. */
  edit(makeEdits: Edit): Promise<void> {
    const done = this.lastEdit.then(() => this.tryEdit(makeEdits))
    this.lastEdit = done.catch(() => undefined)
    return done
  }

  /** Puts other text in place of the files of the same names, as an edit that can be undone. */
  restore(sources: readonly Source[]): void {
    this.apply(
      this.sources.flatMap((source) => {
        const insert = sources.find(({ name }) => name === source.name)?.text ?? source.text
        return insert === source.text ? [] : { source, start: 0, end: source.text.length, insert }
      }),
    )
  }

  undo(): void {
    this.travel(undo, undoDepth, this.groups.undo, this.groups.redo)
  }

  redo(): void {
    this.travel(redo, redoDepth, this.groups.redo, this.groups.undo)
  }

  /** In place of the editor's own, which would undo only its file's share of a form's edit. */
  private undoKeys(): Extension {
    const bind = (key: string, action: () => void): KeyBinding => ({
      key,
      run() {
        action()
        return true
      },
    })
    return keymap.of([
      bind('Mod-z', () => this.undo()),
      bind('Mod-y', () => this.redo()),
      bind('Mod-Shift-z', () => this.redo()),
    ])
  }

  private travel(
    command: StateCommand,
    depthOf: (state: EditorState) => number,
    from: number[][],
    to: number[][],
  ): void {
    const isPossible = (file: number): boolean => depthOf(this.states[file] as EditorState) > 0
    let group = from.pop()
    while (group && !group.every(isPossible)) group = from.pop()
    group ??= [...this.states.keys()].filter(isPossible).slice(0, 1)
    const states = [...this.states]
    for (const file of group)
      command({ state: states[file] as EditorState, dispatch: ({ state }) => states.splice(file, 1, state) })
    if (group.length > 0) to.push(group)
    this.adopt(states)
  }

  private async tryEdit(makeEdits: Edit): Promise<void> {
    const before = this.sources
    const edits = makeEdits(before.map(parsed))
    const after = before.map((source) => applyEdits(source, edits))
    const inspection = await this.subject.inspect(this.project, after)
    if (this.sources !== before) return this.tryEdit(makeEdits)
    if (inspection.problems.length > 0) throw refusal(inspection, after, edits)
    this.apply(edits, inspection)
  }

  private apply(edits: readonly TextEdit[], inspection?: Inspection): void {
    const states = this.states.map((state, file) => {
      const changes = editsOf(this.sources[file] as Source, edits).map(({ start, end, insert }) => ({
        from: start,
        to: end,
        insert,
      }))
      return changes.length > 0 ? state.update({ changes, annotations: isolateHistory.of('full') }).state : state
    })
    const touched = [...states.keys()].filter((file) => states[file] !== this.states[file])
    if (touched.length > 0) this.groups.undo.push(touched)
    this.adopt(states, inspection)
  }

  private adopt(states: readonly EditorState[], inspection?: Inspection): void {
    const isEdited = (file: number): boolean => states[file]?.doc !== this.states[file]?.doc
    const sources = this.sources.map((source, file) =>
      isEdited(file) ? { ...source, text: String(states[file]?.doc) } : source,
    )
    const hasChanged = sources.some((_, file) => isEdited(file))
    this.states = states
    if (!hasChanged) return
    this.sources = sources
    if (inspection) this.checked = { ...inspection, sources }
    this.autosave.change(sources)
    void this.check()
    this.onChange()
  }

  private async check(): Promise<void> {
    if (this.isChecking) return
    this.isChecking = true
    while (this.checked?.sources !== this.sources) {
      const { sources } = this
      const started = Date.now()
      this.checked = { ...(await this.subject.inspect(this.project, sources)), sources }
      this.onChange()
      // A large model is checked now and then while it is typed in, rather than without pause.
      if (this.sources !== sources) await new Promise((resolve) => setTimeout(resolve, Date.now() - started))
    }
    this.isChecking = false
  }
}

function refusal({ problems }: Inspection, sources: readonly Source[], edits: readonly TextEdit[]): InputError {
  // A name that is missed because it was just removed is no misspelling.
  const isRemoval = edits.every(({ insert }) => insert === '')
  const quoted = problems.slice(0, MOST_QUOTED_PROBLEMS).map(({ file, line, message, hint }) => {
    const text = sources[file]?.text.split('\n', line).at(-1)?.trim().slice(0, 100)
    return `${message}${hint && !isRemoval ? ` (${hint})` : ''}${text ? `, in \`${text}\`` : ''}`
  })
  return new InputError(quoted.join('\n'))
}
