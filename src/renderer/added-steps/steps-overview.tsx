import type { ReactElement } from 'react'
import { stepNamesIn } from '../../shared/families/steps'
import type { Source } from '../../shared/language/span'
import { plural } from '../../shared/reports/words'
import { Code } from '../model/editor/code'
import { parsed } from '../model/editor/parsed'

export function StepsOverview({ sources }: { sources: readonly Source[] }): ReactElement {
  const names = sources.map(parsed).flatMap(stepNamesIn)
  return (
    <>
      <p className="muted">{plural(names.length, 'step')} beside the built-in ones.</p>
      <h2 className="eyebrow">Steps</h2>
      <ul>
        {names.map((name) => (
          <li key={name}>
            <Code text={name} />
          </li>
        ))}
      </ul>
    </>
  )
}
