import './language-reference.css'
import Markdown from 'markdown-to-jsx/react'
import type { ReactElement, ReactNode } from 'react'
import reference from '../../../docs/language.md?raw'
import stepsPage from '../../../docs/steps.md?raw'
import { Code } from './editor/code'

/** The other pages of the manual are not here, so a link is only its words. */
function Unlinked({ children }: { children: ReactNode }): ReactElement {
  return <span>{children}</span>
}

function Example({ children }: { children: ReactElement<{ children: string }> }): ReactElement {
  return <Code text={children.props.children} />
}

const OPTIONS = {
  disableParsingRawHTML: true,
  overrides: { a: Unlinked, pre: Example, h1: 'h2', h2: 'h3', h3: 'h4' },
} as const

/** The manual's own pages, so that the two cannot differ. */
export default function LanguageReference({ isForSteps }: { isForSteps: boolean }): ReactElement {
  return (
    <Markdown className="language-reference" options={OPTIONS}>
      {isForSteps ? `${stepsPage}\n${reference}` : reference}
    </Markdown>
  )
}
