import { snippet } from '@codemirror/autocomplete'
import { EditorView } from '@codemirror/view'
import { type ReactElement, useLayoutEffect, useRef, useState } from 'react'
import { Button } from 'react-aria-components'
import { addItem, replaceBlock } from '../../../shared/language/edit/items'
import { clauseExamples } from '../../../shared/tailoring/clause-examples'
import type { Outline } from '../../../shared/tailoring/outline'
import { acmExtensions } from '../../model/editor/extensions'
import type { Edit, WorkingCopy } from '../../model/working-copy/working-copy'
import { Dialog } from '../../ui/dialog'
import { useUnsavedWork } from '../../ui/escape-guard'
import { EditForm } from '../edit-form'

interface Props {
  copy: WorkingCopy
  outline: Outline
  /** The command to edit. Without it, one is added. */
  command?: Outline['commands'][number]
}

/** Puts a clause on a new line before the closing brace, with its first place selected. */
function insertClause(view: EditorView, clause: string): void {
  const closing = String(view.state.doc).lastIndexOf('}')
  const at = closing < 0 ? view.state.doc.length : closing
  const opening = view.state.doc.lineAt(at).from === at ? '' : '\n'
  snippet(`${opening}  ${clause}\n`)(view, null, at, at)
  view.focus()
}

function CommandForm({ copy, outline, command }: Props): ReactElement {
  const parent = useRef<HTMLDivElement>(null)
  const editor = useRef<EditorView>(undefined)
  const doc = command?.text ?? `${clauseExamples(outline).header} {\n}`
  const [typed, setTyped] = useState(doc)
  const { clauses, performing } = clauseExamples(outline, typed)
  const groups = [
    { title: 'Insert a condition', keyword: 'pre  ', examples: clauses.pre },
    { title: 'Insert an effect', keyword: 'post ', examples: clauses.post },
    { title: 'Say who performs it, or what it takes', keyword: '', examples: performing },
  ]
  useUnsavedWork(typed !== doc)
  // biome-ignore lint/correctness/useExhaustiveDependencies: the text is the editor's own from the moment it opens
  useLayoutEffect(() => {
    const selection = command ? undefined : { anchor: 'command '.length, head: doc.indexOf('(') }
    const view = new EditorView({
      doc,
      selection,
      extensions: [
        acmExtensions(() => copy.sources),
        EditorView.updateListener.of(({ docChanged, state }) => docChanged && setTyped(String(state.doc))),
      ],
      parent: parent.current as HTMLElement,
    })
    editor.current = view
    view.focus()
    return () => view.destroy()
  }, [])
  const edit: Edit = (files) => {
    const text = String(editor.current?.state.doc).trim()
    return command ? replaceBlock(files, 'command', command.name, text) : addItem(files, 'command', text)
  }
  return (
    <EditForm copy={copy} action={command ? 'Apply' : 'Add'} edit={edit}>
      <p className="muted">
        Each parameter stands for any member of its set. Write <code>new</code> before one that the command creates.
        Ctrl+Space lists what can go at the cursor.
      </p>
      {/* biome-ignore lint/a11y/noStaticElementInteractions: an Escape that closes the editor's list must not close the dialog too */}
      <div
        ref={parent}
        className="editor command-editor"
        onKeyDown={(event) => event.defaultPrevented && event.stopPropagation()}
      />
      <div className="clause-examples">
        {groups.map(({ title, keyword, examples }) => (
          <div key={title}>
            <h3 className="eyebrow">{title}</h3>
            <div className="chips">
              {examples.map((clause) => (
                <Button
                  key={clause}
                  className="chip mono"
                  onPress={() => insertClause(editor.current as EditorView, `${keyword}${clause}`)}
                >
                  {clause.replace(/#\{(?:\d+:)?(.*?)\}/g, '$1')}
                </Button>
              ))}
            </div>
          </div>
        ))}
      </div>
    </EditForm>
  )
}

export function CommandDialog(props: Props): ReactElement {
  return (
    <Dialog title={props.command ? `Edit ${props.command.name}` : 'Add a command'} isWide>
      <CommandForm {...props} />
    </Dialog>
  )
}
