import './editor.css'
import {
  acceptCompletion,
  autocompletion,
  type CompletionSource,
  closeBrackets,
  closeBracketsKeymap,
  snippetCompletion,
} from '@codemirror/autocomplete'
import { defaultKeymap, history, historyKeymap } from '@codemirror/commands'
import { bracketMatching, indentService } from '@codemirror/language'
import { lintKeymap } from '@codemirror/lint'
import { highlightSelectionMatches, search, searchKeymap } from '@codemirror/search'
import { EditorState, type Extension } from '@codemirror/state'
import {
  Decoration,
  type DecorationSet,
  drawSelection,
  EditorView,
  highlightActiveLine,
  highlightSpecialChars,
  keymap,
  lineNumbers,
  ViewPlugin,
  type ViewUpdate,
} from '@codemirror/view'
import { complete } from '../../../shared/language/editor/complete'
import { highlight } from '../../../shared/language/editor/highlight'
import { parse } from '../../../shared/language/parse/parse'
import type { Source } from '../../../shared/language/span'
import { parsed } from './parsed'

/** Past this many characters, only what is on screen is coloured, and completion waits to be asked. */
const LARGE = 200_000

function colour({ state: { doc }, viewport }: EditorView): DecorationSet {
  const { from, to } = doc.length > LARGE ? viewport : { from: 0, to: doc.length }
  const marks = highlight(parse({ name: '', text: doc.sliceString(from, Math.min(to, from + LARGE)) }))
  return Decoration.set(
    marks.map(({ start, end, colour }) => Decoration.mark({ class: `acm-${colour}` }).range(from + start, from + end)),
  )
}

const highlighting = ViewPlugin.define(
  (view) => ({
    marks: colour(view),
    update({ docChanged, viewportChanged, state }: ViewUpdate) {
      if (docChanged || (viewportChanged && state.doc.length > LARGE)) this.marks = colour(view)
    },
  }),
  { decorations: ({ marks }) => marks },
)

function completions(others: () => readonly Source[]): CompletionSource {
  return (context) => {
    const { state, pos, explicit } = context
    if (!explicit && (state.doc.length > LARGE || !context.matchBefore(/[\p{L}\p{N}_@.]/u))) return null
    const file = parse({ name: '', text: String(state.doc) })
    const { from, options } = complete([...others().map(parsed), file], file, pos)
    return {
      from,
      validFor: /^[@"]?[\p{L}\p{N}_]*$/u,
      options: options.map(({ label, kind, detail, snippet, fits }) => {
        const option = { label, detail, type: kind, boost: (fits ? 4 : 0) + (kind === 'variable' ? 2 : 0) }
        return snippet ? snippetCompletion(snippet, option) : option
      }),
    }
  }
}

/** A line is indented like the one before it, and further after an opening bracket. */
const indentation = indentService.of((context, position) => {
  const before = context.lineAt(position, -1)
  const opens = /[{(]\s*(\/\/.*)?$/.test(before.text)
  const closes = /^\s*[})]/.test(context.textAfterPos(position))
  return Math.max(0, context.lineIndent(position, -1) + context.unit * (Number(opens) - Number(closes)))
})

/** `others` gives the rest of the model, whose names are offered too. */
export function acmExtensions(others: () => readonly Source[]): Extension {
  return [
    history(),
    lineNumbers(),
    highlighting,
    indentation,
    drawSelection(),
    highlightActiveLine(),
    highlightSpecialChars(),
    highlightSelectionMatches(),
    bracketMatching(),
    closeBrackets(),
    search({ top: true }),
    autocompletion({ override: [completions(others)], icons: false }),
    EditorState.languageData.of(() => [
      { commentTokens: { line: '//' }, closeBrackets: { brackets: ['(', '{', '"'] } },
    ]),
    // A dropped file is a new revision, which the screen around the editor imports.
    EditorView.domEventHandlers({ drop: ({ dataTransfer }) => dataTransfer?.types.includes('Files') }),
    EditorView.contentAttributes.of({ 'aria-label': 'Model text', tabindex: '0' }),
    // Tab is left to move the focus, unless it can take a completion.
    keymap.of([
      { key: 'Tab', run: acceptCompletion },
      ...closeBracketsKeymap,
      ...defaultKeymap,
      ...searchKeymap,
      ...historyKeymap,
      ...lintKeymap,
    ]),
  ]
}
