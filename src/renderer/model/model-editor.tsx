import { CircleAlert, CircleCheck } from 'lucide-react'
import { lazy, type ReactElement, Suspense, useEffect, useState } from 'react'
import { Button } from 'react-aria-components'
import type { Problem } from '../../shared/language/diagnostics'
import type { Source } from '../../shared/language/span'
import { plural } from '../../shared/reports/words'
import type { Outline } from '../../shared/tailoring/outline'
import { Scroller } from '../ui/layout'
import { Prose } from '../ui/prose'
import { Tabs } from '../ui/tabs'
import { Code } from './editor/code'
import { FileEditor } from './editor/file-editor'
import type { WorkingCopy } from './working-copy/working-copy'

const LanguageReference = lazy(() => import('./language-reference'))

function Problems({
  copy,
  problems,
  onChoose,
}: {
  copy: WorkingCopy
  problems: Problem[]
  onChoose(problem: Problem): void
}): ReactElement {
  return (
    <ul className="problems">
      {problems.map((problem) => (
        <li key={`${problem.file} ${problem.start} ${problem.message}`}>
          <Button className="problem" onPress={() => onChoose(problem)}>
            <span className="muted small">
              {copy.sources.length > 1 ? `${copy.sources[problem.file]?.name}, line` : 'Line'} {problem.line}
            </span>
            <span>
              <Prose text={problem.message} />
            </span>
            {problem.hint && (
              <span className="muted">
                <Prose text={problem.hint} />
              </span>
            )}
          </Button>
        </li>
      ))}
    </ul>
  )
}

function Overview({ outline: { tailoring, commandCount, leaks } }: { outline: Outline }): ReactElement {
  return (
    <>
      <p className="muted">
        {plural(tailoring.components.length, 'component')}, {plural(commandCount, 'command')} and{' '}
        {plural(leaks.length, 'leak')}.
      </p>
      {leaks.length === 0 && (
        <p>A leak says what must never happen. Tailor derives the candidates and writes one for you.</p>
      )}
      {leaks.length > 0 && <h2 className="eyebrow">Leaks</h2>}
      {leaks.map(({ name, formula }) => (
        <div key={name}>
          <h3>{name}</h3>
          <Code text={formula} isFormula />
        </div>
      ))}
    </>
  )
}

function Keys(): ReactElement {
  return (
    <>
      <h2 className="eyebrow">Keys</h2>
      <dl className="facts small">
        {[
          ['Ctrl+Space', 'What can go here'],
          ['Ctrl+F', 'Find and replace'],
          ['Ctrl+/', 'Comment out'],
          ['F8', 'Next error'],
          ['Ctrl+S', 'Keep as a revision'],
        ].map(([key, meaning]) => (
          <div key={key}>
            <dt>{key}</dt>
            <dd>{meaning}</dd>
          </div>
        ))}
      </dl>
    </>
  )
}

function BuiltIn({ source }: { source: Source }): ReactElement {
  return (
    <Scroller label={`Text of ${source.name}`}>
      <div className="built-in-steps">
        <Code text={source.text} />
      </div>
    </Scroller>
  )
}

interface Props {
  copy: WorkingCopy
  /** For text that is no whole model: what it holds, and the model that it joins. */
  overview?: ReactElement
  builtIn?: Source
  onShow?(file: number): void
}

/** The text, and beside it the errors, or what the model holds once there are none. */
export function ModelEditor({ copy, overview: contents, builtIn, onShow }: Props): ReactElement {
  const [{ file, place }, show] = useState<{ file: number; place?: Problem }>({ file: 0 })
  const [side, setSide] = useState('overview')
  const shown = Math.min(file, copy.sources.length - 1)
  useEffect(() => onShow?.(shown), [onShow, shown])
  const tabs = copy.sources.map(({ name }, index) => ({
    id: String(index),
    label: name,
    content: <FileEditor copy={copy} file={index} place={place} />,
  }))
  const { problems = [], outline } = copy.checked ?? {}
  const isSound = copy.checked?.problems.length === 0
  const overview = (
    <Scroller label="Errors and overview">
      <p
        className="model-status"
        role="status"
        data-tone={problems.length > 0 ? 'unsafe' : isSound ? 'safe' : 'neutral'}
      >
        {problems.length > 0 ? <CircleAlert /> : isSound && <CircleCheck />}
        {problems.length > 0 ? plural(problems.length, 'error') : isSound ? 'No errors' : 'Checking…'}
      </p>
      <Problems
        copy={copy}
        problems={problems}
        onChoose={(problem) => show({ file: problem.file, place: { ...problem } })}
      />
      {isSound && (
        <div className="model-overview stack">
          {outline ? <Overview outline={outline} /> : contents}
          <Keys />
        </div>
      )}
    </Scroller>
  )
  const reference = (
    <Scroller label="Language reference">
      <Suspense>
        <LanguageReference isForSteps={builtIn !== undefined} />
      </Suspense>
    </Scroller>
  )
  const sides = [
    { id: 'overview', label: problems.length > 0 ? `Errors (${problems.length})` : 'Overview', content: overview },
    { id: 'reference', label: builtIn ? 'Manual' : 'Language reference', content: reference },
    ...(builtIn ? [{ id: 'built-in', label: 'Built-in steps', content: <BuiltIn source={builtIn} /> }] : []),
  ]
  return (
    <div className="model-panes" data-side={side}>
      <Tabs label="Files" tabs={tabs} selected={String(shown)} onSelect={(id) => show({ file: Number(id) })} />
      <Tabs label="Beside the text" tabs={sides} selected={side} onSelect={setSide} />
    </div>
  )
}
