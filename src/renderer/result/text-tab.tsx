import type { ReactElement } from 'react'
import { Scroller } from '../ui/layout'
import type { TabSpec } from '../ui/tabs'

export function textTab(id: string, label: string, content: ReactElement): TabSpec {
  return {
    id,
    label,
    content: (
      <Scroller label={label}>
        <div className="explanation">{content}</div>
      </Scroller>
    ),
  }
}
