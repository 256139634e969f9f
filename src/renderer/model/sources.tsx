import { useVirtualizer } from '@tanstack/react-virtual'
import { type ReactElement, useMemo, useRef, useState } from 'react'
import type { RevisionSource } from '../../shared/api/records'
import { Tabs } from '../ui/tabs'

const LINE_HEIGHT = 20

function SourceText({ name, text }: { name: string; text: string }): ReactElement {
  const lines = useMemo(() => text.split('\n'), [text])
  const scroller = useRef<HTMLElement>(null)
  const list = useVirtualizer({
    count: lines.length,
    getScrollElement: () => scroller.current,
    estimateSize: () => LINE_HEIGHT,
    overscan: 100,
  })
  const shown = list.getVirtualItems()
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: a scrolling region must take focus to be scrolled by keyboard
    <section ref={scroller} className="scroller source" aria-label={`Text of ${name}`} tabIndex={0}>
      <pre style={{ height: list.getTotalSize(), paddingTop: shown[0]?.start, lineHeight: `${LINE_HEIGHT}px` }}>
        {shown.map(({ index }) => (
          <span key={index} className="source-line" data-line={index + 1}>
            {`${lines[index]}\n`}
          </span>
        ))}
      </pre>
    </section>
  )
}

export function Sources({ sources }: { sources: readonly RevisionSource[] }): ReactElement {
  const [selected, setSelected] = useState('0')
  const tabs = sources.map(({ name, text }, index) => ({
    id: String(index),
    label: name,
    content:
      text === null ? (
        <p className="muted load-error">This file is not text, or is too large to show.</p>
      ) : (
        <SourceText name={name} text={text} />
      ),
  }))
  return <Tabs label="Files" tabs={tabs} selected={selected} onSelect={setSelected} />
}
