import { setDiagnostics } from '@codemirror/lint'
import type { EditorState } from '@codemirror/state'
import { EditorView } from '@codemirror/view'
import { type ReactElement, useEffect, useLayoutEffect, useRef } from 'react'
import type { WorkingCopy } from '../working-copy/working-copy'

interface Props {
  copy: WorkingCopy
  file: number
  /** A place to go to. Each new object is gone to once. */
  place?: { start: number; end: number }
}

export function FileEditor({ copy, file, place }: Props): ReactElement {
  const parent = useRef<HTMLDivElement>(null)
  const editor = useRef<EditorView>(undefined)
  useLayoutEffect(() => {
    const state = copy.states[file] as EditorState
    const view = new EditorView({
      state,
      parent: parent.current as HTMLElement,
      scrollTo: EditorView.scrollIntoView(state.selection.main, { y: 'center' }),
      dispatchTransactions(transactions) {
        view.update(transactions)
        copy.update(file, view.state)
      },
    })
    editor.current = view
    return () => view.destroy()
  }, [copy, file])

  // The toolbar's undo changes the state from outside.
  useLayoutEffect(() => {
    const [view, state] = [editor.current as EditorView, copy.states[file] as EditorState]
    if (view.state === state) return
    view.setState(state)
    view.dispatch({ scrollIntoView: true })
  })

  const { checked, sources } = copy
  useEffect(() => {
    const view = editor.current as EditorView
    if (checked?.sources !== sources || copy.sources !== sources) return
    const diagnostics = checked.problems
      .filter((problem) => problem.file === file)
      .map(({ start, end, message, hint }) => ({
        from: start,
        to: end,
        severity: 'error' as const,
        message: hint ? `${message}: ${hint}` : message,
      }))
    view.dispatch(setDiagnostics(view.state, diagnostics))
  }, [copy, checked, sources, file])

  useEffect(() => {
    const view = editor.current as EditorView
    if (!place || place.end > view.state.doc.length) return
    view.dispatch({
      selection: { anchor: place.start, head: place.end },
      effects: EditorView.scrollIntoView(place.start, { y: 'center' }),
    })
    view.focus()
  }, [place])

  return <div ref={parent} className="editor" />
}
